import { isDeepStrictEqual } from 'node:util';
import { compareText } from '../../shared/collections.js';
import { DeltaBuilder } from '../../shared/delta/delta-builder.js';
import { DeltaFlag } from '../../shared/delta/delta.js';
import { ModelError } from '../../shared/errors.js';
import type { Element } from '../../shared/model/element.js';
import type { MementoStep } from '../../shared/model/memento.js';
import { Model, type ModelOptions } from '../../shared/model/model.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { SearchOptions } from '../../shared/search/search.js';
import { DEFAULT_OPTIONS, type FooOptions, OPTION_RULES, readOptions } from './disk/options.js';
import { isFooName, realPath } from './disk/paths.js';
import type { ProjectRoot } from './disk/project-roots.js';
import { Workspace } from './disk/disk-monitor.js';
import { nameOf } from '../foo/syntax/names.js';
import { type FooContainer, FooProject, PlaceholderProject } from './containers.js';
import type { FooDeclaration, FooDeclarationBody } from '../foo/model/declarations.js';
import { deltaOfChanges } from './delta-processor.js';
import { FooFile } from './file.js';
import { presentHandleOf } from './stored-mementos.js';

/** For `FooModel.open` and the constructor. */
export interface FooModelOptions extends ModelOptions {
  /** Whether to follow the disk; the default is true. A watching model keeps the process alive until it is disposed. */
  readonly watch?: boolean;
  /** What a project's `foo.json` does not override. */
  readonly options?: Partial<FooOptions>;
  /**
   * @internal When to list all folders, which alone finds the projects that nested ones require. By default that is
   * before the first lookup. The server leaves it to the first search, and the command line names all its projects.
   */
  readonly findsAllProjects?: 'before lookups' | 'before searches' | 'never';
}

/** The Foo projects in some folders: FooModel > FooProject > FooFolder* > FooFile > FooVar | FooDef. */
export class FooModel extends Model<FooProject, FooDeclaration, FooFile> {
  /** @internal */
  readonly workspace: Workspace;
  /** A handle outlives its project, and a delta that removes one should still lead to its path. */
  readonly #lastPaths = new Map<string, string>();
  readonly #scansBeforeLookups: boolean;
  #scratchCount = 0;

  /** Reads only the `foo.json` of each folder. All below them is listed, and watched, at the first lookup or search. */
  constructor(folders: readonly string[], modelOptions: FooModelOptions = {}) {
    super('Foo', modelOptions);
    const { watch = true, options = {}, findsAllProjects = 'before lookups' } = modelOptions;
    this.#scansBeforeLookups = findsAllProjects === 'before lookups';
    this.workspace = new Workspace({
      folders,
      options: completeOptions(options),
      watch,
      followsNestedRequirements: findsAllProjects !== 'never',
      onChanges: (changes) => {
        this.#rememberPaths();
        this.publish(deltaOfChanges(this, changes));
      },
      onError: this.$reportError,
    });
    this.#rememberPaths();
  }

  /** A model that has indexed all its files, and so reports changes to any of them. */
  static async open(folders: readonly string[], options?: FooModelOptions): Promise<FooModel> {
    const model = new FooModel(folders, options);
    await model.updateIndex();
    return model;
  }

  /** The projects that exist, by name. */
  get projects(): readonly FooProject[] {
    return this.children;
  }

  /** Never taken from the cached body, which the scan's finds do not renew. */
  override get children(): readonly FooProject[] {
    this.workspace.scanNow();
    this.#rememberPaths();
    return this.listChildren();
  }

  /** The workspace folders, as absolute paths. */
  get folders(): readonly string[] {
    return this.workspace.folders;
  }

  get options(): FooOptions {
    return this.workspace.tree.options;
  }

  project(name: string): FooProject {
    return new FooProject(this, name);
  }

  /** The handle for a file, however its path is spelled. Outside all projects it can exist only as a working copy. */
  fileAt(path: string): FooFile {
    const { container, name } = this.#locate(path);
    return container?.file(name) ?? this.externalFile(realPath(path));
  }

  /** The handle for a text that lies in no project. `location` is whatever names it, such as a URI. */
  externalFile(location: string): FooFile {
    return new PlaceholderProject(this, location).onlyFile;
  }

  /** The project, folder or file that exists at a path, as `owner` sees it if one is given. */
  findElement(path: string, owner?: WorkingCopyOwner<FooFile>): FooContainer | FooFile | undefined {
    const { container, name } = this.#locate(path);
    const folder = name === '' ? container : container?.folder(name);
    if (folder?.exists()) return folder;
    const file = owner && isFooName(path) ? owner.resolve(this.fileAt(path)) : this.fileAt(path);
    return file.exists() ? file : undefined;
  }

  /** Whether a path is a project, or a folder or Foo file that one lists. */
  contains(path: string): boolean {
    const element = this.findElement(path);
    return element instanceof FooFile ? element.isStored() : element !== undefined;
  }

  /** A private working copy that no file stands behind. The caller owes it a `releaseWorkingCopy`. */
  createScratchCopy(owner: WorkingCopyOwner<FooFile>, text: string, name = 'scratch.foo'): FooFile {
    return owner.acquire(this.externalFile(`scratch:${++this.#scratchCount}/${name}`), text);
  }

  /** As in the neutral model. A name may have its `^`, and an ending like `/2` asks for functions of that arity. */
  override search(spelling: string, options: SearchOptions = {}): Promise<FooDeclarationBody[]> {
    const query = options.match === 'regexp' ? spelling : nameOf(spelling);
    const [, name = query, arity] = /^(.*)\/(\d+)$/s.exec(query) ?? [];
    const hasArity = arity !== undefined && options.arity === undefined;
    return hasArity ? super.search(name, { ...options, arity: Number(arity) }) : super.search(query, options);
  }

  /** A memento leads to its element even if a `foo.json` above that has come or gone, which gives it another handle. */
  override fromMemento(memento: string): Element | undefined {
    const element = super.fromMemento(memento);
    if (!element) return undefined;
    this.workspace.scanNow();
    return presentHandleOf(element, (present) => super.fromMemento(present));
  }

  /** Replaces the workspace folders. The delta follows shortly, or at the next `refresh` or search. */
  setFolders(folders: readonly string[]): void {
    this.$assertAlive();
    this.workspace.setFolders(folders);
  }

  /** Replaces all options; those left out return to their defaults. */
  setOptions(options: Partial<FooOptions>): void {
    this.setOptionsByFolder(options, new Map());
  }

  /** @internal Like `setOptions`, with other options for some of the workspace folders. */
  setOptionsByFolder(options: Partial<FooOptions>, byFolder: ReadonlyMap<string, Partial<FooOptions>>): void {
    const { tree } = this.workspace;
    const before = [tree.options, tree.optionsByFolder];
    const completed = new Map(Array.from(byFolder, ([folder, own]) => [folder, completeOptions(own)]));
    this.workspace.setOptions(completeOptions(options), completed);
    if (isDeepStrictEqual(before, [tree.options, tree.optionsByFolder])) return;
    this.publish(new DeltaBuilder(this).changed(this, DeltaFlag.DESCRIPTION).build());
  }

  /** Compares the given paths, or everything, with the disk, and fires the delta before it returns. */
  refresh(paths?: readonly string[]): void {
    this.workspace.refresh(paths);
  }

  override dispose(): void {
    this.workspace.dispose();
    super.dispose();
  }

  /** @internal */
  rootNamed(name: string): ProjectRoot | undefined {
    if (this.#scansBeforeLookups) this.workspace.scanNow();
    return this.workspace.tree.roots.named(name);
  }

  /** @internal */
  lastPathOf(name: string): string | undefined {
    return this.rootNamed(name)?.path ?? this.#lastPaths.get(name) ?? this.workspace.tree.roots.pathNamed(name);
  }

  /** @internal The folder that a nested project of this name would be, if it had a `foo.json`. */
  folderOfFormerProject(name: string): FooContainer | undefined {
    const path = this.workspace.tree.roots.pathNamed(name);
    const { container, name: last } = path === undefined ? {} : this.#locate(path);
    return last ? container?.folder(last) : container;
  }

  protected listChildren(): FooProject[] {
    const roots = [...this.workspace.tree.roots.values()].filter(({ identity }) => identity !== undefined);
    return roots
      .map(({ name }) => name)
      .sort(compareText)
      .map((name) => this.project(name));
  }

  protected override childFor({ delimiter, name }: MementoStep): Element | undefined {
    if (name === '') return undefined;
    return delimiter === '@' ? new PlaceholderProject(this, name) : this.project(name);
  }

  protected override catchUp(signal?: AbortSignal): Promise<void> {
    return this.workspace.scan(signal);
  }

  #rememberPaths(): void {
    for (const { name, path } of this.workspace.tree.roots.values()) this.#lastPaths.set(name, path);
  }

  /** The container that `path` lies in and its name there. A project's own path has the empty name. */
  #locate(path: string): { container: FooContainer | undefined; name: string } {
    if (this.#scansBeforeLookups) this.workspace.scanNow();
    const { root, names = [] } = this.workspace.tree.locate(path) ?? {};
    return { container: root && this.project(root.name).folderAt(names.slice(0, -1)), name: names.at(-1) ?? '' };
  }
}

function completeOptions(options: Partial<FooOptions>): FooOptions {
  const checked = readOptions(OPTION_RULES, options, '', (message) => {
    throw new ModelError('INVALID_CONFIGURATION', message);
  });
  return { ...DEFAULT_OPTIONS, ...checked };
}
