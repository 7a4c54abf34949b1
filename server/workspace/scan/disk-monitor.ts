import { resolve } from 'node:path';
import { asError, type ErrorHandler } from '../../../shared/errors.js';
import { Backlog } from '../../../shared/time-slices.js';
import type { LanguageFiles } from '../files/file-names.js';
import { childPath } from '../files/paths.js';
import { GIT_NAME } from '../ignore/repository.js';
import type { ProjectOptions } from '../projects/options.js';
import { ChangeFinder, type DiskChange } from './change-finder.js';
import type { DiskFolder } from './disk-folder.js';
import { DiskTree, type ScanTime } from './disk-tree.js';
import { Poller } from './poller.js';
import { Watcher } from './watcher.js';

/** A burst of events ends after this long without an event, and at the latest after `BURST_MAX_MS`. */
const BURST_QUIET_MS = 30;
const BURST_MAX_MS = 300;
/** Linux drops events when its queue overflows, and Node hides that. So a burst this large causes a full check. */
const EVENTS_THAT_MAY_OVERFLOW = 4000;
/** A request polls first if the last poll is older than this. */
const POLL_VALID_MS = 400;

interface MonitorOptions {
  readonly language: LanguageFiles;
  readonly folders: readonly string[];
  readonly options: ProjectOptions;
  readonly watch: boolean;
  readonly findsAllProjects: ScanTime;
  readonly onChanges: (changes: readonly DiskChange[]) => void;
  readonly onError: ErrorHandler;
}

/** Keeps the tree in sync with the disk. It decides when to compare them: after events, in polls and for requests. */
export class DiskMonitor {
  readonly tree: DiskTree;
  /** These run after each poll, for code that depends on files that no project lists. */
  readonly pollListeners: (() => void)[] = [];
  /** Whether the first scan has listed all folders, and has loaded all projects. */
  isListed = false;
  readonly #finder: ChangeFinder;
  readonly #walk: FolderWalk;
  readonly #poller: Poller | undefined;
  #burst: { startedAt: number; events: number; timer: NodeJS.Timeout } | undefined;
  #polledAt = performance.now();
  #hasScannedNow = false;
  #isDisposed = false;

  constructor({ language, folders, options, watch, findsAllProjects, onChanges, onError }: MonitorOptions) {
    const watcher = watch ? new Watcher((path) => this.#onEvent(path), onError) : undefined;
    this.tree = new DiskTree(language, watcher, onError, findsAllProjects);
    this.tree.options = options;
    this.tree.workspaceFolders = folders.map((folder) => resolve(folder));
    this.tree.loadRoots();
    this.#finder = new ChangeFinder(this.tree, (changes) => {
      this.resetBackOff();
      onChanges(changes);
    });
    this.#walk = new FolderWalk(this.tree);
    this.#poller = watch ? new Poller(() => this.#poll()) : undefined;
  }

  setFolders(folders: readonly string[]): void {
    this.tree.workspaceFolders = folders.map((folder) => resolve(folder));
    this.#markProjectsDirty();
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
    this.#finder.scope = 'everything';
    this.#inBackground(this.settle());
  }

  /** Queues a path to be compared with the disk. The path may contain symbolic links. */
  notice(path: string): void {
    this.#finder.unresolvedHints.add(path);
    this.#extendBurst();
  }

  /** Returns to the shortest polling interval, for example because the user is typing. */
  resetBackOff(): void {
    this.#poller?.resetBackOff();
  }

  /** Makes the next `settle` check the unwatched sources: those behind links, or all if watching has failed. */
  markUnwatchedSourcesDirty(): void {
    if (!this.tree.watcher) return;
    if (this.tree.watcher.isStopped) this.#finder.scope = 'everything';
    for (const path of this.tree.links.findChanged()) this.#finder.hintedPaths.add(path);
  }

  /** Compares the paths, or everything, with the disk, and reports the changes before it returns. */
  refresh(paths?: readonly string[]): void {
    if (paths) for (const path of paths) this.#finder.unresolvedHints.add(path);
    else this.#finder.scope = 'everything';
    this.#finder.finishNow();
    this.#finder.begin();
    this.#finder.finishNow();
  }

  /** Resolves when all hints so far have been checked. */
  async settle(signal?: AbortSignal): Promise<void> {
    await this.#finder.finish(signal);
    this.#finder.begin();
    // The batch must finish even if this caller cancels.
    this.#inBackground(this.#finder.finish());
    await this.#finder.finish(signal);
  }

  /** Polls unless the last poll is recent, and waits for `settle`, so that a request need not wait for the timer. */
  async catchUp(signal?: AbortSignal): Promise<void> {
    const isPollDue = this.#poller !== undefined && performance.now() - this.#polledAt > POLL_VALID_MS;
    if (isPollDue) this.#markAllUnwatchedDirty();
    await this.settle(signal);
    if (isPollDue) for (const listener of this.pollListeners) listener();
  }

  /** Finds all projects, and then catches up with the disk. */
  async scan(signal?: AbortSignal): Promise<void> {
    await this.#walk.finish(signal);
    await this.catchUp(signal);
    this.isListed = true;
  }

  /** Does one time slice of the first scan. */
  advanceListing(): void {
    this.#walk.advance();
    if (this.#walk.isDone) this.scanNow();
  }

  /** Finds all projects before it returns. Only the first call has anything to do. */
  scanNow(): void {
    if (this.#hasScannedNow) return;
    this.#hasScannedNow = true;
    this.#walk.finishNow();
    if (this.tree.roots.isOutdated) this.#finder.finishNow();
    this.isListed = true;
  }

  dispose(): void {
    this.#isDisposed = true;
    this.tree.watcher?.stop();
    clearTimeout(this.#burst?.timer);
    this.#poller?.stop();
    this.tree.workspaceFolders = [];
    this.tree.loadRoots();
  }

  #onEvent(path: string): void {
    this.#finder.hintedPaths.add(path);
    this.#extendBurst();
    if (this.#burst && ++this.#burst.events % EVENTS_THAT_MAY_OVERFLOW === 0) this.#finder.scope = 'everything';
  }

  #extendBurst(): void {
    if (this.#isDisposed) return;
    const burst = (this.#burst ??= {
      startedAt: performance.now(),
      events: 0,
      timer: setTimeout(() => {
        this.#burst = undefined;
        this.#inBackground(this.settle());
      }, BURST_QUIET_MS),
    });
    if (performance.now() - burst.startedAt < BURST_MAX_MS) burst.timer.refresh();
  }

  #markProjectsDirty(): void {
    if (this.#finder.scope === 'paths') this.#finder.scope = 'projects';
  }

  #inBackground(work: Promise<void>): void {
    work.catch((error: unknown) => this.tree.onError(asError(error)));
  }

  /** Queues checks of everything unwatched: some sources, project roots and their parents, `.git`, and failed reads. */
  #markAllUnwatchedDirty(): void {
    this.#polledAt = performance.now();
    this.#markProjectsDirty();
    this.markUnwatchedSourcesDirty();
    const { pathsToRetry, gitFolders } = this.tree;
    for (const { path, gitEntry } of gitFolders)
      if (gitEntry?.isOutdated) this.#finder.hintedPaths.add(childPath(path, GIT_NAME));
    for (const path of pathsToRetry) this.#finder.hintedPaths.add(path);
    pathsToRetry.clear();
  }

  #poll(): void {
    try {
      if (this.#finder.isDone) this.#markAllUnwatchedDirty();
      // During a burst, leave the comparison to its end, so that its changes stay in one batch.
      if (!this.#burst) this.#advance();
      for (const listener of this.pollListeners) listener();
    } catch (error) {
      this.tree.onError(asError(error));
    }
  }

  /** Runs one time slice. The rest runs in the background, unless watching has failed and no change is found yet. */
  #advance(): void {
    const finder = this.#finder;
    if (finder.isDone) finder.begin();
    finder.advance();
    if (finder.isDone || (this.tree.watcher?.isStopped && !finder.hasChanges)) return;
    // Changes often come in groups, so recheck the folders that earlier polls have already compared.
    if (finder.hasChanges) this.markUnwatchedSourcesDirty();
    this.#inBackground(this.settle());
  }
}

/**
 * Lists every folder of every project once, which is the only way to find all nested projects. It reads no source.
 * From then on, the `ChangeFinder` lists whatever is new.
 */
class FolderWalk extends Backlog {
  isDone = false;
  readonly #stack: DiskFolder[] = [];
  readonly #walkedProjects = new Set<string>();

  constructor(private readonly tree: DiskTree) {
    super();
  }

  protected step(): void {
    const folder = this.#stack.pop();
    if (folder) {
      for (const subfolder of folder.subfolders().reverse()) this.#stack.push(subfolder);
      return;
    }
    const roots = [...this.tree.roots.values()].filter(({ path }) => !this.#walkedProjects.has(path));
    this.isDone = roots.length === 0;
    for (const root of roots.reverse()) {
      this.#walkedProjects.add(root.path);
      const top = this.tree.topFolderOf(root);
      if (top) this.#stack.push(top);
    }
  }
}
