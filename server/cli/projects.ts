import { dirname } from 'node:path';
import { ModelError } from '../../shared/errors.js';
import type { LanguageSupport } from '../language-support.js';
import { WorkspaceContainer } from '../workspace/containers.js';
import type { DiskFolder } from '../workspace/disk/disk-folder.js';
import type { Language } from '../workspace/disk/language.js';
import { DEFAULT_OPTIONS, type ProjectOptions } from '../workspace/disk/options.js';
import { isWithin, realPath } from '../workspace/disk/paths.js';
import { DEFAULT_CONFIG, findProjectFolder, readProjectConfig } from '../workspace/disk/project-config.js';
import type { WorkspaceFile } from '../workspace/file.js';
import type { Handles } from '../workspace/handles.js';
import type { WorkspaceModel } from '../workspace/model.js';

/** A command reads each file once, so cached bodies would only be work for the garbage collector. */
const CACHE_BYTES = 64 * 1024;

/** A model that lists all below `folders`, and in which `files` lie in their projects. `failures` come from that. */
export function openProjects<H extends Handles>(
  support: LanguageSupport<H>,
  folders: readonly string[],
  files: readonly string[],
): { model: H['model']; failures: Error[] } {
  const roots = new Set(
    [...new Set([...folders, ...files.map(dirname)])].map((folder) => projectFolderOf(support.language, folder)),
  );
  for (;;) {
    const failures: Error[] = [];
    const model = support.createModel([...roots], {
      watch: false,
      findsAllProjects: 'never',
      cacheBytes: CACHE_BYTES,
      // A parser's failure is a problem of its file too, and is reported as that.
      onError: (error) => (error instanceof ModelError && error.code === 'PARSER_FAILED') || failures.push(error),
    });
    const { size } = roots;
    for (const folder of folders) {
      // A folder that is asked for by name is wanted even if its project ignores it.
      if (!model.contains(folder)) roots.add(realPath(folder));
      for (const { diskFolder } of containersIn(model, folder)) listAll(diskFolder);
    }
    // As workspace folders, nested projects get the short names that the handles in the output have.
    const { roots: found } = model.disk.tree;
    for (const { path } of found.values()) if (!found.isDeclared(path)) roots.add(path);
    if (roots.size === size) return { model, failures };
  }
}

/** What the model has for a folder, and the projects that are nested in it. */
export function containersIn(model: WorkspaceModel, folder: string): WorkspaceContainer[] {
  const element = model.findElement(folder);
  const real = realPath(folder);
  const nested = [...model.disk.tree.roots.values()]
    .filter(({ path, identity }) => identity !== undefined && path !== real && isWithin(path, real))
    .map(({ name }) => model.project(name));
  return element instanceof WorkspaceContainer ? [element, ...nested] : nested;
}

/** The options of the configuration file that `path` lies under, even where that project does not list it. */
export function optionsFor({ project, model: { language } }: WorkspaceFile, path: string): ProjectOptions {
  if (project.root && project.root.config !== DEFAULT_CONFIG) return project.options;
  return {
    ...DEFAULT_OPTIONS,
    ...readProjectConfig(language, projectFolderOf(language, dirname(path))).config.options,
  };
}

export function isConfigurationMistake(error: Error): boolean {
  return (
    error instanceof ModelError && ['INVALID_CONFIGURATION', 'INVALID_PATH', 'NAME_COLLISION'].includes(error.code)
  );
}

/** The project that a folder belongs to, found as editors find it, so that ignore rules and handles are the same. */
function projectFolderOf(language: Language, folder: string): string {
  const start = realPath(folder);
  const working = realPath('.');
  return findProjectFolder(language, start) ?? (isWithin(start, working) ? working : start);
}

/** Reads a folder and all below it, which finds the projects that are nested there. */
function listAll(top: DiskFolder | undefined): void {
  const stack = top ? [top] : [];
  for (let folder; (folder = stack.pop());) for (const each of folder.subfolders().reverse()) stack.push(each);
}
