import { join, sep } from 'node:path';
import { compareText } from '../../shared/collections.js';
import { attempt, ModelError } from '../../shared/errors.js';
import { findOuterFolders, type OuterFolder } from './ignore-rules.js';
import { childPath, realPath } from './paths.js';
import { CONFIG_NAME, DEFAULT_CONFIG, type ProjectConfig, readProjectConfig } from './project-config.js';
import { folderIdentity, isFolder } from './stamp.js';

/** A project's folder, as it was found on disk. */
export interface ProjectRoot {
  readonly name: string;
  /** The real path. */
  readonly path: string;
  /** The path as it was given, perhaps through a link. */
  readonly givenPath: string;
  /** False for a project that is here only because another requires it. */
  readonly isWorkspaceFolder: boolean;
  /** Undefined while the folder is missing. */
  readonly identity: string | undefined;
  readonly config: ProjectConfig;
  readonly outerFolders: readonly OuterFolder[];
  /** The real paths of the required projects. */
  readonly requires: readonly string[];
}

export type ProjectRoots = ReadonlyMap<string, ProjectRoot>;

/** The workspace folders and all that they require, by real path. A broken `foo.json` keeps its `previous` settings. */
export function findProjectRoots(
  folders: readonly string[],
  previous: ProjectRoots,
): { roots: ProjectRoots; mistakes: ModelError[] } {
  const found = new Map<string, Omit<ProjectRoot, 'name'>>();
  const mistakes: ModelError[] = [];
  const queue = [...folders];
  for (const [index, givenPath] of queue.entries()) {
    const path = realPath(givenPath);
    if (found.has(path)) continue;
    const read = attempt(
      () => readProjectConfig(path),
      (mistake) => mistakes.push(mistake),
    );
    const config = read ?? previous.get(path)?.config ?? DEFAULT_CONFIG;
    const isWorkspaceFolder = index < folders.length;
    const requires = [...new Set(config.requires.map(realPath))];
    found.set(path, {
      path,
      givenPath,
      isWorkspaceFolder,
      identity: folderIdentity(path),
      config,
      outerFolders: findOuterFolders(path),
      requires,
    });
    queue.push(...config.requires);
  }
  const paths = [...found.keys()];
  const named = Array.from(found.values(), (root) => ({ ...root, name: uniqueName(root.path, paths) }));
  const roots = new Map(named.sort((a, b) => compareText(a.name, b.name)).map((root) => [root.path, root]));
  return { roots, mistakes: [...mistakes, ...findMissingFolders(roots), ...findCycles(roots)] };
}

export function sourceRootPaths({ path, config }: ProjectRoot): string[] {
  return config.sourceRoots.map((folder) => join(path, folder));
}

/** The folder's name, with as many of its parents' as tell it from the others. */
function uniqueName(path: string, all: readonly string[]): string {
  const tail = (of: string, count: number): string => of.split(sep).slice(-count).join('/');
  let count = 1;
  while (all.some((other) => other !== path && tail(other, count) === tail(path, count))) count++;
  return tail(path, count) || '/';
}

function* findMissingFolders(roots: ProjectRoots): Generator<ModelError> {
  for (const root of roots.values()) {
    const sourceRoots = sourceRootPaths(root).filter((path) => path !== root.path);
    for (const [key, paths] of Object.entries({ sourceRoots, requires: root.requires })) {
      for (const path of paths.filter((each) => !isFolder(each))) {
        yield new ModelError(
          'ELEMENT_DOES_NOT_EXIST',
          `${configOf(root)}: "${key}" names ${path}, which is not a folder`,
        );
      }
    }
  }
}

function findCycles(roots: ProjectRoots): ModelError[] {
  const cycles: ModelError[] = [];
  const finished = new Set<ProjectRoot>();
  const visit = (root: ProjectRoot | undefined, trail: readonly ProjectRoot[]): void => {
    if (!root || finished.has(root)) return;
    if (trail.includes(root)) {
      const names = [...trail.slice(trail.indexOf(root)), root].map(({ name }) => name).join(' -> ');
      cycles.push(new ModelError('REQUIREMENT_CYCLE', `${configOf(root)}: "requires" forms a cycle: ${names}`));
      return;
    }
    for (const path of root.requires) visit(roots.get(path), [...trail, root]);
    finished.add(root);
  };
  for (const root of roots.values()) visit(root, []);
  return cycles;
}

function configOf(root: ProjectRoot): string {
  return childPath(root.path, CONFIG_NAME);
}
