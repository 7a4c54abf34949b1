import { attempt } from '../../shared/errors.js';
import type { Body } from '../../shared/model/body.js';
import { Container } from '../../shared/model/container.js';
import { doesNotExist, type Element } from '../../shared/model/element.js';
import type { Delimiter, MementoStep } from '../../shared/model/memento.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import { isSourceName } from './files/file-names.js';
import { childPath, isEntryName, isWithin } from './files/paths.js';
import type { Handles } from './handles.js';
import type { ProjectOptions } from './projects/options.js';
import type { ProjectRoot } from './projects/project-roots.js';
import type { DiskFolder } from './scan/disk-folder.js';

/** A project or a folder, which holds source files and more folders. */
export abstract class WorkspaceContainer<H extends Handles = Handles> extends Container<H['folder'] | H['file']> {
  abstract get project(): H['project'];

  /** The absolute path. */
  abstract get path(): string;

  /** @internal This is undefined if the container does not exist. */
  abstract get $diskFolder(): DiskFolder | undefined;

  /** @internal */
  abstract get $namesInProject(): readonly string[];

  override get model(): H['model'] {
    return super.model as H['model'];
  }

  get files(): H['file'][] {
    return this.children.filter((child) => child.kind === 'file');
  }

  get folders(): H['folder'][] {
    return this.children.filter((child) => child.kind === 'folder');
  }

  /** The paths of the entries that are not ignored, and are neither source files nor folders that may hold some. */
  get otherResources(): string[] {
    return this.$otherResources;
  }

  /** @internal */
  get $otherResources(): string[] {
    const folder = this.$diskFolder ?? this.$inInnermostProject.$diskFolder;
    if (!folder) throw doesNotExist(this);
    return [...folder.entries.values()].filter(({ type }) => type === 'other').map(({ name }) => this.$pathOf(name));
  }

  /** The handle of a file in this container, or undefined if `name` is not the name of a source file. */
  file(name: string): H['file'] | undefined {
    return isEntryName(name) && isSourceName(this.model.$language, name)
      ? this.model.$createFile(this, name)
      : undefined;
  }

  folder(name: string): H['folder'] {
    return this.model.$createFolder(this, name);
  }

  /** All source files at any depth, depth first and by name. */
  *allFiles(): Generator<H['file']> {
    // A caller may pause between files, and the folder may vanish meanwhile.
    for (const child of attempt(() => this.children) ?? []) {
      if (child.kind === 'file') yield child;
      else yield* child.allFiles();
    }
  }

  /** @internal The current handle of this folder. It differs from this one if the folder lies in a nested project. */
  get $inInnermostProject(): H['container'] {
    const enter = (parent: H['container'], name: string): H['container'] => {
      const folder = parent.folder(name);
      const root = this.model.$disk.tree.roots.get(folder.path);
      return root ? this.model.project(root.name) : folder;
    };
    return this.$namesInProject.reduce(enter, this.project);
  }

  /** @internal */
  $pathOf(name: string): string {
    return childPath(this.path, name);
  }

  /** @internal */
  $folderAt(names: readonly string[]): H['container'] {
    return names.reduce<H['container']>((parent, name) => parent.folder(name), this);
  }

  protected isPresent(): boolean {
    return this.$diskFolder !== undefined;
  }

  protected listChildren(): (H['folder'] | H['file'])[] {
    const children: (H['folder'] | H['file'])[] = [];
    const folder = this.$diskFolder;
    for (const { name, type } of folder?.entries.values() ?? []) {
      if (type === 'source') children.push(this.model.$createFile(this, name));
      else if (folder?.subfolder(name)) children.push(this.folder(name));
    }
    return children;
  }

  protected override childFor({ delimiter, name }: MementoStep): Element | undefined {
    return delimiter === '/' && isEntryName(name) ? this.folder(name) : this.file(name);
  }
}

/** A folder in a project. */
export class Folder<H extends Handles = Handles> extends WorkspaceContainer<H> {
  declare readonly parent: H['container'];
  readonly kind = 'folder';
  protected readonly delimiter: Delimiter = '/';

  get project(): H['project'] {
    return this.parent.project;
  }

  get path(): string {
    return this.parent.$pathOf(this.name);
  }

  /** A folder in a nested project exists too, although the outer project does not list it. */
  override exists(): boolean {
    return super.exists() || this.$inInnermostProject.$diskFolder !== undefined;
  }

  override get body(): Body {
    return super.exists() || !this.exists() ? super.body : this.$inInnermostProject.body;
  }

  /** @internal */
  get $diskFolder(): DiskFolder | undefined {
    return this.parent.$diskFolder?.subfolder(this.name);
  }

  /** @internal */
  get $namesInProject(): readonly string[] {
    return [...this.parent.$namesInProject, this.name];
  }
}

/** A workspace folder, a folder below one that has a configuration file, or a folder that a project requires. */
export class Project<H extends Handles = Handles> extends WorkspaceContainer<H> {
  declare readonly parent: H['model'];
  readonly kind = 'project';
  protected readonly delimiter: Delimiter;
  /** In a placeholder, this is the path or URI of its only file. */
  readonly #externalLocation: string | undefined;

  constructor(model: H['model'], name: string, externalLocation?: string) {
    super(model, name);
    this.#externalLocation = externalLocation;
    this.delimiter = externalLocation === undefined ? '=' : '@';
  }

  get project(): H['project'] {
    return this;
  }

  /** The real path. For a project that the model has never had, this is the project's name. */
  get path(): string {
    return this.$root?.path ?? this.parent.$disk.tree.roots.lastPathOf(this.name) ?? this.name;
  }

  /** This is false for a project that is in the model only because another one contains or requires it. */
  get isWorkspaceFolder(): boolean {
    return this.$root?.isWorkspaceFolder ?? false;
  }

  /** The model's options, overridden by those of this project's configuration file. */
  get options(): ProjectOptions {
    return this.parent.$disk.tree.optionsOf(this.$root);
  }

  /** Where this project's source files are, in order. By default that is the project itself. */
  get sourceRoots(): H['container'][] {
    return (this.$root?.config.sourceRoots ?? []).map((folder) => this.$folderAt(folder.split('/').filter(Boolean)));
  }

  /** The projects that this one requires directly, in the order of its configuration file. */
  get requiredProjects(): H['project'][] {
    const { roots } = this.parent.$disk.tree;
    return (this.$root?.requires ?? [])
      .flatMap((path) => roots.get(path) ?? [])
      .map(({ name }) => this.parent.project(name));
  }

  /** This project, then all that it requires, depth first and each once. It serves as a search scope. */
  withRequiredProjects(): H['project'][] {
    const found = new Map<string, H['project']>();
    const visit = (project: H['project']): void => {
      if (found.has(project.name)) return;
      found.set(project.name, project);
      project.requiredProjects.forEach(visit);
    };
    visit(this);
    return [...found.values()];
  }

  /**
   * The first declaration with this name and `arity`, in this project's source roots, and then in those of the required
   * projects. If there is none, an `owner`'s `findSource` is asked for the file of that name in each source root.
   * Nested projects are searched last.
   */
  async findDeclaration(
    name: string,
    { arity, owner }: { arity?: number; owner?: WorkingCopyOwner } = {},
  ): Promise<H['declaration'] | undefined> {
    const sourceRoots = this.withRequiredProjects().flatMap((project) => project.sourceRoots);
    const find = async (scope: H['container'][]): Promise<H['declaration'] | undefined> => {
      const found = await this.parent.search(name, { match: 'exact', caseSensitive: true, arity, scope, owner });
      const elements = found.flatMap(({ element }) => (element.arity === arity ? element : []));
      return scope.flatMap((sourceRoot) => elements.filter((element) => sourceRoot.isAncestorOf(element)))[0];
    };
    const known = await find(sourceRoots);
    const files = sourceRoots.flatMap((root) =>
      this.parent.$language.extensions.flatMap((end) => root.file(name + end) ?? []),
    );
    if (known) return known;
    if (owner && files.some((file) => owner.resolve(file).owner === owner)) return find(sourceRoots);
    const nested = this.parent.projects.filter(({ path }) => path !== this.path && isWithin(path, this.path));
    return nested.length > 0 ? find(nested.flatMap((project) => project.sourceRoots)) : undefined;
  }

  /** @internal */
  get $root(): ProjectRoot | undefined {
    return this.$isPlaceholder ? undefined : this.parent.$rootNamed(this.name);
  }

  /** @internal */
  get $diskFolder(): DiskFolder | undefined {
    const { $root: root } = this;
    return root && this.parent.$disk.tree.topFolderOf(root);
  }

  /** @internal */
  get $namesInProject(): readonly string[] {
    return [];
  }

  /** @internal A placeholder is the parent of a file outside all projects. It is not listed and never exists. */
  get $isPlaceholder(): boolean {
    return this.#externalLocation !== undefined;
  }

  /** @internal */
  override $pathOf(name: string): string {
    return this.#externalLocation ?? super.$pathOf(name);
  }

  protected override get nameInMemento(): string {
    return this.#externalLocation ?? this.name;
  }

  protected override childFor(step: MementoStep): Element | undefined {
    return this.#externalLocation === undefined
      ? super.childFor(step)
      : this.parent.externalFile(this.#externalLocation);
  }
}
