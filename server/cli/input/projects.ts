import { dirname } from 'node:path';
import { ModelError } from '../../../shared/errors.js';
import type { Language } from '../../language/definition.js';
import { createModel } from '../../language/elements.js';
import { WorkspaceContainer } from '../../workspace/containers.js';
import type { WorkspaceFile } from '../../workspace/file.js';
import { configNameOf, type LanguageFiles } from '../../workspace/files/file-names.js';
import { childPath, isWithin, realPath } from '../../workspace/files/paths.js';
import { isFolder, statIfPresent } from '../../workspace/files/stamp.js';
import { findOuterFolders, IgnoreRules, readGitignore } from '../../workspace/ignore/ignore-rules.js';
import { GIT_NAME } from '../../workspace/ignore/repository.js';
import type { WorkspaceModel } from '../../workspace/model.js';
import { DEFAULT_OPTIONS, type ProjectOptions } from '../../workspace/projects/options.js';
import {
  DEFAULT_CONFIG,
  findProjectFolder,
  isUnrelatedConfig,
  readProjectConfig,
} from '../../workspace/projects/project-config.js';
import type { DiskFolder } from '../../workspace/scan/disk-folder.js';
import { hasSourceBelow } from '../../workspace/scan/source-files.js';

/** Unless it follows imports, a command reads each file once, so cached bodies would only be work for the garbage collector. */
const CACHE_BYTES = 64 * 1024;

/**
 * Opens the projects of `folders` and `files`, and lists everything below `folders`. `failures` holds what went wrong.
 * With `includeRequired`, the projects that those require are listed too, and `required` holds their folders.
 */
export function openProjects(
  language: Language,
  folders: readonly string[],
  files: readonly string[],
  includeRequired = false,
): { model: WorkspaceModel; failures: Error[]; required: string[] } {
  const required = new Set<string>();
  const starts = new Set([...folders, ...files.map(dirname)]);
  const roots = new Set(Array.from(starts, (folder) => projectFolderOf(language, folder)));
  for (;;) {
    const failures: Error[] = [];
    const model = createModel(language, [...roots], {
      watch: false,
      findsAllProjects: 'never',
      cacheBytes: language.exactKinds ? undefined : CACHE_BYTES,
      // A parser's failure is already reported as a problem of its file.
      onError: (error) => (error instanceof ModelError && error.code === 'PARSER_FAILED') || failures.push(error),
    });
    const size = roots.size + required.size;
    for (const folder of [...folders, ...required]) {
      // A folder that the user named is listed even if its project ignores it.
      if (!model.contains(folder)) roots.add(realPath(folder));
      for (const { $diskFolder: diskFolder } of containersIn(model, folder)) listAll(diskFolder);
    }
    // Nested projects become workspace folders, so that the handles in the output use their short names.
    const found = model.$roots;
    for (const { path } of found.values()) if (!found.isDeclared(path)) roots.add(path);
    for (const { requires } of includeRequired ? found.values() : [])
      for (const path of requires.filter(isFolder)) required.add(path);
    if (roots.size + required.size === size) return { model, failures, required: [...required] };
  }
}

/** The model's container for a folder, followed by the projects that are nested in the folder. */
export function containersIn(model: WorkspaceModel, folder: string): WorkspaceContainer[] {
  const element = model.findElement(folder);
  const real = realPath(folder);
  const nested = [...model.$roots.values()]
    .filter(({ path, identity }) => identity !== undefined && path !== real && isWithin(path, real))
    .map(({ name }) => model.project(name));
  return element instanceof WorkspaceContainer ? [element, ...nested] : nested;
}

/** The options from the configuration file above `path`. They apply even if that project ignores the file. */
export function optionsFor({ project, model: { $language: language } }: WorkspaceFile, path: string): ProjectOptions {
  if (project.$root && project.$root.config !== DEFAULT_CONFIG) return project.options;
  const { config } = readProjectConfig(language, projectFolderOf(language, dirname(path)));
  return { ...DEFAULT_OPTIONS, ...config.options };
}

/** Finds a folder's project in the way that editors do, so that both get the same ignore rules and handles. */
export function projectFolderOf(language: LanguageFiles, folder: string): string {
  const start = realPath(folder);
  const working = realPath('.');
  const found = findProjectFolder(language, start);
  if (found === undefined) return isWithin(start, working) ? working : start;
  const parent = dirname(found);
  if (parent === found || !hasOnlyUnrelatedConfig(language, found)) return found;
  return isWithin(parent, working) || findProjectFolder(language, parent) ? projectFolderOf(language, parent) : found;
}

/** Whether only another tool's file marks this folder as a project, and there is no source below it. */
function hasOnlyUnrelatedConfig(language: LanguageFiles, folder: string): boolean {
  if (statIfPresent(childPath(folder, GIT_NAME)) || !isUnrelatedConfig(childPath(folder, configNameOf(language))))
    return false;
  const own = { repository: undefined, gitignore: readGitignore(folder) };
  const rules = IgnoreRules.forProject([], findOuterFolders(folder)).with(own);
  return !hasSourceBelow(language, Buffer.from(folder), rules, true);
}

/** Lists a folder and all its subfolders, which makes the model discover the projects that are nested there. */
function listAll(top: DiskFolder | undefined): void {
  const stack = top ? [top] : [];
  for (let folder; (folder = stack.pop());) for (const each of folder.subfolders().reverse()) stack.push(each);
}
