import { basename } from 'node:path';
import { attempt } from '../../shared/errors.js';
import { Container } from '../../shared/model/container.js';
import { doesNotExist, type Element } from '../../shared/model/element.js';
import { type Delimiter, encodeStep, type MementoStep } from '../../shared/model/memento.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { DiskFolder } from './disk/disk-folder.js';
import type { FooOptions } from './disk/options.js';
import { childPath, isEntryName, isFooName } from './disk/paths.js';
import type { ProjectRoot } from './disk/project-roots.js';
import type { FooDeclaration } from '../foo/model/declarations.js';
import { FooFile } from './file.js';
import type { FooModel } from './model.js';

/** A project or a folder: something that holds Foo files and more folders. */
export abstract class FooContainer extends Container<FooFolder | FooFile> {
  abstract get project(): FooProject;

  /** The absolute path. */
  abstract get path(): string;

  /** @internal Undefined if the container does not exist. */
  abstract get diskFolder(): DiskFolder | undefined;

  /** @internal */
  abstract get namesInProject(): readonly string[];

  override get model(): FooModel {
    return super.model as FooModel;
  }

  get files(): FooFile[] {
    return this.children.filter((child) => child instanceof FooFile);
  }

  get folders(): FooFolder[] {
    return this.children.filter((child) => child instanceof FooFolder);
  }

  /** The paths of the entries that are neither Foo files nor folders that may hold some. Ignored ones are left out. */
  get nonFooResources(): string[] {
    const folder = this.diskFolder;
    if (!folder) throw doesNotExist(this);
    return [...folder.entries.values()].filter(({ type }) => type === 'other').map(({ name }) => this.pathOf(name));
  }

  /** The handle of a file in this container, or undefined if `name` is not the name of a Foo file. */
  file(name: string): FooFile | undefined {
    return isEntryName(name) && isFooName(name) ? new FooFile(this, name) : undefined;
  }

  folder(name: string): FooFolder {
    return new FooFolder(this, name);
  }

  /** All Foo files at any depth, depth first and by name. */
  *allFiles(): Generator<FooFile> {
    // A caller may pause between files, and a folder may vanish meanwhile.
    for (const child of attempt(() => this.children) ?? []) {
      if (child instanceof FooFile) yield child;
      else yield* child.allFiles();
    }
  }

  /** @internal */
  pathOf(name: string): string {
    return childPath(this.path, name);
  }

  /** @internal */
  folderAt(names: readonly string[]): FooContainer {
    return names.reduce<FooContainer>((parent, name) => parent.folder(name), this);
  }

  protected isPresent(): boolean {
    return this.diskFolder !== undefined;
  }

  protected listChildren(): (FooFolder | FooFile)[] {
    const children: (FooFolder | FooFile)[] = [];
    const folder = this.diskFolder;
    for (const { name, type } of folder?.entries.values() ?? []) {
      if (type === 'source') children.push(new FooFile(this, name));
      else if (folder?.subfolder(name)) children.push(this.folder(name));
    }
    return children;
  }

  protected override childFor({ delimiter, name }: MementoStep): Element | undefined {
    return delimiter === '/' && isEntryName(name) ? this.folder(name) : this.file(name);
  }
}

/** A folder in a project. */
export class FooFolder extends FooContainer {
  declare readonly parent: FooContainer;
  readonly kind = 'folder';
  protected readonly delimiter: Delimiter = '/';

  get project(): FooProject {
    return this.parent.project;
  }

  get path(): string {
    return this.parent.pathOf(this.name);
  }

  /** @internal */
  get diskFolder(): DiskFolder | undefined {
    return this.parent.diskFolder?.subfolder(this.name);
  }

  /** @internal */
  get namesInProject(): readonly string[] {
    return [...this.parent.namesInProject, this.name];
  }
}

/** A workspace folder, a folder below one that has a `foo.json`, or a folder that a project requires. */
export class FooProject extends FooContainer {
  declare readonly parent: FooModel;
  readonly kind = 'project';
  protected readonly delimiter: Delimiter = '=';

  get project(): this {
    return this;
  }

  /** The real path. A project that the model has never had has no path, and gives its name. */
  get path(): string {
    return this.parent.lastPathOf(this.name) ?? this.name;
  }

  /** False for a project that is in the model only because it is nested in another, or is required by one. */
  get isWorkspaceFolder(): boolean {
    return this.root?.isWorkspaceFolder ?? false;
  }

  /** The model's options, with those of this project's `foo.json` over them. */
  get options(): FooOptions {
    return this.parent.workspace.tree.optionsOf(this.root);
  }

  /** Where this project's Foo files are, in order. By default that is the project itself. */
  get sourceRoots(): FooContainer[] {
    return (this.root?.config.sourceRoots ?? []).map((folder) => this.folderAt(folder.split('/').filter(Boolean)));
  }

  /** The projects that this one requires directly, in the order of its `foo.json`. */
  get requiredProjects(): FooProject[] {
    const { roots } = this.parent.workspace.tree;
    return (this.root?.requires ?? [])
      .flatMap((path) => roots.get(path) ?? [])
      .map(({ name }) => this.parent.project(name));
  }

  /** This project, then all that it requires, depth first and each once. It serves as a search scope. */
  withRequiredProjects(): FooProject[] {
    const found = new Map<string, FooProject>();
    const visit = (project: FooProject): void => {
      if (found.has(project.name)) return;
      found.set(project.name, project);
      project.requiredProjects.forEach(visit);
    };
    visit(this);
    return [...found.values()];
  }

  /**
   * The first variable of this name, or given an `arity` the first such function. It looks through this project's
   * source roots in order, then through the required projects'.
   */
  async findDeclaration(
    name: string,
    { arity, owner }: { arity?: number; owner?: WorkingCopyOwner } = {},
  ): Promise<FooDeclaration | undefined> {
    const scope = this.withRequiredProjects().flatMap((project) => project.sourceRoots);
    const kinds = [arity === undefined ? 'var' : 'def'];
    const found = await this.parent.search(name, { match: 'exact', caseSensitive: true, kinds, arity, scope, owner });
    const elements = found.map(({ element }) => element);
    return scope.flatMap((sourceRoot) => elements.filter((element) => sourceRoot.isAncestorOf(element)))[0];
  }

  /** @internal */
  get root(): ProjectRoot | undefined {
    return this.parent.rootNamed(this.name);
  }

  /** @internal */
  get diskFolder(): DiskFolder | undefined {
    const { root } = this;
    return root && this.parent.workspace.tree.topFolderOf(root);
  }

  /** @internal */
  get namesInProject(): readonly string[] {
    return [];
  }
}

/** The parent of one file that lies in no project. It is unlisted and never exists. */
export class PlaceholderProject extends FooProject {
  constructor(
    model: FooModel,
    /** The file's path, or whatever else names it. */
    private readonly location: string,
  ) {
    super(model, ' ');
  }

  get onlyFile(): FooFile {
    return new FooFile(this, basename(this.location));
  }

  override get root(): undefined {
    return undefined;
  }

  override get $segment(): string {
    return encodeStep({ delimiter: '@', name: this.location, occurrence: 1 });
  }

  override pathOf(): string {
    return this.location;
  }

  protected override childFor(): Element {
    return this.onlyFile;
  }
}
