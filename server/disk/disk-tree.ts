import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type ErrorHandler, ModelError } from '../../shared/errors.js';
import { DiskFolder } from './disk-folder.js';
import { isTransient } from './failures.js';
import { MAX_SCAN_ENTRIES } from './limits.js';
import { Links } from './links.js';
import { DEFAULT_OPTIONS, type FooOptions } from './options.js';
import { innermost, namesBetween, realPath } from './paths.js';
import { findProjectRoots, type ProjectMistake, type ProjectRoot, type ProjectRoots } from './project-roots.js';

/** Starts watching a folder, and returns how to stop. `isTop` marks a folder that lies in no other watched one. */
type Watch = (path: string, isTop: boolean) => (() => void) | undefined;

interface Place {
  readonly root: ProjectRoot;
  readonly names: readonly string[];
}

/** What is known of the disk: the projects, and those of their folders that somebody has looked into. */
export class DiskTree {
  readonly links = new Links();
  readonly pathsToRetry = new Set<string>();
  /** What a project's `foo.json` does not override. */
  options: FooOptions = DEFAULT_OPTIONS;
  /** Takes the place of `options` in some workspace folders, by their given paths. */
  optionsByFolder: ReadonlyMap<string, FooOptions> = new Map();
  /** No delta tells of this, since a broken `foo.json` leaves its project as it was. */
  onMistakesChange: (() => void) | undefined;
  #roots: ProjectRoots = new Map();
  readonly #topFolders = new Map<string, DiskFolder>();
  #mistakes: readonly ProjectMistake[] = [];
  readonly #failures = new Set<string>();
  #entryCount = 0;

  constructor(
    readonly watch: Watch,
    private readonly onError: ErrorHandler,
    private readonly maxEntries = MAX_SCAN_ENTRIES,
  ) {}

  get roots(): ProjectRoots {
    return this.#roots;
  }

  get mistakes(): readonly ProjectMistake[] {
    return this.#mistakes;
  }

  /** Finds the projects anew. A mistake in their settings is reported when it appears, and not again while it lasts. */
  loadRoots(workspaceFolders: readonly string[]): void {
    const { roots, mistakes } = findProjectRoots(workspaceFolders, this.#roots);
    this.#roots = roots;
    for (const [path, folder] of this.#topFolders) {
      if (roots.get(path)?.identity !== undefined) continue;
      folder.close();
      this.#topFolders.delete(path);
    }
    for (const { path, identity } of roots.values()) {
      if (identity && !this.#topFolders.has(path))
        this.#topFolders.set(path, new DiskFolder(this, path, undefined, [], path));
    }
    const known = this.#mistakes;
    this.#mistakes = mistakes;
    const messages = new Set(known.map(({ error }) => error.message));
    for (const { error } of mistakes) if (!messages.has(error.message)) this.onError(error);
    if (!isDeepStrictEqual(known, mistakes)) this.onMistakesChange?.();
  }

  /** Undefined while the project's folder is missing. */
  topFolderOf(root: ProjectRoot): DiskFolder | undefined {
    return this.#topFolders.get(root.path);
  }

  /** The innermost project that a path belongs to, however it is spelled, and the way from there. */
  locate(path: string): Place | undefined {
    const real = realPath(path);
    const spelled = this.fromGivenPath(resolve(path));
    const way = spelled === real ? undefined : this.#placeOf(spelled);
    // Reading the folders along the way is what decides whether the links among them are followed.
    way?.names.reduce((folder, name) => folder?.entries.get(name)?.folder, this.topFolderOf(way.root));
    return this.#placeOf(this.links.unresolve(real));
  }

  /** Rewrites a path that begins with a project's given path, so that it begins with its real one. */
  fromGivenPath(path: string): string {
    const root = innermost(this.#roots.values(), path, ({ givenPath }) => givenPath);
    return root ? root.path + path.slice(root.givenPath.length) : path;
  }

  optionsOf(root: ProjectRoot | undefined): FooOptions {
    return { ...(this.optionsByFolder.get(root?.workspaceFolder ?? '') ?? this.options), ...root?.config.options };
  }

  countEntries(change: number): void {
    this.#entryCount += change;
  }

  hasRoomForEntries(): boolean {
    if (this.#entryCount < this.maxEntries) return true;
    const message =
      `The scan stopped after ${this.maxEntries} files and folders, so some are missing. ` +
      'List the folders to skip under "exclude" in foo.json, or in .gitignore';
    this.reportFailure('', new ModelError('SCAN_LIMIT', message));
    return false;
  }

  /** Reports once, however often the path is looked at again. */
  reportFailure(path: string, error: ModelError): void {
    this.retriesLater(path, error);
    if (!this.#failures.has(path)) this.onError(error);
    this.#failures.add(path);
  }

  /** Notes a failure that may pass by itself, and says whether it is one. */
  retriesLater(path: string, error: unknown): boolean {
    if (!isTransient(error)) return false;
    this.pathsToRetry.add(path);
    return true;
  }

  clearFailure(path: string): void {
    this.#failures.delete(path);
  }

  #placeOf(inTree: string): Place | undefined {
    const root = innermost(this.#roots.values(), inTree, ({ path }) => path);
    return root && { root, names: namesBetween(root.path, inTree) ?? [] };
  }
}
