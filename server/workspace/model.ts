import { basename, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { compareText } from '../../shared/collections.js';
import { DeltaFlag } from '../../shared/delta/delta.js';
import { DeltaBuilder } from '../../shared/delta/delta-builder.js';
import { ModelError } from '../../shared/errors.js';
import type { BodyView } from '../../shared/model/body-view.js';
import { checkHandles, type Element } from '../../shared/model/element.js';
import type { FileBody } from '../../shared/model/file-body.js';
import { decodeSteps, type MementoStep } from '../../shared/model/memento.js';
import { Model, type ModelOptions, type SearchOptions } from '../../shared/model/model.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { Structure } from '../../shared/outline/outline.js';
import type { Steps } from '../../shared/time-slices.js';
import { findMistake, list, STRING } from '../io/schema.js';
import { type Project, WorkspaceContainer } from './containers.js';
import { deltaOfChanges } from './delta-processor.js';
import { type FileProperties, WorkspaceFile } from './file.js';
import { configNameOf, isSourceName, type LanguageFiles } from './files/file-names.js';
import { MAX_FOLDER_DEPTH } from './files/limits.js';
import { realPath } from './files/paths.js';
import type { Handles } from './handles.js';
import { DEFAULT_OPTIONS, optionSchemas, type ProjectOptions, readOptions } from './projects/options.js';
import type { ProjectRoot, ProjectRoots } from './projects/project-roots.js';
import { DiskMonitor } from './scan/disk-monitor.js';
import type { PathInProject, ScanTime } from './scan/disk-tree.js';

/** A file outside all projects gets a placeholder project whose name is a single space, as in Handly. */
const PLACEHOLDER_NAME = ' ';

/** @internal All that a workspace needs of a language. */
export interface WorkspaceLanguage extends LanguageFiles {
  readonly displayName: string;
  /** An incremental parser reuses what it can of the `previous` body, and yields where it may pause. */
  parseInSteps(text: string, file: WorkspaceFile, previous?: FileBody): Steps<Structure<FileProperties>>;
}

/** The options for a model of folders on disk. */
export interface WorkspaceOptions extends ModelOptions {
  /** This turns file watching on (the default) or off. A watching model keeps the process alive until disposed. */
  readonly watch?: boolean;
  /** The defaults for all projects. A project's configuration file may override them. */
  readonly options?: Partial<ProjectOptions>;
  /**
   * @internal Says when to scan all folders to find nested projects and the projects that they require. By default
   * the first lookup scans. The server defers the scan to indexing, and the command line turns it off.
   */
  readonly findsAllProjects?: ScanTime;
}

/** The projects in some folders on disk, for any language: model > project > folder* > file > declaration+. */
export abstract class WorkspaceModel<H extends Handles = Handles> extends Model<
  H['project'],
  H['declaration'],
  H['file']
> {
  /** @internal */
  readonly $language: WorkspaceLanguage;
  /** @internal A model of a temporary copy sets this, so that a parser gets the path of the file that was copied. */
  $originalOf?: (path: string) => string;
  /** @internal */
  readonly $disk: DiskMonitor;
  /** @internal Receives a message the first time that an import is found under a root which no setting names. */
  $onInferredRoot?: (message: string) => void;
  readonly #inferredRoots = new Set<string>();
  readonly #scansBeforeLookups: boolean;
  #scratchCount = 0;

  /** @internal Reads only each folder's configuration file. The first lookup or search lists and watches the rest. */
  constructor(language: WorkspaceLanguage, folders: readonly string[], modelOptions: WorkspaceOptions = {}) {
    super(language.displayName, modelOptions);
    this.$language = language;
    const { watch = true, options = {}, findsAllProjects = 'before lookups' } = modelOptions;
    this.#scansBeforeLookups = findsAllProjects === 'before lookups';
    this.$disk = new DiskMonitor({
      language,
      folders: checkedFolders(folders),
      options: completeOptions(this.$language, options),
      watch,
      findsAllProjects,
      onChanges: (changes) => this.publish(deltaOfChanges(this, changes)),
      onError: this.$onError,
    });
  }

  /** The projects that exist, by name. */
  get projects(): readonly H['project'][] {
    return this.children;
  }

  /** Lists the projects each time, because the cached body is not updated when the scan finds a nested project. */
  override get children(): readonly H['project'][] {
    this.$disk.scanNow();
    return this.listChildren();
  }

  /** @internal Describes the projects that have been found so far. Unlike `projects`, it does not wait for the scan. */
  get $roots(): Pick<ProjectRoots, 'values' | 'isDeclared' | 'mistakes' | 'onMistakesChange'> {
    return this.$disk.tree.roots;
  }

  /** @internal The projects of the workspace folders, including those that are missing. */
  get $workspaceProjects(): H['project'][] {
    return [...this.$roots.values()].filter((root) => root.isWorkspaceFolder).map(({ name }) => this.project(name));
  }

  /** The workspace folders, as absolute paths. */
  get folders(): readonly string[] {
    return this.$disk.tree.workspaceFolders;
  }

  get options(): ProjectOptions {
    return this.$disk.tree.options;
  }

  project(name: string): H['project'] {
    return this.$createProject(name);
  }

  /** Returns the handle for a file, by any of its paths. Outside all projects it can exist only as a working copy. */
  fileAt(path: string): H['file'] {
    const { container, name } = this.#locate(path);
    return container?.file(name) ?? this.externalFile(realPath(path));
  }

  /** Returns the handle for a text that lies in no project. `location` identifies it, and may be a URI. */
  externalFile(location: string): H['file'] {
    return this.$createFile(this.$createProject(PLACEHOLDER_NAME, location), basename(location));
  }

  /** The project, folder or file that exists at a path, as `owner` sees it if one is given. */
  findElement(path: string, owner?: WorkingCopyOwner<H['file']>): H['container'] | H['file'] | undefined {
    const { container, name } = this.#locate(path);
    const folder = name === '' ? container : container?.folder(name);
    if (folder?.exists()) return folder;
    const file = owner && isSourceName(this.$language, path) ? owner.resolve(this.fileAt(path)) : this.fileAt(path);
    return file.exists() ? file : undefined;
  }

  /** Returns whether the path is a project, or a folder or source file that belongs to a project. */
  contains(path: string): boolean {
    const element = this.findElement(path);
    return element instanceof WorkspaceFile ? element.isStored() : element !== undefined;
  }

  /** Creates a private working copy without a file on disk. The caller must call `releaseWorkingCopy` on it. */
  createScratchCopy(
    owner: WorkingCopyOwner<H['file']>,
    text: string,
    name = `scratch${this.$language.extensions[0] ?? ''}`,
  ): H['file'] {
    return owner.acquire(this.externalFile(`scratch:${++this.#scratchCount}/${name}`), text);
  }

  /** Finds the element even if a configuration file above it was added or removed, which changes its handle. */
  override fromMemento(memento: string): Element | undefined {
    const element = isTooDeep(memento) ? undefined : super.fromMemento(memento);
    if (!element) return undefined;
    this.$disk.scanNow();
    return this.#currentHandleOf(element);
  }

  /** @internal Marks unwatched source files for checking first, so that the search sees recent writes to them. */
  override async $search<Result>(
    text: string,
    options: SearchOptions<H['declaration']['kind']>,
    convert: (body: BodyView<H['declaration']>) => Result,
  ): Promise<Result[]> {
    this.$disk.markUnwatchedSourcesDirty();
    return super.$search(text, { ...options, scope: options.scope && this.$checkedScope(options.scope) }, convert);
  }

  /** @internal If `pkg` is a nested project, this turns `folder('pkg').file('b.foo')` into that project's own handle. */
  $handleInInnermostProject(element: Element): Element {
    const container = element.closest(WorkspaceContainer);
    if (!container || container.project.$isPlaceholder || container.$diskFolder) return element;
    return (
      super.fromMemento(container.$inInnermostProject.memento + element.memento.slice(container.memento.length)) ??
      element
    );
  }

  /**
   * @internal Checks a scope, and adds the handles in nested projects. The given ones stay, as working copies may have
   * them.
   */
  $checkedScope<Handle extends Element>(scope: readonly Handle[]): Handle[] {
    checkHandles('scope', 'a project, folder, file or declaration', scope);
    return scope.flatMap((each) => [each, this.$handleInInnermostProject(each)] as Handle[]);
  }

  /** @internal Calls `use` with a temporary owner, which is disposed when `use` returns or its promise settles. */
  $withOwner<Result>(use: (owner: WorkingCopyOwner<H['file']>) => Result): Result {
    const owner = this.createOwner();
    let result: Result | undefined;
    try {
      return (result = use(owner));
    } finally {
      const dispose = (): void => owner.dispose();
      if (result instanceof Promise) result.then(dispose, dispose);
      else dispose();
    }
  }

  /** Replaces the workspace folders. The delta follows shortly, or at the next `refresh` or search. */
  setFolders(folders: readonly string[]): void {
    this.$assertAlive();
    this.$disk.setFolders(checkedFolders(folders));
  }

  /** Replaces all options; those left out return to their defaults. */
  setOptions(options: Partial<ProjectOptions>): void {
    this.$setOptionsByFolder(options, new Map());
  }

  /** @internal Like `setOptions`, with other options for some of the workspace folders. */
  $setOptionsByFolder(options: Partial<ProjectOptions>, byFolder: ReadonlyMap<string, Partial<ProjectOptions>>): void {
    const { tree } = this.$disk;
    const before = [tree.options, tree.optionsByFolder];
    const completed = new Map(Array.from(byFolder, ([folder, own]) => [folder, completeOptions(this.$language, own)]));
    this.$disk.setOptions(completeOptions(this.$language, options), completed);
    if (isDeepStrictEqual(before, [tree.options, tree.optionsByFolder])) return;
    this.publish(new DeltaBuilder(this).changed(this, DeltaFlag.DESCRIPTION).build());
  }

  /** Compares the given paths, or everything, with the disk, and fires the delta before it returns. */
  refresh(paths?: readonly string[]): void {
    this.$disk.refresh(paths);
  }

  override dispose(): void {
    this.$disk.dispose();
    super.dispose();
  }

  /** @internal Like `fileAt`, for a path as the tree spells it. It resolves no links, and so is much faster. */
  $fileInTree(path: string): H['file'] {
    const { container, name } = this.#containerOf(this.$disk.tree.walkTo(path));
    return container?.file(name) ?? this.externalFile(path);
  }

  /** @internal */
  $noteInferredRoot(folder: string): void {
    if (this.#inferredRoots.has(folder)) return;
    this.#inferredRoots.add(folder);
    const advice = this.$disk.tree.roots.containing(folder)
      ? `To make imports strict, list all roots under "sourceRoots" in ${configNameOf(this.$language)}`
      : 'It lies outside the workspace, and only files in the workspace are found through it';
    this.$onInferredRoot?.(`Inferred the import root ${folder}. ${advice}`);
  }

  /** @internal */
  $rootNamed(name: string): ProjectRoot | undefined {
    if (this.#scansBeforeLookups) this.$disk.scanNow();
    return this.$disk.tree.roots.named(name);
  }

  /** @internal */
  abstract $createFolder(parent: H['container'], name: string): H['folder'];

  /** @internal */
  abstract $createFile(parent: H['container'], name: string, owner?: WorkingCopyOwner): H['file'];

  /** @internal */
  protected abstract $createProject(name: string, externalLocation?: string): H['project'];

  protected listChildren(): H['project'][] {
    const roots = [...this.$disk.tree.roots.values()].filter(({ identity }) => identity !== undefined);
    return roots
      .map(({ name }) => name)
      .sort(compareText)
      .map((name) => this.project(name));
  }

  protected override childFor({ delimiter, name }: MementoStep): Element | undefined {
    if (name === '') return undefined;
    return delimiter === '@' ? this.$createProject(PLACEHOLDER_NAME, name) : this.project(name);
  }

  protected override catchUp(signal?: AbortSignal): Promise<void> {
    return this.$disk.scan(signal);
  }

  /**
   * Finds the handle that a decoded element has now. A configuration file above it may have been added or removed since
   * its memento was made. The memento may also come from the command line, where a nested project has a shorter name.
   */
  #currentHandleOf(element: Element): Element {
    const container = element.closest(WorkspaceContainer);
    if (!container || container.project.$isPlaceholder) return element;
    const rest = element.memento.slice(container.memento.length);
    const { project, $namesInProject: namesInProject } = container;
    const below = (top: WorkspaceContainer): Element =>
      super.fromMemento(top.$folderAt(namesInProject).$inInnermostProject.memento + rest) ?? element;

    const inOtherProjects = this.projects.filter((other) => couldBeNamed(other, project.name)).map(below);
    const named = project.$root ? project : this.#folderOfFormerProject(project.name);
    const inNamedProject = named && below(named);
    const candidates = inNamedProject ? [inNamedProject, ...inOtherProjects] : inOtherProjects;
    if (candidates.length <= 1) return candidates[0] ?? element;
    // Several projects fit the name, so choose the one in which the element exists.
    if (inNamedProject?.exists()) return inNamedProject;
    const [match, secondMatch] = inOtherProjects.filter((each) => each.exists());
    return match && !secondMatch ? match : (inNamedProject ?? element);
  }

  /** Returns the folder that would be the nested project of this name if it had a configuration file. */
  #folderOfFormerProject(name: string): H['container'] | undefined {
    const path = this.$disk.tree.roots.nestedPathOf(name);
    const { container, name: last } = path === undefined ? {} : this.#locate(path);
    return last ? container?.folder(last) : container;
  }

  /** Returns the container that `path` lies in, and its name there. The name is empty for a project's own path. */
  #locate(path: string): { container: H['container'] | undefined; name: string } {
    if (this.#scansBeforeLookups) this.$disk.scanNow();
    return this.#containerOf(this.$disk.tree.locate(path));
  }

  #containerOf(located: PathInProject | undefined): { container: H['container'] | undefined; name: string } {
    const { root, names = [] } = located ?? {};
    const folders = names.slice(0, -1);
    const isInReach = root && folders.length <= MAX_FOLDER_DEPTH;
    return { container: isInReach ? this.project(root.name).$folderAt(folders) : undefined, name: names.at(-1) ?? '' };
  }
}

function checkedFolders(folders: readonly string[]): readonly string[] {
  const mistake = findMistake(list(STRING), folders, 'folders');
  if (mistake !== undefined) throw new ModelError('INVALID_PATH', mistake);
  return folders;
}

/** Returns whether this project could have been called `name` in a model with different workspace folders. */
function couldBeNamed(project: Project, name: string): boolean {
  // A workspace folder loses its short name when another one has that name too, so the short name is ambiguous.
  if (project.name === name || (project.isWorkspaceFolder && !name.includes('/'))) return false;
  return `/${project.path.replaceAll(sep, '/')}`.endsWith(`/${name}`);
}

/** Whether a memento has more nested folders than the depth limit allows. */
function isTooDeep(memento: string): boolean {
  const steps = decodeSteps(memento).slice(1, MAX_FOLDER_DEPTH + 2);
  return steps.length > MAX_FOLDER_DEPTH && steps.every(({ delimiter }) => delimiter === '/');
}

function completeOptions(language: WorkspaceLanguage, options: Partial<ProjectOptions>): ProjectOptions {
  const checked = readOptions(optionSchemas(language), options, '', (message) => {
    throw new ModelError('INVALID_CONFIGURATION', message);
  });
  return { ...DEFAULT_OPTIONS, ...checked };
}
