import { isDeepStrictEqual } from 'node:util';
import { compareText, getOrCreate } from '../../../shared/collections.js';
import { Backlog } from '../../../shared/time-slices.js';
import { configNameOf } from '../files/file-names.js';
import { childPath, isWithin, namesBetween } from '../files/paths.js';
import { fileIdentity, hasChanged, takeStamp } from '../files/stamp.js';
import { GIT_NAME } from '../ignore/repository.js';
import type { ProjectRoot } from '../projects/project-roots.js';
import type { DiskFolder, Entries, Entry, EntryType } from './disk-folder.js';
import type { DiskTree } from './disk-tree.js';

/** A difference between the disk and the tree. For a project, `changed` means that its settings have changed. */
export interface DiskChange {
  readonly kind: 'added' | 'removed' | 'changed';
  readonly type: EntryType | 'project';
  readonly project: string;
  /** The names from the project's folder down to the entry. */
  readonly names: readonly string[];
  /** A removal and an addition with the same identity make up a move. */
  readonly identity?: string | undefined;
  /** The other half of a move. */
  counterpart?: DiskChange;
}

/** Loading a project may reveal or hide others. The limit ends the loop if two projects hide each other. */
const MAX_ROUNDS = 32;

/** Only these paths in `.git` matter: the entry itself, and the files that affect ignore rules. */
const GIT_PATHS = new Set(['', 'config', 'info', 'info/exclude']);

interface Visit {
  /** The names of the entries for which there was a hint. */
  readonly named: Set<string>;
  /** Whether to check all entries, and all folders below. */
  isDeep: boolean;
  /** Whether the folder has just appeared. It must be read before we know whether it belongs to the project. */
  isNew: boolean;
}

/**
 * Compares the disk with the tree, and reports the differences in one batch. File events may come late, twice or not at
 * all, so they only serve as hints about which paths to compare.
 */
export class ChangeFinder extends Backlog {
  /** The next batch checks these paths recursively. They are already in the form that the `DiskTree` uses. */
  readonly hintedPaths = new Set<string>();
  /** These paths are as the client sent them. Resolving links takes system calls, so duplicates are merged first. */
  readonly unresolvedHints = new Set<string>();
  /** Besides the hinted paths, the next batch may check the projects' settings, or everything. */
  scope: 'paths' | 'projects' | 'everything' = 'paths';
  readonly #visits = new Map<DiskFolder, Visit>();
  /** This is a stack, so that a deep check meets links in the same order as the first scan. */
  readonly #order: DiskFolder[] = [];
  #unresolvedPaths: string[] = [];
  #changes: DiskChange[] = [];
  #areProjectsOutdated = false;
  #needsFullCheck = false;
  /** The projects that the current batch has already compared, by path. It is undefined between batches. */
  #knownRoots: ReadonlyMap<string, ProjectRoot> | undefined;
  #rounds = 0;

  constructor(
    private readonly tree: DiskTree,
    private readonly onBatch: (changes: readonly DiskChange[]) => void,
  ) {
    super();
  }

  get isDone(): boolean {
    const hasWork = this.#areProjectsOutdated || this.tree.roots.isOutdated || this.#order.length > 0;
    return !hasWork && this.#unresolvedPaths.length === 0 && !this.#knownRoots;
  }

  /** Whether the current batch has found something so far. */
  get hasChanges(): boolean {
    return this.#changes.length > 0 || this.#needsFullCheck;
  }

  /** Starts a batch with the paths queued so far. Later ones go to the next batch, so that this one always ends. */
  begin(): void {
    this.#unresolvedPaths = [...this.#unresolvedPaths, ...this.unresolvedHints];
    if (this.scope !== 'paths') this.#areProjectsOutdated = true;
    for (const path of this.hintedPaths) this.#markDirty(path);
    if (this.scope === 'everything') this.#visitAllProjects();
    this.hintedPaths.clear();
    this.unresolvedHints.clear();
    this.scope = 'paths';
  }

  protected step(): void {
    const { roots, links } = this.tree;
    const known = (this.#knownRoots ??= this.#rootsByPath());
    const hasNewRoots = (): boolean => [...roots.values()].some(({ path }) => !known.has(path));
    const unresolved = this.#unresolvedPaths.pop();
    if (unresolved !== undefined) {
      for (const path of this.tree.pathsInTree(unresolved)) this.#markDirty(path);
    } else if (this.#areProjectsOutdated) {
      this.#areProjectsOutdated = false;
      this.#compareProjects(known);
    } else if (this.#order.length > 0) {
      this.#compareFolder(this.#order.pop() as DiskFolder);
    } else if ((roots.isOutdated || hasNewRoots()) && this.#rounds++ < MAX_ROUNDS) {
      this.#compareProjects(known);
    } else if (this.#needsFullCheck) {
      // Whether a link is followed depends on all other links, so decide again for all of them.
      this.#needsFullCheck = false;
      links.clear();
      this.#visitAllProjects();
    } else {
      const batch = toBatch(this.#changes);
      this.#changes = [];
      this.#knownRoots = undefined;
      this.#rounds = 0;
      roots.isOutdated = false;
      if (batch.length > 0) this.onBatch(batch);
    }
  }

  #rootsByPath(): Map<string, ProjectRoot> {
    return new Map(Array.from(this.tree.roots.values(), (root) => [root.path, root]));
  }

  #markDirty(path: string): void {
    for (const root of this.tree.roots.values()) {
      const top = this.tree.topFolderOf(root);
      const names = namesBetween(root.path, path);
      const isConfig = path === childPath(root.path, configNameOf(this.tree.language));
      if (isConfig || isWithin(root.path, path) || (names && !top)) this.#areProjectsOutdated = true;
      if (names && top) this.#markDirtyBelow(top, names);
    }
  }

  #markDirtyBelow(folder: DiskFolder, [name, ...rest]: readonly string[]): void {
    if (name === undefined) {
      this.#visit(folder).isDeep = true;
    } else if (folder.isRead && (name !== GIT_NAME || GIT_PATHS.has(rest.join('/')))) {
      const child = rest.length > 0 ? folder.entries.get(name)?.folder : undefined;
      if (child) this.#markDirtyBelow(child, rest);
      else if (!folder.alwaysIgnores(name)) this.#visit(folder).named.add(name);
    }
    // With another tool's configuration file, a folder is a project only if it has sources. Decide that first.
    if (folder.hasUnrelatedConfig) this.#visit(folder);
  }

  #visit(folder: DiskFolder): Visit {
    if (this.#order.at(-1) !== folder) this.#order.push(folder);
    return getOrCreate(this.#visits, folder, () => ({ named: new Set<string>(), isDeep: false, isNew: false }));
  }

  #visitAllProjects(): void {
    for (const root of [...this.tree.roots.values()].reverse()) {
      const top = this.tree.topFolderOf(root);
      if (top) this.#visit(top).isDeep = true;
    }
  }

  #compareProjects(before: ReadonlyMap<string, ProjectRoot>): void {
    this.tree.loadRoots();
    const after = (this.#knownRoots = this.#rootsByPath());
    if (isDeepStrictEqual(before, after)) return;
    const isIn = (roots: typeof before, { name, path }: ProjectRoot): boolean =>
      roots.get(path)?.name === name && roots.get(path)?.identity !== undefined;
    const record = (kind: DiskChange['kind'], { name, identity }: ProjectRoot): void => {
      if (identity) this.#changes.push({ kind, type: 'project', project: name, names: [], identity });
    };
    for (const root of before.values()) if (!isIn(after, root)) record('removed', root);
    for (const root of after.values()) {
      const old = before.get(root.path);
      if (!isIn(before, root)) record('added', root);
      else if (!isDeepStrictEqual(old && settingsOf(old), settingsOf(root))) record('changed', root);
    }
    // Any folder may now be excluded, or belong to another project.
    this.#needsFullCheck = true;
  }

  #compareFolder(folder: DiskFolder): void {
    const visit = this.#visits.get(folder);
    this.#visits.delete(folder);
    if (!visit || folder.isClosed) return;
    const isFirstRead = !folder.isRead;
    const before = folder.entries;
    const { ownRules, isForeign: wasForeign, identity } = folder;
    const after = isFirstRead ? before : folder.read({ renewWatch: visit.isDeep });
    if (!after) {
      if (folder.parent) this.#visit(folder.parent);
      else this.#areProjectsOutdated = true;
      return;
    }
    if (isFirstRead && folder.hasLinks()) this.#needsFullCheck = true;
    if (!isDeepStrictEqual(ownRules, folder.ownRules)) visit.isDeep = true;
    const wasListed = !visit.isNew && !wasForeign;
    if (wasListed === folder.isForeign) {
      this.#record(folder, { kind: wasListed ? 'removed' : 'added', type: 'folder', names: folder.names, identity });
    }
    this.#compareEntries(folder, before, after, visit);
  }

  #compareEntries(folder: DiskFolder, before: Entries, after: Entries, { named, isDeep }: Visit): void {
    for (const old of before.values()) {
      if (after.get(old.name) !== old && !old.folder?.isForeign) this.#recordEntry('removed', folder, old);
    }
    for (const entry of [...after.values()].reverse()) {
      const isNew = before.get(entry.name) !== entry;
      const isNamed = named.has(entry.name);
      if (!isNew && !isNamed && !isDeep) continue;
      const path = childPath(folder.path, entry.name);
      const { stamp } = entry;
      if (entry.type === 'source' || (stamp && !isNew)) entry.stamp = takeStamp(path);
      if (entry.folder) {
        const visit = this.#visit(entry.folder);
        visit.isDeep = true;
        visit.isNew ||= isNew;
        this.#needsFullCheck ||= isNew && entry.target !== undefined;
      } else if (isNew) {
        this.#recordEntry('added', folder, entry);
      } else if (stamp && (entry.type === 'source' || !isNamed) ? hasChanged(path, stamp, entry.stamp) : isNamed) {
        // With no stamp to compare, or for a file that is no source, treat the event as a change.
        this.#recordEntry('changed', folder, entry);
      }
    }
  }

  #record(folder: DiskFolder, change: Omit<DiskChange, 'project'>): void {
    this.#changes.push({ ...change, project: this.tree.roots.get(folder.projectPath)?.name ?? '' });
  }

  #recordEntry(kind: DiskChange['kind'], folder: DiskFolder, entry: Entry): void {
    const identity = entry.type === 'source' && entry.stamp ? fileIdentity(entry.stamp) : entry.folder?.identity;
    this.#record(folder, { kind, type: entry.type, names: [...folder.names, entry.name], identity });
    if (kind !== 'changed' && (entry.target !== undefined || entry.folder?.hasLinks())) this.#needsFullCheck = true;
  }
}

function settingsOf({ config, inheritedOptions, workspaceFolder }: ProjectRoot): unknown {
  return [config, inheritedOptions, workspaceFolder];
}

/** Pairs the removal and the addition of each move, and sorts by path. Changes to one entry keep their order. */
function toBatch(changes: readonly DiskChange[]): DiskChange[] {
  const removals = new Map(changes.filter(({ kind }) => kind === 'removed').map((change) => [change.identity, change]));
  for (const change of changes) {
    const origin = change.kind === 'added' && change.identity !== undefined ? removals.get(change.identity) : undefined;
    if (!origin) continue;
    removals.delete(change.identity);
    change.counterpart = origin;
    origin.counterpart = change;
  }
  return changes
    .map((change) => ({ change, order: [change.project, ...change.names].join('\0') }))
    .sort((a, b) => compareText(a.order, b.order))
    .map(({ change }) => change);
}
