import { dirname } from 'node:path';
import { attempt } from '../../shared/errors.js';
import { childPath, isFooName, isWithin, realPath } from '../workspace/disk/paths.js';
import { CONFIG_NAME } from '../workspace/disk/project-config.js';
import { isFolder } from '../workspace/disk/stamp.js';
import type { FooModel } from '../workspace/model.js';
import { examine, STANDARD_INPUT } from './arguments.js';
import { openProjects } from './projects.js';

/** The flags for callers that name files without looking at them, as a commit hook does. */
export interface SelectionOptions {
  readonly forceExclude?: boolean;
  readonly ignoreUnknown?: boolean;
}

/** The named paths without those that the flags skip. */
export function selectPaths(paths: readonly string[], options: SelectionOptions, workingFolder = '.'): string[] {
  const named = paths.filter((path) => path !== STANDARD_INPUT);
  const skipped = new Set([
    ...(options.ignoreUnknown ? named.filter(isUnknown) : []),
    ...(options.forceExclude ? ignoredAmong(named, workingFolder) : []),
  ]);
  return paths.filter((path) => !skipped.has(path));
}

/** A source that is there but cannot be read is not unknown: skipping it would let a check pass unseen. */
function isUnknown(path: string): boolean {
  if (!isFooName(path)) return !isFolder(path);
  let isMissing = false;
  attempt(
    () => examine(path, true),
    ({ code }) => (isMissing = code === 'ELEMENT_DOES_NOT_EXIST'),
  );
  return isMissing;
}

function ignoredAmong(paths: readonly string[], workingFolder: string): string[] {
  const sources = paths.filter((path) => attempt(() => examine(path, false)));
  const working = realPath(workingFolder);
  const ownProjects = projectsAt(sources.map((path) => (isFolder(path) ? path : dirname(path))));
  // A path's own project may itself lie in an ignored folder, as a package in node_modules does.
  const workingProject = projectsAt([working]);
  return sources.filter(
    (path) => !ownProjects.contains(path) || (isWithin(realPath(path), working) && !workingProject.contains(path)),
  );
}

/** The projects that some folders lie in. Asking for the folders themselves would let in those that are ignored. */
function projectsAt(folders: readonly string[]): FooModel {
  const files = folders.map((folder) => childPath(folder, CONFIG_NAME));
  return openProjects([], files).model;
}
