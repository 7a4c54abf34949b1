import { basename, dirname, resolve } from 'node:path';
import { asError, type ErrorHandler } from '../../../shared/errors.js';
import { ChangeFinder, type Hints } from './change-finder.js';
import type { DiskChange } from './disk-change.js';
import { DiskTree } from './disk-tree.js';
import { FolderWalk } from './folder-walk.js';
import type { Language } from './language.js';
import type { ProjectOptions } from './options.js';
import { childPath, realPath } from './paths.js';
import { GIT_NAME } from './repository.js';
import { Watcher } from './watcher.js';

/** A burst of events ends after this much quiet, or at the latest after the longer time. */
const BURST_QUIET_MS = 30;
const BURST_MAX_MS = 300;
/** Linux drops events when its queue overflows, and Node does not say so. After a burst this large, all is checked. */
const EVENTS_THAT_MAY_OVERFLOW = 4000;
const POLL_MS = 400;
/** Polling rests at least this many times as long as it has worked. */
const POLL_REST_FACTOR = 2;

interface MonitorOptions {
  readonly language: Language;
  readonly folders: readonly string[];
  readonly options: ProjectOptions;
  readonly watch: boolean;
  readonly followsNestedRequirements: boolean;
  readonly onChanges: (changes: readonly DiskChange[]) => void;
  readonly onError: ErrorHandler;
}

/** Keeps the tree of the workspace folders in step with the disk, and decides when to look. */
export class DiskMonitor {
  readonly tree: DiskTree;
  /** Runs after each periodic look at the disk, for whoever depends on something that no project lists. */
  onPoll: (() => void) | undefined;
  readonly #finder: ChangeFinder;
  readonly #walk: FolderWalk;
  readonly #watcher: Watcher | undefined;
  readonly #onError: ErrorHandler;
  #folders: readonly string[];
  #hints: Hints = { paths: new Set(), scope: 'paths' };
  #burst: { startedAt: number; events: number; timer: NodeJS.Timeout } | undefined;
  #pollTimer: NodeJS.Timeout | undefined;
  #hasScannedNow = false;
  #isDisposed = false;

  constructor({ language, folders, options, watch, followsNestedRequirements, onChanges, onError }: MonitorOptions) {
    this.#folders = folders.map((folder) => resolve(folder));
    this.#onError = onError;
    this.#watcher = watch ? new Watcher((path) => this.#suspectSoon(path), onError) : undefined;
    this.tree = new DiskTree(language, (path, isTop) => this.#watcher?.watch(path, isTop), onError, {
      followsNestedRequirements,
    });
    this.tree.options = options;
    this.tree.loadRoots(this.#folders);
    this.#finder = new ChangeFinder(this.tree, () => this.#folders, onChanges);
    this.#walk = new FolderWalk(this.tree);
    if (watch) this.#schedulePoll(POLL_MS);
  }

  get folders(): readonly string[] {
    return this.#folders;
  }

  setFolders(folders: readonly string[]): void {
    this.#folders = folders.map((folder) => resolve(folder));
    this.#suspectProjects();
    this.#inBackground(this.settle());
  }

  setOptions(options: ProjectOptions, byFolder: ReadonlyMap<string, ProjectOptions>): void {
    const { tree } = this;
    const usesOfGitignore = (): string =>
      [...tree.roots.values()].map((root) => tree.optionsOf(root).useGitignore).join();
    const before = usesOfGitignore();
    tree.options = options;
    tree.optionsByFolder = byFolder;
    if (before === usesOfGitignore()) return;
    this.#hints.scope = 'everything';
    this.#inBackground(this.settle());
  }

  /** Takes a hint that something has happened at a path, however it is spelled. */
  notice(path: string): void {
    for (const spelling of this.#spellingsInTree(path)) this.#suspectSoon(spelling);
  }

  /** Looks at the paths, or at everything, and reports what has changed before it returns. */
  refresh(paths?: readonly string[]): void {
    if (paths) for (const path of paths.flatMap((each) => this.#spellingsInTree(each))) this.#hints.paths.add(path);
    else this.#hints.scope = 'everything';
    this.#finder.finishNow();
    this.#beginOnHints();
    this.#finder.finishNow();
  }

  /** Resolves when all hints so far have been followed up. */
  async settle(signal?: AbortSignal): Promise<void> {
    await this.#finder.finish(signal);
    this.#beginOnHints();
    // What has begun is finished even if this caller gives up.
    this.#inBackground(this.#finder.finish());
    await this.#finder.finish(signal);
  }

  /** Like `settle`, and by then all projects have been found. */
  async scan(signal?: AbortSignal): Promise<void> {
    await this.#walk.finish(signal);
    await this.settle(signal);
  }

  /** Finds all projects before it returns. Only the first call has anything to do. */
  scanNow(): void {
    if (this.#hasScannedNow) return;
    this.#hasScannedNow = true;
    this.#walk.finishNow();
    if (this.tree.roots.isOutdated) this.#finder.finishNow();
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#watcher?.stop();
    clearTimeout(this.#burst?.timer);
    clearTimeout(this.#pollTimer);
    this.#folders = [];
    this.tree.loadRoots([]);
  }

  /** The path may be a link, of which both ends matter, or lead through one that no longer exists. */
  #spellingsInTree(path: string): string[] {
    const absolute = resolve(path);
    const reals = [realPath(absolute), childPath(realPath(dirname(absolute)), basename(absolute))];
    return [...new Set([this.tree.fromGivenPath(absolute), ...reals.map((real) => this.tree.links.unresolve(real))])];
  }

  #suspectSoon(path: string): void {
    if (this.#isDisposed) return;
    this.#hints.paths.add(path);
    const burst = (this.#burst ??= {
      startedAt: performance.now(),
      events: 0,
      timer: setTimeout(() => {
        this.#burst = undefined;
        this.#inBackground(this.settle());
      }, BURST_QUIET_MS),
    });
    if (performance.now() - burst.startedAt < BURST_MAX_MS) burst.timer.refresh();
    if (++burst.events % EVENTS_THAT_MAY_OVERFLOW === 0) this.#hints.scope = 'everything';
  }

  #suspectProjects(): void {
    if (this.#hints.scope === 'paths') this.#hints.scope = 'projects';
  }

  #beginOnHints(): void {
    this.#finder.begin(this.#hints);
    this.#hints = { paths: new Set(), scope: 'paths' };
  }

  #inBackground(work: Promise<void>): void {
    work.catch((error: unknown) => this.#onError(asError(error)));
  }

  #schedulePoll(delayMs: number): void {
    if (!this.#isDisposed) this.#pollTimer = setTimeout(() => void this.#poll(), delayMs);
  }

  /** Looks for what no watcher sees: projects and what lies above them, `.git`, links, failed reads, or all if need be. */
  async #poll(): Promise<void> {
    const startedAt = performance.now();
    this.#suspectProjects();
    if (this.#watcher?.isStopped) this.#hints.scope = 'everything';
    const { links, pathsToRetry, gitFolders } = this.tree;
    for (const { path, gitEntry } of gitFolders)
      if (gitEntry?.isOutdated) this.#hints.paths.add(childPath(path, GIT_NAME));
    for (const path of [...links.findChanged(), ...pathsToRetry]) this.#hints.paths.add(path);
    pathsToRetry.clear();
    // A burst that is under way will do the looking when it ends, and stays one batch.
    if (!this.#burst) await this.settle().catch((error: unknown) => this.#onError(asError(error)));
    this.onPoll?.();
    this.#schedulePoll(Math.max(POLL_MS, POLL_REST_FACTOR * (performance.now() - startedAt)));
  }
}
