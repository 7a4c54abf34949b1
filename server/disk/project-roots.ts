import { join, relative, sep } from 'node:path';
import { compareText } from '../../shared/collections.js';
import { attempt, type ModelError } from '../../shared/errors.js';
import type { ConfigFile } from './config-file.js';
import { findBadReferences } from './project-references.js';
import { findOuterFolders, type OuterFolder } from './ignore-rules.js';
import { innermost, realPath } from './paths.js';
import { DEFAULT_CONFIG, type ProjectConfig, readProjectConfig } from './project-config.js';
import { folderIdentity } from './stamp.js';

/** A project's folder, as it was found on disk. */
export interface ProjectRoot {
  readonly name: string;
  /** The real path. */
  readonly path: string;
  /** The path as it was given, perhaps through a link. */
  readonly givenPath: string;
  /** False for a project that is here only because another requires it. */
  readonly isWorkspaceFolder: boolean;
  /** The given path of the innermost workspace folder that is or holds this project. */
  readonly workspaceFolder: string | undefined;
  /** Undefined while the folder is missing. */
  readonly identity: string | undefined;
  readonly config: ProjectConfig;
  readonly outerFolders: readonly OuterFolder[];
  /** The real paths of the required projects. */
  readonly requires: readonly string[];
}

export type ProjectRoots = ReadonlyMap<string, ProjectRoot>;

/** A failure to read a project's `foo.json`, or something wrong in it. */
export interface ProjectMistake {
  readonly root: ProjectRoot;
  readonly error: ModelError;
}

/** The workspace folders and all that they require, by real path. A broken `foo.json` keeps its `previous` settings. */
export function findProjectRoots(
  folders: readonly string[],
  previous: ProjectRoots,
): { roots: ProjectRoots; mistakes: ProjectMistake[] } {
  const found = new Map<string, Omit<ProjectRoot, 'name'>>();
  const files = new Map<string, ConfigFile | undefined>();
  const failures = new Map<string, ModelError>();
  const queue = [...folders];
  for (const [index, spelling] of queue.entries()) {
    const path = realPath(spelling);
    if (found.has(path)) continue;
    const read = attempt(
      () => readProjectConfig(path),
      (failure) => failures.set(path, failure),
    );
    files.set(path, read?.file);
    const config = read?.config ?? previous.get(path)?.config ?? DEFAULT_CONFIG;
    const isWorkspaceFolder = index < folders.length;
    const outer = innermost(
      [...found.values()].filter((root) => root.isWorkspaceFolder),
      path,
      (root) => root.path,
    );
    found.set(path, {
      path,
      givenPath: isWorkspaceFolder || !outer ? spelling : join(outer.givenPath, relative(outer.path, path)),
      isWorkspaceFolder,
      workspaceFolder: isWorkspaceFolder ? spelling : outer?.givenPath,
      identity: folderIdentity(path),
      config,
      outerFolders: findOuterFolders(path),
      requires: [...new Set(config.requires.map(realPath))],
    });
    queue.push(...config.requires);
  }
  const paths = [...found.keys()];
  const named = Array.from(found.values(), (root) => ({ ...root, name: uniqueName(root.path, paths) }));
  const roots = new Map(named.sort((a, b) => compareText(a.name, b.name)).map((root) => [root.path, root]));
  const unread = Array.from(failures, ([path, error]) => ({ root: roots.get(path) as ProjectRoot, error }));
  return { roots, mistakes: [...unread, ...findBadReferences(roots, files)] };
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
