import { join, relative, resolve, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { appendAt, compareText } from '../../../shared/collections.js';
import { attempt, type ErrorHandler, type ModelError } from '../../../shared/errors.js';
import { Threshold } from '../../../shared/threshold.js';
import type { LanguageFiles } from '../files/file-names.js';
import { foldersUpFrom, innermost, isWithin, realPath } from '../files/paths.js';
import { folderIdentity } from '../files/stamp.js';
import { findOuterFolders, type OuterFolder } from '../ignore/ignore-rules.js';
import type { ConfigFile } from './config-file.js';
import type { ProjectOptions } from './options.js';
import { DEFAULT_CONFIG, inheritedOptions, type ProjectConfig, readProjectConfig } from './project-config.js';
import { findMistakes } from './project-references.js';

/** Up to this many projects, comparing a path with each is faster than looking up each folder of the path. */
const FEW_PROJECTS = new Threshold(4, { low: 0 });

/** What was read from the disk about a project. */
interface ProjectFacts {
  /** The real path. */
  readonly path: string;
  /** This is undefined while the folder is missing. */
  readonly identity: string | undefined;
  readonly config: ProjectConfig;
  /** A project without a configuration file inherits these from the nearest one above it. */
  readonly inheritedOptions: Partial<ProjectOptions>;
  readonly outerFolders: readonly OuterFolder[];
  /** The real paths of the required projects. */
  readonly requires: readonly string[];
  /** The real paths of the libraries that the configuration file names. */
  readonly libraries: readonly string[];
}

/** A project's folder, as it was found on disk. */
export interface ProjectRoot extends ProjectFacts {
  readonly name: string;
  /** The path as it was given, perhaps through a link. */
  readonly givenPath: string;
  readonly isWorkspaceFolder: boolean;
  /** The given path of the innermost workspace folder that is or holds this project. */
  readonly workspaceFolder: string | undefined;
}

/** A failure to read a project's configuration file, or something wrong in it. */
export interface ProjectMistake {
  readonly root: ProjectRoot;
  readonly error: ModelError;
}

export interface LoadedProject {
  readonly facts: ProjectFacts;
  readonly file: ConfigFile | undefined;
  readonly failure: ModelError | undefined;
}

/**
 * Holds the projects. The declared ones are the workspace folders and what those require, and are known at once. The
 * scan adds the nested ones, which are subfolders with a configuration file, and `load` adds what they require.
 */
export class ProjectRoots {
  /** Runs when `mistakes` changes. No delta reports that, since a broken file leaves its project as it was. */
  onMistakesChange: (() => void) | undefined;
  /** Whether the scan has found a change that requires another `load`. */
  isOutdated = false;
  mistakes: readonly ProjectMistake[] = [];
  /** The real paths of the libraries that the language's definition names. */
  readonly languageLibraries: readonly string[];
  #libraries = new Set<string>();
  #byPath = new Map<string, ProjectRoot>();
  /** Entries are never removed, so that the handle of a project that is gone still has its path. */
  readonly #pathsByName = new Map<string, string>();
  #declared: readonly ProjectRoot[] = [];
  #declaredPaths = new Set<string>();
  #required = new Set<string>();
  /** The paths of the nested projects, keyed by the `DiskFolder` that found each. */
  readonly #nested = new Map<object, string>();
  #loaded = new Map<string, LoadedProject>();
  /** The nested projects that have not changed since they were read. They are watched, so `load` skips them. */
  readonly #upToDate = new Set<string>();

  constructor(
    private readonly language: LanguageFiles,
    private readonly onError: ErrorHandler,
    private readonly followsNestedRequirements: boolean,
  ) {
    this.languageLibraries = language.libraries?.map(realPath) ?? [];
  }

  /** Returns the declared projects, sorted by name, and then the others. */
  values(): Iterable<ProjectRoot> {
    return this.#byPath.values();
  }

  get(realPath: string): ProjectRoot | undefined {
    return this.#byPath.get(realPath);
  }

  /** The innermost project that is or holds a path. */
  containing(path: string): ProjectRoot | undefined {
    if (this.#byPath.size <= FEW_PROJECTS.value) return innermost(this.values(), path, (root) => root.path);
    return this.#byPath.get(foldersUpFrom(path).find((folder) => this.#byPath.has(folder)) ?? '');
  }

  /** Whether a real path lies in a library, and not in a project that is or lies inside that library. */
  isInLibrary(path: string): boolean {
    if (this.#libraries.size === 0) return false;
    const top = foldersUpFrom(path).find((folder) => this.#byPath.has(folder) || this.#libraries.has(folder));
    return top !== undefined && !this.#byPath.has(top);
  }

  /** The libraries in which a library's file finds its imports: those of the first project that uses the file. */
  librariesBeside(path: string): string[] {
    const user = [...this.values()].find(({ libraries }) => libraries.some((library) => isWithin(path, library)));
    return [...(user?.libraries ?? []), ...this.languageLibraries];
  }

  named(name: string): ProjectRoot | undefined {
    const root = this.#byPath.get(this.#pathsByName.get(name) ?? '');
    return root?.name === name ? root : undefined;
  }

  /** Returns the path that the project of this name has or last had, or else the path of a nested one of this name. */
  lastPathOf(name: string): string | undefined {
    return this.#pathsByName.get(name) ?? this.nestedPathOf(name);
  }

  /** Returns the path that a nested project of this name would have, whether or not it exists. */
  nestedPathOf(name: string): string | undefined {
    const anchor = this.#declared
      .filter((root) => `${name}/`.startsWith(`${root.name}/`))
      .sort((a, b) => b.name.length - a.name.length)[0];
    return anchor && resolve(anchor.path, name.slice(anchor.name.length + 1));
  }

  isDeclared(path: string): boolean {
    return this.#declaredPaths.has(path);
  }

  isNested(path: string): boolean {
    return !this.isDeclared(path) && [...this.#nested.values()].includes(path);
  }

  isRequired(path: string): boolean {
    return this.#required.has(path);
  }

  /** Notes that the scan has found a configuration file in a folder, for the first time or again. */
  addNested(folder: object, path: string): void {
    this.#nested.set(folder, path);
    if (this.#byPath.has(path)) {
      this.#upToDate.delete(path);
      this.isOutdated = true;
      return;
    }
    const project = this.#read(path);
    const root = this.#toDiscoveredRoot(project.facts);
    this.#loaded.set(path, project);
    this.#upToDate.add(path);
    this.#byPath.set(path, root);
    this.#pathsByName.set(root.name, path);
    for (const library of root.libraries) this.#libraries.add(library);
    this.isOutdated ||= this.followsNestedRequirements && root.requires.length > 0;
    const mistakes = findMistakes(new Map([[path, root]]), this.#loaded);
    if (mistakes.length > 0) this.#report([...this.mistakes, ...mistakes]);
  }

  removeNested(folder: object): void {
    const path = this.#nested.get(folder);
    if (path === undefined) return;
    this.#nested.delete(folder);
    this.#upToDate.delete(path);
    this.isOutdated = true;
  }

  load(workspaceFolders: readonly string[]): void {
    this.isOutdated = false;
    const loaded = new Map<string, LoadedProject>();
    this.#declared = this.#findDeclared(workspaceFolders, loaded);
    this.#declaredPaths = new Set(this.#declared.map(({ path }) => path));
    const roots = [...this.#declared, ...this.#findDiscovered(loaded)];
    this.#loaded = loaded;
    this.#byPath = new Map(roots.map((root) => [root.path, root]));
    this.#libraries = new Set([...this.languageLibraries, ...roots.flatMap(({ libraries }) => libraries)]);
    for (const { name, path } of roots) this.#pathsByName.set(name, path);
    this.#report(findMistakes(this.#byPath, loaded));
  }

  #findDeclared(workspaceFolders: readonly string[], loaded: Map<string, LoadedProject>): ProjectRoot[] {
    const found: Omit<ProjectRoot, 'name'>[] = [];
    const queue = [...workspaceFolders];
    for (const [index, givenPath] of queue.entries()) {
      const path = realPath(givenPath);
      if (loaded.has(path)) continue;
      const project = this.#read(path);
      loaded.set(path, project);
      const asWorkspaceFolder = { givenPath, isWorkspaceFolder: true, workspaceFolder: givenPath };
      const location = index < workspaceFolders.length ? asWorkspaceFolder : locateInWorkspace(found, path, givenPath);
      found.push({ ...project.facts, ...location });
      queue.push(...project.facts.config.requires);
    }
    const names = uniqueNames([...loaded.keys()]);
    return found.map((root) => ({ ...root, name: names.get(root.path) as string })).sort(byName);
  }

  #findDiscovered(loaded: Map<string, LoadedProject>): ProjectRoot[] {
    const found: ProjectRoot[] = [];
    const faulty = new Set(this.mistakes.map(({ root }) => root.path));
    const queue = new Set(this.#nested.values());
    const watched = new Set(queue);
    this.#required = new Set();
    for (const path of queue) {
      if (loaded.has(path)) continue;
      const project = (this.#upToDate.has(path) && !faulty.has(path) && this.#loaded.get(path)) || this.#read(path);
      loaded.set(path, project);
      if (watched.has(path)) this.#upToDate.add(path);
      found.push(this.#toDiscoveredRoot(project.facts));
      for (const required of this.followsNestedRequirements ? project.facts.requires : []) {
        queue.add(required);
        this.#required.add(required);
      }
    }
    return found.sort(byName);
  }

  #toDiscoveredRoot(facts: ProjectFacts): ProjectRoot {
    const { path } = facts;
    return { ...facts, ...locateInWorkspace(this.#declared, path, path), name: this.#nestedName(path) };
  }

  /**
   * Names a project that only the scan finds by its path from a declared project, such as `shop/packages/cart`. The
   * name does not depend on what else the scan finds, and it changes no other project's name.
   */
  #nestedName(path: string): string {
    const anchor = innermost(this.#declared, path, (root) => root.path) ?? this.#declared[0];
    const name = anchor && `${anchor.name}/${relative(anchor.path, path).replaceAll(sep, '/')}`;
    // If another project's name is a prefix of this one, it would resolve to the wrong path, so use the full path.
    return name !== undefined && this.nestedPathOf(name) === path ? name : `${path.replaceAll(sep, '/')}/`;
  }

  /** If the configuration file is broken, the project keeps its last valid settings. */
  #read(path: string): LoadedProject {
    let failure: ModelError | undefined;
    const read = attempt(
      () => readProjectConfig(this.language, path),
      (error) => (failure = error),
    );
    const config = read?.config ?? this.get(path)?.config ?? DEFAULT_CONFIG;
    const facts = {
      path,
      identity: folderIdentity(path),
      config,
      inheritedOptions: read && !read.file ? inheritedOptions(this.language, path) : {},
      outerFolders: findOuterFolders(path),
      requires: [...new Set(config.requires.map(realPath))],
      libraries: config.libraries.map(realPath),
    };
    return { facts, file: read?.file, failure };
  }

  /** A mistake is reported when it appears, and not again while it lasts. */
  #report(mistakes: readonly ProjectMistake[]): void {
    const known = this.mistakes;
    this.mistakes = mistakes;
    const messages = new Set(known.map(({ error }) => error.message));
    for (const { error } of mistakes) if (!messages.has(error.message)) this.onError(error);
    if (!isDeepStrictEqual(known, mistakes)) this.onMistakesChange?.();
  }
}

export function sourceRootPaths({ path, config }: ProjectRoot): string[] {
  return config.sourceRoots.map((folder) => join(path, folder));
}

function byName(a: ProjectRoot, b: ProjectRoot): number {
  return compareText(a.name, b.name);
}

/** Locates a nested or required project. Inside a workspace folder, its given path starts with that folder's. */
function locateInWorkspace(
  roots: readonly Omit<ProjectRoot, 'name'>[],
  path: string,
  fallbackPath: string,
): Pick<ProjectRoot, 'givenPath' | 'isWorkspaceFolder' | 'workspaceFolder'> {
  const folders = roots.filter((root) => root.isWorkspaceFolder);
  const outer = innermost(folders, path, (root) => root.path);
  const givenPath = outer ? join(outer.givenPath, relative(outer.path, path)) : fallbackPath;
  return { givenPath, isWorkspaceFolder: false, workspaceFolder: outer?.givenPath };
}

/** Names each folder by its own name, preceded by as many parent names as it takes to be unique. */
function uniqueNames(paths: readonly string[]): Map<string, string> {
  const names = new Map<string, string>();
  for (let count = 1, rest = paths; rest.length > 0; count++) {
    const byTail = new Map<string, string[]>();
    for (const path of rest) appendAt(byTail, path.split(sep).slice(-count).join('/'), path);
    for (const [tail, [path = '', other]] of byTail) if (other === undefined) names.set(path, tail || '/');
    rest = rest.filter((path) => !names.has(path));
  }
  return names;
}
