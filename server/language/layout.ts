import { isAbsolute, sep } from 'node:path';
import { getOrCreate } from '../../shared/collections.js';
import type { FileBody } from '../../shared/model/file-body.js';
import type { SourceFile } from '../../shared/model/source-file.js';
import { Analysis, type AnalysisOptions } from '../../shared/references/analysis.js';
import type { ImportMatch, Layout, Obstacle } from '../../shared/references/layout.js';
import type { ImportSpec } from '../../shared/references/reference-info.js';
import type { Steps, Work } from '../../shared/time-slices.js';
import { quote } from '../../shared/wording.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import { reasonFor } from '../workspace/files/failures.js';
import { configNameOf } from '../workspace/files/names.js';
import { innermost } from '../workspace/files/paths.js';
import { searchBytes } from '../workspace/files/search-bytes.js';
import type { WorkspaceModel } from '../workspace/model.js';
import { sourcesOnDisk } from '../workspace/scan/source-files.js';
import { isWriteProtected } from '../workspace/write/write-bytes.js';
import { ImportFinder, projectsSeenFrom } from './import-finder.js';

/** Starts the analysis for one request. Call it before any `await`, so that later edits do not show. */
export function analyze(model: WorkspaceModel, options: AnalysisOptions = {}): Analysis {
  return new Analysis(model, new WorkspaceLayout(model), model.$language, options);
}

/** Like `analyze`, for a request about one version of one file. */
export function analyzeAt(body: WorkspaceFileBody, work: Work = {}): Analysis {
  const { model, owner } = body.element;
  return analyze(model, { ...work, owner, body });
}

/** Tells the neutral rules of lookup and rename about the projects and the disk. */
class WorkspaceLayout implements Layout {
  readonly #finders = new WeakMap<ReadonlyMap<string, FileBody>, ImportFinder>();

  constructor(private readonly model: WorkspaceModel) {}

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

  advanceListing(): void {
    this.model.$disk.advanceListing();
  }

  findImport(importer: WorkspaceFile, item: ImportSpec, open: ReadonlyMap<string, FileBody>): ImportMatch | undefined {
    return getOrCreate(this.#finders, open, () => new ImportFinder(this.model, open)).find(importer, item);
  }

  neighboursOf(file: WorkspaceFile): (other: SourceFile) => boolean {
    const keys = new Set(projectsSeenFrom(file).map(({ key }) => key));
    return (other) => {
      const { project } = other as WorkspaceFile;
      return keys.has(project.key) || (project.$isPlaceholder && file.project.$isPlaceholder);
    };
  }

  isInLibrary({ location }: WorkspaceFile): boolean {
    return this.model.$disk.tree.roots.isInLibrary(location);
  }

  readUnlisted(file: WorkspaceFile): FileBody {
    return file.$unlistedBody();
  }

  whyNotEditable(file: WorkspaceFile): Obstacle | undefined {
    const { path, location } = file;
    const remedy = 'Rename it in the project that this file comes from';
    if (this.isInLibrary(file)) return { cause: `${path} is part of a library`, remedy };
    if ([path, location].some((each) => this.#isInstalled(each)))
      return { cause: `${path} is part of a package in node_modules`, remedy };
    return isWriteProtected(path) ? { cause: `${path} is read-only`, remedy: 'Make it writable first' } : undefined;
  }

  isOutsideProjects({ project, path }: WorkspaceFile): boolean {
    return project.$isPlaceholder && isAbsolute(path);
  }

  *findIgnoredFiles(): Steps<WorkspaceFile[]> {
    const { model } = this;
    const { roots } = model.$disk.tree;
    const isOfProject = (folder: string): boolean => !roots.get(folder) && !roots.isInLibrary(folder);
    const ignored: WorkspaceFile[] = [];
    for (const { path } of [...roots.values()]) {
      for (const paths of sourcesOnDisk(model.$language, path, isOfProject)) {
        for (const file of paths.map((each) => model.$fileInTree(each))) if (!file.isStored()) ignored.push(file);
        yield;
      }
    }
    return ignored;
  }

  *findUnreadable(
    wasRead: (location: string) => boolean,
    findName: (text: string) => string | undefined,
  ): Steps<Obstacle | undefined> {
    const { listing, links } = this.model.$disk.tree;
    const exclude = `list it under "exclude" in ${this.configName}`;
    const [folder] = listing.partialFolders;
    if (folder !== undefined)
      return { cause: `not all files in ${folder} can be listed`, remedy: `Make it readable, or ${exclude}` };
    for (const path of [...listing.sourcesByName.values()].flat()) {
      if (wasRead(links.resolve(path))) continue;
      try {
        const name = yield* searchBytes(path, findName);
        if (name === undefined) continue;
        const cause = `${path} contains ${quote(name)}, but is too large or binary, and so is not parsed`;
        return { cause, remedy: `Mend that file, or ${exclude}` };
      } catch (error) {
        return { cause: `${path} cannot be read (${reasonFor(error)})`, remedy: `Make it readable, or ${exclude}` };
      }
    }
    return undefined;
  }

  /** A workspace folder that itself lies in node_modules was opened on purpose, so only the path below it counts. */
  #isInstalled(path: string): boolean {
    const folders = [...this.model.$disk.tree.roots.values()].filter((root) => root.isWorkspaceFolder);
    const top = innermost(folders, path, (root) => root.path)?.path ?? '';
    return path.slice(top.length).split(sep).includes('node_modules');
  }
}
