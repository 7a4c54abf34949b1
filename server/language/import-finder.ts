import { dirname, isAbsolute, join, normalize, resolve, sep } from 'node:path';
import { getOrCreate } from '../../shared/collections.js';
import type { FileBody } from '../../shared/model/file-body.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { ImportMatch } from '../../shared/references/layout.js';
import type { ImportSpec } from '../../shared/references/reference-info.js';
import { distinctFiles } from '../../shared/references/uses.js';
import type { Steps } from '../../shared/time-slices.js';
import type { Project } from '../workspace/containers.js';
import type { WorkspaceFile } from '../workspace/file.js';
import { isSourceName } from '../workspace/files/file-names.js';
import { foldersUpFrom, isWithin } from '../workspace/files/paths.js';
import { statIfPresent } from '../workspace/files/stamp.js';
import type { WorkspaceModel } from '../workspace/model.js';
import { sourceRootPaths } from '../workspace/projects/project-roots.js';
import { sourcesOnDisk } from '../workspace/scan/source-files.js';

const NO_MATCH: ImportMatch = { file: undefined };
/** Completion looks no further than this in a library, which may be all of `/usr/include`. */
const MAX_UNLISTED_FOLDERS = 2000;

/** Where the imports of the files in one folder are sought. */
interface SearchPath {
  readonly ownFolder: string | undefined;
  readonly sourceRoots: readonly string[];
  /** These are the source roots, and the importing file's folder and those above it, in the order they are tried. */
  readonly folders: readonly string[];
  /** Whether the project sets `sourceRoots`. Their order then decides between files, and no root is inferred. */
  readonly isStrict: boolean;
  readonly libraries: readonly string[];
  /** For a document outside all projects, this is the real path of the folder in which it may read files. */
  readonly looseFolder?: string | undefined;
}

/**
 * Finds the file that an import names. All candidates pass through `#fileAt`, which accepts only a listed file, an open
 * document, a file in a library, or one in the folder of a document without a project. So no import leads elsewhere.
 */
export class ImportFinder {
  readonly #searchPaths = new Map<string, SearchPath>();
  readonly #filesByEnding = new Map<string, WorkspaceFile[]>();

  constructor(
    private readonly model: WorkspaceModel,
    private readonly open: ReadonlyMap<string, FileBody>,
    private readonly origin: WorkspaceFile | undefined,
    /** The finder adds the paths at which it looks outside the listing. */
    private readonly unwatchedPaths: Set<string>,
  ) {}

  /** Returns undefined if the answer depends on folders that are not listed yet. */
  find(importer: WorkspaceFile, item: ImportSpec): ImportMatch | undefined {
    const { path } = item;
    if (isAbsolute(path)) return NO_MATCH;
    // The listing may still find projects, and those that are required have source roots.
    const { isListed, tree } = this.model.$disk;
    if (!isListed && tree.roots.isOutdated) return undefined;
    const search = this.#searchPathOf(importer);
    const near = this.#filesNear(search, item);
    if (near[0]) return { file: near[0], rivals: near.length > 1 ? near : undefined };
    if (!isListed) return undefined;
    if (isRelative(path)) return NO_MATCH;

    const infers = !search.isStrict && search.looseFolder === undefined;
    const far = infers ? getOrCreate(this.#filesByEnding, path, () => this.#filesEndingWith(path)) : [];
    if (far.length === 1) return this.#inferred(far[0] as WorkspaceFile, path);
    return { file: this.#filesIn(search.libraries, path, search)[0], rivals: far.length > 1 ? far : undefined };
  }

  /** Asks an owner's `findSource` for the file at each path in the projects that the import could mean. */
  findSupplied(
    importer: WorkspaceFile,
    { path, beside }: ImportSpec,
    owner: WorkingCopyOwner,
  ): WorkspaceFile | undefined {
    if (isAbsolute(path)) return undefined;
    const { ownFolder, folders } = this.#searchPathOf(importer);
    for (const folder of new Set(isRelative(path) ? [ownFolder] : [beside ? ownFolder : undefined, ...folders])) {
      const file = folder === undefined ? undefined : this.model.$fileInTree(join(folder, path));
      const resolved = file && !file.project.$isPlaceholder ? owner.resolve(file) : undefined;
      if (resolved?.owner) return resolved as WorkspaceFile;
    }
    return undefined;
  }

  /** The files that an import fits if the importing file is reached through a link that the scan does not follow. */
  findFromLinks({ location }: WorkspaceFile, item: ImportSpec): WorkspaceFile[] {
    const paths = this.model.$disk.tree.listing.otherPathsTo(location);
    return paths.flatMap((path) => this.#filesNear(this.#searchPathOf(this.model.$fileInTree(path)), item));
  }

  /**
   * The files, and the folders with a `/` at their end, that an import can find in the folder at `item.path`. Of the
   * roots that may be inferred, only those of the file's `other` imports count, or every name would be offered.
   */
  *pathsIn(importer: WorkspaceFile, item: ImportSpec, others: readonly ImportSpec[]): Steps<string[]> {
    const { ownFolder, folders, libraries, looseFolder } = this.#searchPathOf(importer);
    const { listing, roots } = this.model.$disk.tree;
    const inferred = others.flatMap((other) => {
      const { file, isInferred } = this.find(importer, other) ?? NO_MATCH;
      return file && isInferred ? rootOf(file as WorkspaceFile, other.path) : [];
    });
    const bases = [ownFolder ?? [], isRelative(item.path) ? [] : [...folders, ...inferred, ...libraries]].flat();
    const found = new Set<string>();
    for (const folder of new Set(bases.map((base) => resolve(base, item.path)))) {
      const prefix = join(folder, sep);
      const isUnlisted = roots.isInLibrary(folder) || (looseFolder !== undefined && isWithin(folder, looseFolder));
      let count = 0;
      const enters = (): boolean => count++ < MAX_UNLISTED_FOLDERS;
      for (const paths of isUnlisted ? sourcesOnDisk(this.model.$language, folder, enters) : [listing.sources]) {
        for (const path of paths.filter((each) => each.startsWith(prefix) && each !== importer.path)) {
          const rest = path.slice(prefix.length).replaceAll(sep, '/');
          const name = rest.replace(/\/.*/s, '/');
          if (!found.has(name) && this.find(importer, { ...item, path: item.path + rest })?.file) found.add(name);
        }
        yield;
      }
    }
    return [...found].sort();
  }

  #searchPathOf(importer: WorkspaceFile): SearchPath {
    return getOrCreate(this.#searchPaths, importer.parent.key, () => searchPathOf(importer, this.origin));
  }

  /** Tries the importing file's folder, the source roots and the folders above. Several results fit equally well. */
  #filesNear(search: SearchPath, { path, beside }: ImportSpec): WorkspaceFile[] {
    const besideFiles = isRelative(path) || beside ? this.#filesIn([search.ownFolder], path, search) : [];
    if (besideFiles[0] || isRelative(path)) return besideFiles;
    const [decided] = search.isStrict ? this.#filesIn(search.sourceRoots, path, search) : [];
    return decided ? [decided] : distinctFiles(this.#filesIn(search.folders, path, search));
  }

  #filesIn(folders: readonly (string | undefined)[], path: string, { looseFolder }: SearchPath): WorkspaceFile[] {
    return folders.flatMap((folder) => (folder && this.#fileAt(join(folder, path), looseFolder)) || []);
  }

  #fileAt(path: string, looseFolder: string | undefined): WorkspaceFile | undefined {
    const { model } = this;
    const { roots, links } = model.$disk.tree;
    const isKnown = (file: WorkspaceFile): boolean =>
      file.isStored() || (this.open.size > 0 && this.open.has(file.location));
    const isUnlistedSource = (real: string): boolean =>
      roots.isInLibrary(real) || (looseFolder !== undefined && isWithin(real, looseFolder) && !roots.containing(real));
    const listed = model.$fileInTree(path);
    if (isKnown(listed)) return listed;
    // The scan does not follow a link to a file that it lists under another path, but an import does.
    if (!links.isAnyOn(path) && !isUnlistedSource(path)) return undefined;
    this.unwatchedPaths.add(path);
    if (!statIfPresent(path)?.isFile()) return undefined;
    const file = model.fileAt(path);
    return isKnown(file) || (isSourceName(model.$language, path) && isUnlistedSource(file.location)) ? file : undefined;
  }

  /** An open document that no project lists, such as a new or an ignored one, is no rival to a file that is listed. */
  #filesEndingWith(path: string): WorkspaceFile[] {
    const { model } = this;
    const { tree } = model.$disk;
    const ending = normalize(path);
    const isOpenMatch = (location: string): boolean =>
      location.endsWith(sep + ending) &&
      tree.roots.containing(location) !== undefined &&
      !tree.roots.isInLibrary(location);
    const listed = tree.listing.sourcesEndingWith(ending);
    const paths = listed.length > 0 ? listed : [...this.open.keys()].filter(isOpenMatch).sort();
    return paths.map((each) => model.$fileInTree(each));
  }

  #inferred(file: WorkspaceFile, path: string): ImportMatch {
    this.model.$noteInferredRoot(rootOf(file, path));
    return { file, isInferred: true };
  }
}

function rootOf(file: WorkspaceFile, importPath: string): string {
  return join(file.path, ...normalize(importPath).split(sep).fill('..'));
}

function isRelative(path: string): boolean {
  return /^\.\.?\//.test(path);
}

function searchPathOf(importer: WorkspaceFile, origin: WorkspaceFile | undefined): SearchPath {
  const { project, path, location, model } = importer;
  const { roots } = model.$disk.tree;
  const ownFolder = isAbsolute(path) ? dirname(path) : undefined;
  if (importer.$isInLibrary) {
    // A library's files import only each other.
    return { ownFolder, sourceRoots: [], folders: [], isStrict: true, libraries: roots.librariesBeside(location) };
  }
  const seen = projectsSeenFrom(importer).flatMap(({ $root: root }) => root ?? []);
  const sourceRoots = seen.flatMap(sourceRootPaths);
  const isStrict = ownProjectsOf(importer).some(({ $root: root }) => root?.config.hasSourceRoots);
  const libraries = [...seen.flatMap((root) => root.libraries), ...roots.languageLibraries];
  const foldersUpTo = (top: string): string[] =>
    foldersUpFrom(ownFolder ?? '').filter((folder) => isWithin(folder, top));
  if (!project.$isPlaceholder || ownFolder === undefined) {
    const folders = [...new Set([...sourceRoots, ...foldersUpTo(project.path)])];
    return { ownFolder, sourceRoots, folders, isStrict, libraries };
  }
  // The folder of the document that the request is about serves as the project of the files below it.
  const isBelowOrigin = origin?.project.$isPlaceholder && isWithin(path, dirname(origin.path));
  const looseFolder = isBelowOrigin ? dirname(origin.path) : ownFolder;
  const folders = [...foldersUpTo(looseFolder), ...sourceRoots];
  return { ownFolder, sourceRoots: folders, folders, isStrict, libraries, looseFolder };
}

/** A file's project and those that it requires. */
export function projectsSeenFrom(file: WorkspaceFile): Project[] {
  return ownProjectsOf(file).flatMap((project) => project.withRequiredProjects());
}

/** A text that lies in no project, such as an untitled document, belongs to all workspace folders. */
function ownProjectsOf({ project, model }: WorkspaceFile): Project[] {
  return project.$isPlaceholder ? model.$workspaceProjects : [project];
}
