import { basename, dirname, join, resolve } from 'node:path';
import { getOrCreate } from '../../../shared/collections.js';
import { asError, type ErrorHandler, ModelError } from '../../../shared/errors.js';
import { hasCode } from '../files/failures.js';
import { configNameOf, type LanguageFiles } from '../files/file-names.js';
import { MAX_FOLDER_DEPTH, MAX_SCAN_ENTRIES } from '../files/limits.js';
import { childPath, innermost, namesBetween, realPath } from '../files/paths.js';
import { DEFAULT_OPTIONS, type ProjectOptions } from '../projects/options.js';
import { type ProjectRoot, ProjectRoots } from '../projects/project-roots.js';
import { DiskFolder } from './disk-folder.js';
import { Listing } from './listing.js';
import { SymbolicLinks } from './symbolic-links.js';
import type { Watcher } from './watcher.js';

/** A read that fails with one of these lacked resources, and may succeed later. */
const TRANSIENT_CODES = ['EMFILE', 'ENFILE', 'ENOMEM', 'EIO', 'EBUSY', 'EAGAIN'];

export type ScanTime = 'before lookups' | 'before searches' | 'never';

/** @internal */
export interface PathInProject {
  readonly root: ProjectRoot;
  readonly names: readonly string[];
}

/** Holds the projects, and those of their folders that have been read so far. */
export class DiskTree {
  workspaceFolders: readonly string[] = [];
  entryCount = 0;
  readonly links = new SymbolicLinks();
  readonly pathsToRetry = new Set<string>();
  /** A project's configuration file may override these options. */
  options: ProjectOptions = DEFAULT_OPTIONS;
  /** These replace `options` for some workspace folders. The keys are the folders' paths as they were given. */
  optionsByFolder: ReadonlyMap<string, ProjectOptions> = new Map();
  readonly roots: ProjectRoots;
  /** The folders that have a `.git`. */
  readonly gitFolders = new Set<DiskFolder>();
  /** This says whether the scan also records file stats for non-source files. Only library users get their deltas. */
  readonly stampsOtherFiles: boolean;
  readonly #topFolders = new Map<string, DiskFolder>();
  readonly #failures = new Set<string>();
  #listing: Listing | undefined;

  constructor(
    readonly language: LanguageFiles,
    readonly watcher: Watcher | undefined,
    readonly onError: ErrorHandler,
    findsAllProjects: ScanTime,
  ) {
    this.roots = new ProjectRoots(language, onError, findsAllProjects !== 'never');
    this.stampsOtherFiles = findsAllProjects === 'before lookups';
  }

  /** Reloads the projects, and closes the folders of those that are gone. */
  loadRoots(): void {
    this.roots.load(this.workspaceFolders);
    for (const [path, folder] of this.#topFolders) {
      if (this.roots.get(path)?.identity !== undefined) continue;
      folder.close();
      this.#topFolders.delete(path);
    }
    // Closing a folder also removes the projects nested in it, which takes another load.
    if (this.roots.isOutdated) this.loadRoots();
  }

  /** Returns undefined while the project's folder is missing. */
  topFolderOf({ path }: ProjectRoot): DiskFolder | undefined {
    if (this.roots.get(path)?.identity === undefined) return undefined;
    return getOrCreate(this.#topFolders, path, () => new DiskFolder(this, path, undefined, [], path));
  }

  /** This first reads the folders that have not been read, so wait for the scan to avoid that. */
  get listing(): Listing {
    return (this.#listing ??= new Listing(this.#allTopFolders()));
  }

  forgetListing(): void {
    this.#listing = undefined;
  }

  /** Finds the innermost project that holds a path, which may lead through links, and the names below that project. */
  locate(path: string): PathInProject | undefined {
    const real = realPath(path);
    const spelled = this.fromGivenPath(resolve(path));
    if (spelled !== real) this.walkTo(spelled);
    return this.walkTo(this.links.unresolve(real));
  }

  /** Replaces a leading project path as the user gave it with the project's real path, in which links are resolved. */
  fromGivenPath(path: string): string {
    const root = innermost(this.roots.values(), path, ({ givenPath }) => givenPath);
    return root ? root.path + path.slice(root.givenPath.length) : path;
  }

  /** Returns the paths that the tree may have for this one. A link yields both its own path and its target's. */
  pathsInTree(path: string): string[] {
    const absolute = resolve(path);
    const reals = [realPath(absolute), childPath(realPath(dirname(absolute)), basename(absolute))];
    return [...new Set([this.fromGivenPath(absolute), ...reals.map((real) => this.links.unresolve(real))])];
  }

  optionsOf(root: ProjectRoot | undefined): ProjectOptions {
    return { ...this.settingsOf(root), ...root?.inheritedOptions, ...root?.config.options };
  }

  /** Returns a project's options without those of its configuration file. */
  settingsOf(root: ProjectRoot | undefined): ProjectOptions {
    return this.optionsByFolder.get(root?.workspaceFolder ?? '') ?? this.options;
  }

  hasRoomForEntries(): boolean {
    if (this.entryCount < MAX_SCAN_ENTRIES) return true;
    const message =
      `The scan stopped after ${MAX_SCAN_ENTRIES} files and folders, so some are missing. ` +
      `List the folders to skip under "exclude" in ${configNameOf(this.language)}, or in .gitignore`;
    this.reportFailure('', new ModelError('SCAN_LIMIT', message));
    return false;
  }

  hasRoomBelow({ projectPath, names }: DiskFolder): boolean {
    if (names.length < MAX_FOLDER_DEPTH) return true;
    // The whole path would fill a screen.
    const top = join(projectPath, ...names.slice(0, 3), '…');
    const message = `${top} has folders nested deeper than the limit of ${MAX_FOLDER_DEPTH}, which are skipped`;
    this.reportFailure(top, new ModelError('SCAN_LIMIT', message));
    return false;
  }

  /** Reports a failure only once for each path, until `clearFailure` is called for it. */
  reportFailure(path: string, error: ModelError): void {
    this.retryIfTransient(path, error);
    if (!this.#failures.has(path)) this.onError(error);
    this.#failures.add(path);
  }

  /** If the failure is transient, queues the path for the next poll and returns true. */
  retryIfTransient(path: string, error: unknown): boolean {
    if (!hasCode(asError(error).cause ?? error, ...TRANSIENT_CODES)) return false;
    this.pathsToRetry.add(path);
    return true;
  }

  clearFailure(path: string): void {
    this.#failures.delete(path);
  }

  /**
   * Like `locate`, for a path as the tree spells it. It reads each folder on the way, because that finds nested projects
   * and decides which links to follow.
   */
  walkTo(inTree: string): PathInProject | undefined {
    let found: PathInProject | undefined;
    for (;;) {
      const root = this.roots.containing(inTree);
      if (!root || root === found?.root) return found;
      found = { root, names: namesBetween(root.path, inTree) ?? [] };
      found.names.reduce((folder, name) => folder?.subfolder(name), this.topFolderOf(root));
    }
  }

  /** This also yields the projects that are found while the caller reads the folders. */
  *#allTopFolders(): Generator<DiskFolder> {
    for (const root of this.roots.values()) {
      const top = this.topFolderOf(root);
      if (top) yield top;
    }
  }
}
