import { isAbsolute, sep } from 'node:path';
import { getOrCreate } from '../../shared/collections.js';
import type { BodyView } from '../../shared/model/body-view.js';
import type { FileBody } from '../../shared/model/file-body.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { SourceFile } from '../../shared/model/source-file.js';
import { Analysis, type AnalysisOptions } from '../../shared/references/analysis.js';
import type { ImportMatch, Layout, Obstacle } from '../../shared/references/layout.js';
import type { ImportSpec } from '../../shared/references/reference-info.js';
import type { Steps, Work } from '../../shared/time-slices.js';
import { quote } from '../../shared/wording.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import { reasonFor } from '../workspace/files/failures.js';
import { configNameOf } from '../workspace/files/file-names.js';
import { innermost } from '../workspace/files/paths.js';
import { searchBytes } from '../workspace/files/search-bytes.js';
import type { WorkspaceModel } from '../workspace/model.js';
import { sourcesOnDisk } from '../workspace/scan/source-files.js';
import { isWriteProtected } from '../workspace/write/write-bytes.js';
import { languageOf } from './definition.js';
import { ImportFinder, projectsSeenFrom } from './import-finder.js';

/** Starts the analysis for one request. Call it before any `await`, so that later edits do not show. */
export function analyze(model: WorkspaceModel, options: AnalysisOptions = {}): Analysis {
  return new Analysis(
    model,
    new WorkspaceLayout(model, options.body?.element as WorkspaceFile | undefined, options.owner),
    languageOf(model),
    options,
  );
}

/** Like `analyze`, for a request about one version of one file. */
export function analyzeAt(body: WorkspaceFileBody, work: Work = {}): Analysis {
  const { model, owner } = body.element;
  return analyze(model, { ...work, owner, body });
}

/** Tells the neutral rules of lookup and rename about the projects and the disk. */
class WorkspaceLayout implements Layout {
  readonly unwatchedPaths = new Set<string>();
  readonly #finders = new WeakMap<ReadonlyMap<string, FileBody>, ImportFinder>();

  /** `origin` is the document that the request is about. */
  constructor(
    private readonly model: WorkspaceModel,
    private readonly origin: WorkspaceFile | undefined,
    private readonly owner: WorkingCopyOwner | undefined,
  ) {}

  get configName(): string {
    return configNameOf(this.model.$language);
  }

  get isListed(): boolean {
    return this.model.$disk.isListed;
  }

  catchUp(signal: AbortSignal | undefined): Promise<void> {
    this.model.$disk.markUnwatchedSourcesDirty();
    return this.model.$disk.catchUp(signal);
  }

  advanceListing(): boolean {
    this.model.$disk.advanceListing();
    return this.isListed;
  }

  findImport(importer: WorkspaceFile, item: ImportSpec, open: ReadonlyMap<string, FileBody>): ImportMatch | undefined {
    const finder = this.#finderFor(open);
    const match = finder.find(importer, item);
    if (!this.owner?.$suppliesFiles || !match || match.file || match.rivals) return match;
    return { file: finder.findSupplied(importer, item, this.owner) };
  }

  findImportFromLinks(importer: WorkspaceFile, item: ImportSpec, open: ReadonlyMap<string, FileBody>): WorkspaceFile[] {
    return this.#finderFor(open).findFromLinks(importer, item);
  }

  neighboursOf(file: WorkspaceFile): (other: SourceFile) => boolean {
    const keys = new Set(projectsSeenFrom(file).map(({ key }) => key));
    return (other) => {
      const { project } = other as WorkspaceFile;
      return keys.has(project.key) || (project.$isPlaceholder && file.project.$isPlaceholder);
    };
  }

  isInLibrary(file: WorkspaceFile): boolean {
    return file.$isInLibrary;
  }

  isField({ kind }: BodyView): boolean {
    return languageOf(this.model).kinds[kind] === 'Field';
  }

  readUnlisted(file: WorkspaceFile): FileBody {
    return file.$unlistedBody();
  }

  projectOf({ project }: WorkspaceFile): string {
    return project.key;
  }

  whyNotEditable(file: WorkspaceFile): Obstacle | undefined {
    const { path, location } = file;
    if (this.model.$disk.tree.roots.isInLibrary(location)) {
      const remedy = `Rename it in that library's source. If you have listed a folder of your own under "libraries", move it to "requires" or "sourceRoots"`;
      return { cause: `${path} is part of a library`, remedy };
    }
    if ([path, location].some((each) => this.#isInstalled(each)))
      return { cause: `${path} is part of a package in node_modules`, remedy: "Rename it in that package's source" };
    return isWriteProtected(path) ? { cause: `${path} is read-only`, remedy: 'Make it writable first' } : undefined;
  }

  isOutsideProjects({ project, path }: WorkspaceFile): boolean {
    return project.$isPlaceholder && isAbsolute(path);
  }

  findIgnoredFiles(): Steps<WorkspaceFile[]> {
    const { $disk, $language } = this.model;
    const { roots } = $disk.tree;
    const isOfProject = (folder: string): boolean => !roots.get(folder) && !roots.isInLibrary(folder);
    return this.#unlisted(Array.from(roots.values(), ({ path }) => sourcesOnDisk($language, path, isOfProject)));
  }

  findFilesOutsideRoots(): Steps<WorkspaceFile[]> {
    return this.#unlisted(
      this.model.$disk.tree.listing.foldersAboveRoots.map((folder) => folder.sourcesOutsideRoots()),
    );
  }

  listedFilesExcept(locations: ReadonlySet<string>): WorkspaceFile[] {
    const { listing, links } = this.model.$disk.tree;
    return listing.sources
      .filter((path) => !locations.has(links.resolve(path)))
      .map((path) => this.model.$fileInTree(path));
  }

  findPartialFolder(): Obstacle | undefined {
    const [folder] = this.model.$disk.tree.listing.partialFolders;
    return folder === undefined ? undefined : this.#unreadable(`not all files in ${folder} can be listed`);
  }

  *searchUnparsed(
    { path }: WorkspaceFile,
    findName: (text: string) => string | undefined,
  ): Steps<Obstacle | undefined> {
    try {
      const name = yield* searchBytes(path, findName);
      if (name === undefined) return undefined;
      return this.#unreadable(`${path} contains ${quote(name)}, but is too large or binary, and so is not parsed`);
    } catch (error) {
      return this.#unreadable(`${path} cannot be read (${reasonFor(error)})`);
    }
  }

  #finderFor(open: ReadonlyMap<string, FileBody>): ImportFinder {
    return getOrCreate(this.#finders, open, () => new ImportFinder(this.model, open, this.origin, this.unwatchedPaths));
  }

  /** Each walk yields the source files of one folder after another. */
  *#unlisted(walks: readonly Iterable<readonly string[]>[]): Steps<WorkspaceFile[]> {
    const files: WorkspaceFile[] = [];
    for (const walk of walks) {
      for (const paths of walk) {
        for (const file of paths.map((path) => this.model.$fileInTree(path)))
          if (!file.isStored() && !file.$isInLibrary) files.push(file);
        yield;
      }
    }
    return files;
  }

  #unreadable(cause: string): Obstacle {
    return { cause, remedy: `Make it readable, or list it under "exclude" in ${this.configName}` };
  }

  /** A workspace folder that itself lies in node_modules was opened on purpose, so only the path below it counts. */
  #isInstalled(path: string): boolean {
    const folders = [...this.model.$disk.tree.roots.values()].filter((root) => root.isWorkspaceFolder);
    const top = innermost(folders, path, (root) => root.path)?.path ?? '';
    return path.slice(top.length).split(sep).includes('node_modules');
  }
}
