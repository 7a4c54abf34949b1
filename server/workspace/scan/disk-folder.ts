import { type Dirent, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { compareText } from '../../../shared/collections.js';
import type { ModelError } from '../../../shared/errors.js';
import { isMissing, readFailure } from '../files/failures.js';
import { configNameOf, isSourceName } from '../files/file-names.js';
import { childPath, isWithin, realPath } from '../files/paths.js';
import { folderIdentity, isUntouched, readStamped, type Stamp, statIfPresent, takeStamp } from '../files/stamp.js';
import { type FolderRules, GITIGNORE_NAME, IgnoreRules, readGitignore } from '../ignore/ignore-rules.js';
import { GIT_NAME, GitEntry } from '../ignore/repository.js';
import { isUnrelatedConfig } from '../projects/project-config.js';
import { type ProjectRoot, sourceRootPaths } from '../projects/project-roots.js';
import type { DiskTree } from './disk-tree.js';
import { hasSourceBelow, isCompanionFile, pathsListedAs, sourcesBelow } from './source-files.js';

/** A `folder` is one that may hold sources. Every entry that is neither that nor a source file is `other`. */
export type EntryType = 'source' | 'folder' | 'other';

export interface Entry {
  readonly name: string;
  readonly type: EntryType;
  /** If the entry is a link, this is the real path that it leads to. */
  readonly target: string | undefined;
  readonly folder: DiskFolder | undefined;
  /** A source is stamped when it is first read, at no extra system call. Other files depend on `stampsOtherFiles`. */
  stamp: Stamp | undefined;
}

export type Entries = ReadonlyMap<string, Entry>;

/** One folder of a project as last seen on disk, without its ignored entries. It is read, and watched, on demand. */
export class DiskFolder {
  /** The `folderIdentity` at the last read, by which a move is recognized. */
  identity: string | undefined;
  ownRules: FolderRules = { repository: undefined, gitignore: '' };
  gitEntry: GitEntry | undefined;
  /** Whether the last read found another project or a linked worktree here. It then has no entries, but is watched. */
  isForeign = false;
  /** Whether the configuration file here looks like another tool's. It then counts only while there is a source below. */
  hasUnrelatedConfig = false;
  /** Whether the last read failed, or stopped at one of the scan's limits. */
  isPartial = false;
  isClosed = false;
  #entries: Entries | undefined;
  #rules = IgnoreRules.forProject([]);
  #entryCount = 0;
  #stopWatching: (() => void) | undefined;

  constructor(
    private readonly tree: DiskTree,
    readonly projectPath: string,
    readonly parent: DiskFolder | undefined,
    /** The folder names from the project's folder down to this one. */
    readonly names: readonly string[],
    readonly path: string,
  ) {}

  get isRead(): boolean {
    return this.#entries !== undefined;
  }

  /** Reads the folder on first use. The entries are sorted by name. */
  get entries(): Entries {
    return this.#entries ?? this.read() ?? (this.#entries = new Map());
  }

  /** Returns undefined for a foreign folder. This reads the subfolder, since only that shows whether it is foreign. */
  subfolder(name: string): DiskFolder | undefined {
    const folder = this.entries.get(name)?.folder;
    return folder?.entries && !folder.isForeign ? folder : undefined;
  }

  /** Returns all subfolders, including foreign ones, without reading any of them. */
  subfolders(): DiskFolder[] {
    return [...this.entries.values()].flatMap(({ folder }) => folder ?? []);
  }

  /** Lists the folder again, or returns undefined if it is gone. Entries that are still there keep their objects. */
  read({ renewWatch = true } = {}): Entries | undefined {
    const root = this.tree.roots.get(this.projectPath);
    if (!root || this.isClosed) return undefined;
    this.tree.forgetListing();
    // Watching starts first, so that no change falls between the listing and the watch.
    if (renewWatch) this.#watch();
    const dirents = this.#readDirents();
    if (!dirents) return undefined;
    this.identity = folderIdentity(this.path);
    this.#readRules(root, dirents);
    this.isForeign = this.#detectOtherProject(root, dirents);
    const entries = new Map<string, Entry>();
    for (const dirent of this.isForeign ? [] : dirents) {
      const entry = this.#entryFor(dirent, root);
      if (entry) entries.set(entry.name, entry);
    }
    for (const old of this.#entries?.values() ?? []) if (entries.get(old.name) !== old) old.folder?.close();
    return (this.#entries = entries);
  }

  readSource(entry: Entry): { bytes: Buffer; stamp: Stamp } {
    const path = childPath(this.path, entry.name);
    try {
      const read = readStamped(path);
      // Keep an older stamp, or a change that has not been reported yet would never be detected.
      entry.stamp ??= read.stamp;
      return read;
    } catch (error) {
      if (this.tree.retryIfTransient(path, error)) entry.stamp = undefined;
      else entry.stamp ??= takeStamp(path);
      throw error;
    }
  }

  /** Whether all events for an entry of this name can be dropped. */
  alwaysIgnores(name: string): boolean {
    // These entries decide whether the folder is a project or a repository, and what is ignored in it.
    if ([GIT_NAME, GITIGNORE_NAME, configNameOf(this.tree.language)].includes(name) || this.entries.has(name))
      return false;
    if (this.isForeign) return true;
    return this.#rules.ignores(name, false) && this.#rules.ignores(name, true) && !this.#leadsToSourceRoot(name);
  }

  /** Whether the source roots lie below this folder, so that its other entries are outside them. */
  get isAboveRoots(): boolean {
    const root = this.tree.roots.get(this.projectPath);
    return root !== undefined && !this.#isInSourceRoot('', root);
  }

  /** Yields the source files in and below this folder that no ignore rule matches, but that no source root holds. */
  *sourcesOutsideRoots(): Generator<string[]> {
    const { language, roots } = this.tree;
    const { useGitignore } = this.tree.optionsOf(roots.get(this.projectPath));
    for (const { name, type, target } of this.entries.values()) {
      const path = childPath(this.path, name);
      if (type !== 'other' || target !== undefined || roots.isInLibrary(path)) continue;
      if (isSourceName(language, name)) yield [path];
      const own = { repository: undefined, gitignore: useGitignore ? readGitignore(path) : '' };
      yield* sourcesBelow(language, Buffer.from(path), this.#rules.inside(name).with(own), useGitignore);
    }
  }

  /** Whether a source has changed since it was read or last compared. */
  isOutOfSync(name: string): boolean {
    const path = childPath(this.path, name);
    const stamp = this.entries.get(name)?.stamp;
    return stamp !== undefined && !isUntouched(path, stamp);
  }

  /** Whether there is a link in this folder, or in one below that has been read. */
  hasLinks(): boolean {
    return [...(this.#entries?.values() ?? [])].some(
      ({ target, folder }) => target !== undefined || folder?.hasLinks(),
    );
  }

  close(): void {
    this.isClosed = true;
    this.tree.forgetListing();
    this.#stopWatching?.();
    this.#setEntryCount(0);
    this.tree.gitFolders.delete(this);
    this.tree.roots.removeNested(this);
    for (const { folder } of this.#entries?.values() ?? []) folder?.close();
  }

  #watch(): void {
    this.#stopWatching?.();
    // The outer project's watch covers a nested one. A second watch would keep Windows from renaming folders above it.
    const isTop =
      (!this.parent && !this.tree.roots.isNested(this.path)) ||
      this.tree.links.isTarget(this.tree.links.resolve(this.path));
    this.#stopWatching = this.tree.watcher?.watch(this.path, isTop);
  }

  #readDirents(): Dirent[] | undefined {
    this.#setEntryCount(0);
    this.isPartial = !this.tree.hasRoomForEntries();
    if (this.isPartial) return [];
    try {
      const dirents = readdirSync(this.path, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
      this.#setEntryCount(dirents.length);
      this.tree.clearFailure(this.path);
      return dirents;
    } catch (error) {
      if (isMissing(error) && !this.path.includes('\ufffd')) return undefined;
      this.tree.reportFailure(this.path, readFailure(this.path, error));
      this.isPartial = true;
      return [];
    }
  }

  #setEntryCount(count: number): void {
    this.tree.entryCount += count - this.#entryCount;
    this.#entryCount = count;
  }

  #readRules(root: ProjectRoot, dirents: readonly Dirent[]): void {
    const { parent, tree, path } = this;
    const { useGitignore } = tree.optionsOf(root);
    const has = (wanted: string): boolean => dirents.some(({ name }) => name === wanted);
    const report = (error: ModelError): void => tree.reportFailure(childPath(path, GITIGNORE_NAME), error);
    this.gitEntry = has(GIT_NAME) ? new GitEntry(path) : undefined;
    tree.gitFolders[this.gitEntry ? 'add' : 'delete'](this);
    // Read the rules even if this project does not use them, since a nested project may.
    this.ownRules = {
      repository: this.gitEntry?.repository,
      gitignore: has(GITIGNORE_NAME) ? readGitignore(path, useGitignore ? report : undefined) : '',
    };
    const inherited = parent
      ? parent.#rules.inside(basename(path))
      : IgnoreRules.forProject(root.config.exclude, useGitignore ? root.outerFolders : []);
    this.#rules = useGitignore ? inherited.with(this.ownRules) : inherited;
  }

  /** Returns whether the folder is foreign. It also adds or removes the nested project at this path. */
  #detectOtherProject(root: ProjectRoot, dirents: readonly Dirent[]): boolean {
    const { parent, path } = this;
    const { roots, links } = this.tree;
    if (!parent) return false;
    const configName = configNameOf(this.tree.language);
    const isWorktree =
      this.ownRules.repository?.isLinkedWorktree === true && !parent.#leadsToSourceRoot(basename(path));
    const hasConfig =
      !isWorktree &&
      dirents.some((dirent) => dirent.name === configName && !dirent.isDirectory()) &&
      !this.#rules.ignores(configName, false) &&
      links.resolve(path) === path;
    this.hasUnrelatedConfig = hasConfig && isUnrelatedConfig(childPath(path, configName));
    const isProject = this.hasUnrelatedConfig ? this.#hasSource(root, Buffer.from(path), this.#rules) : hasConfig;
    if (isProject) roots.addNested(this, path);
    else roots.removeNested(this);
    return isWorktree || isProject || roots.isRequired(path);
  }

  #entryFor(dirent: Dirent, root: ProjectRoot): Entry | undefined {
    const { name } = dirent;
    if (name === GIT_NAME) return undefined;
    const path = childPath(this.path, name);
    const isLink = dirent.isSymbolicLink();
    const stats = isLink ? statIfPresent(path) : dirent;
    const isFolder = stats?.isDirectory() ?? false;
    const leadsToSourceRoot = isFolder && this.#leadsToSourceRoot(name);
    if (!leadsToSourceRoot && this.#rules.ignores(name, isFolder)) return undefined;
    // A folder that is a project of its own is not an entry of this one.
    if (isFolder && this.tree.roots.isDeclared(path)) return undefined;

    if (isLink) this.tree.links.track(path);
    const target = isLink ? realPath(path) : undefined;
    const isCandidate = isFolder
      ? !this.#isMisnamedWithoutSources(root, name)
      : stats?.isFile() === true && isSourceName(this.tree.language, name) && !isCompanionFile(path, name);
    const isListed =
      isCandidate &&
      (leadsToSourceRoot || this.#isInSourceRoot(name, root)) &&
      (leadsToSourceRoot || !this.#isLibrary(isFolder ? (target ?? path) : target, root)) &&
      (!isFolder || this.#hasRoomBelow()) &&
      this.#isFirstPathTo(path, target, isFolder);
    const type = isListed ? (isFolder ? 'folder' : 'source') : 'other';

    const old = this.#entries?.get(name);
    if (old?.type === type && old.target === target) return old;
    const folder =
      type === 'folder' ? new DiskFolder(this.tree, this.projectPath, this, [...this.names, name], path) : undefined;
    const isStamped = type === 'other' && this.tree.stampsOtherFiles && stats?.isFile() === true;
    return { name, type, target, folder, stamp: isStamped ? takeStamp(path) : undefined };
  }

  #hasRoomBelow(): boolean {
    const hasRoom = this.tree.hasRoomBelow(this);
    this.isPartial ||= !hasRoom;
    return hasRoom;
  }

  /** Whether a subfolder or a link's target lies in a library of this project, which must not be scanned. */
  #isLibrary(path: string | undefined, root: ProjectRoot): boolean {
    if (path === undefined) return false;
    const { links, roots } = this.tree;
    return [...root.libraries, ...roots.languageLibraries].some(
      (library) => isWithin(links.resolve(path), library) && !isWithin(root.path, library),
    );
  }

  /** A folder whose name is not valid UTF-8 cannot be listed. That is reported only if it contains a source. */
  #isMisnamedWithoutSources(root: ProjectRoot, name: string): boolean {
    if (!name.includes('\ufffd') || statIfPresent(childPath(this.path, name))) return false;
    return !pathsListedAs(this.path, name).some((path) => this.#hasSource(root, path, this.#rules.inside(name)));
  }

  #hasSource(root: ProjectRoot, folder: Buffer, rules: IgnoreRules): boolean {
    return hasSourceBelow(this.tree.language, folder, rules, this.tree.optionsOf(root).useGitignore);
  }

  #isInSourceRoot(name: string, { config }: ProjectRoot): boolean {
    return config.sourceRoots.some(
      (sourceRoot) => sourceRoot === '' || [...this.names, name].join('/').startsWith(`${sourceRoot}/`),
    );
  }

  /** Whether a subfolder is a source root, or lies on the way to one. */
  #leadsToSourceRoot(name: string): boolean {
    const sourceRoots = this.tree.roots.get(this.projectPath)?.config.sourceRoots ?? [];
    return sourceRoots.some((sourceRoot) => `${sourceRoot}/`.startsWith(`${[...this.names, name].join('/')}/`));
  }

  #isFirstPathTo(path: string, target: string | undefined, isFolder: boolean): boolean {
    const { links, roots, language } = this.tree;
    if (target === undefined) return !links.isTarget(links.resolve(path));
    const type = isFolder ? 'folder' : isSourceName(language, target) ? 'source' : 'other';
    return links.claim(path, target, type, [...roots.values()].flatMap(sourceRootPaths));
  }
}
