import { dirname } from 'node:path';
import { attempt } from '../../../shared/errors.js';
import type { Language } from '../../language/definition.js';
import { configNameOf, isSourceName } from '../../workspace/files/file-names.js';
import { childPath, isWithin, realPath } from '../../workspace/files/paths.js';
import { isFolder, statIfPresent } from '../../workspace/files/stamp.js';
import type { WorkspaceModel } from '../../workspace/model.js';
import type { ProjectMistake } from '../../workspace/projects/project-roots.js';
import { isCompanionFile } from '../../workspace/scan/source-files.js';
import { examine, isConfigPath, STANDARD_INPUT } from './arguments.js';
import { openProjects } from './projects.js';

/** The flags for callers that name files without looking at them, as a commit hook does. */
export interface SelectionOptions {
  readonly forceExclude?: boolean;
  readonly ignoreUnknown?: boolean;
  /** `check` sets this, and may then name configuration files. It is called before a configuration error is thrown. */
  readonly onMistakes?: (mistakes: readonly ProjectMistake[]) => void;
}

/** The named paths without those that the flags skip. */
export function selectPaths(
  language: Language,
  paths: readonly string[],
  options: SelectionOptions,
  workingFolder = '.',
): string[] {
  const { forceExclude, ignoreUnknown } = options;
  const named = paths.filter((path) => path !== STANDARD_INPUT);
  const ignored = new Set(forceExclude ? ignoredAmong(language, named, workingFolder) : []);
  return paths.filter((path) => {
    if (path === STANDARD_INPUT || !(forceExclude || ignoreUnknown)) return true;
    if (ignored.has(path) || (ignoreUnknown && isUnknown(language, path, options))) return false;
    return !isCompanionFile(path) || isFolder(path);
  });
}

/** An unreadable source does not count as unknown, because a check that skipped it would pass by mistake. */
function isUnknown(language: Language, path: string, { onMistakes }: SelectionOptions): boolean {
  if (!isSourceName(language, path) && !(onMistakes && isConfigPath(language, path))) return !isFolder(path);
  let isMissing = false;
  attempt(
    () => examine(language, path, true),
    ({ code }) => (isMissing = code === 'ELEMENT_DOES_NOT_EXIST'),
  );
  return isMissing;
}

function ignoredAmong(language: Language, paths: readonly string[], workingFolder: string): string[] {
  const sources = paths.filter((path) => attempt(() => examine(language, path, false)));
  const working = realPath(workingFolder);
  const folders = sources.map((path) => (isFolder(path) ? path : dirname(path)));
  const ownProjects = projectsAt(language, folders);
  // A path's own project may itself lie in an ignored folder, as a package in node_modules does.
  const workingProject = projectsAt(language, [working]);
  const ignoredSources = sources.filter(
    (path) => !ownProjects.contains(path) || (isWithin(realPath(path), working) && !workingProject.contains(path)),
  );
  // A configuration file counts as ignored if the working folder's model has no project at its folder.
  const ignoredConfigs = paths.filter((path) => {
    if (!isConfigPath(language, path) || !statIfPresent(path)) return false;
    const folder = realPath(dirname(path));
    return isWithin(folder, working) && workingProject.findElement(folder)?.kind !== 'project';
  });
  return [...ignoredSources, ...ignoredConfigs];
}

/** Opens the projects that contain some folders. Opening the folders themselves would override the ignore rules. */
function projectsAt(language: Language, folders: readonly string[]): WorkspaceModel {
  const files = folders.map((folder) => childPath(folder, configNameOf(language)));
  return openProjects(language, [], files).model;
}
