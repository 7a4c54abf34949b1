import { dirname } from 'node:path';
import { ModelError } from '../../shared/errors.js';
import { DEFAULT_OPTIONS, type FooOptions } from '../disk/options.js';
import { childPath, isWithin, realPath } from '../disk/paths.js';
import { CONFIG_NAME, DEFAULT_CONFIG, readProjectConfig } from '../disk/project-config.js';
import { statIfPresent } from '../disk/stamp.js';
import { FooContainer } from '../model/containers.js';
import type { FooFile } from '../model/foo-file.js';
import { FooModel } from '../model/foo-model.js';

const ROOT_MARKERS = [CONFIG_NAME, '.git'];

/** A command reads each file once, so cached bodies would only be work for the garbage collector. */
const CACHE_BYTES = 64 * 1024;

/** A model that lists all below `folders`, and in which `files` lie in their projects. `failures` come from that. */
export function openProjects(
  folders: readonly string[],
  files: readonly string[],
): { model: FooModel; failures: Error[] } {
  const roots = new Set([...new Set([...folders, ...files.map(dirname)])].map(projectFolderOf));
  for (;;) {
    const failures: Error[] = [];
    const model = new FooModel([...roots], {
      watch: false,
      cacheBytes: CACHE_BYTES,
      onError: (error) => failures.push(error),
    });
    const { size } = roots;
    for (const folder of folders) {
      // A folder that is asked for by name is wanted even if its project ignores it.
      if (!model.contains(folder)) roots.add(realPath(folder));
      for (const container of containersIn(model, folder))
        for (const nested of configuredFolders(container)) roots.add(nested);
    }
    if (roots.size === size) return { model, failures };
  }
}

/** What the model has for a folder, and the projects that are nested in it. */
export function containersIn(model: FooModel, folder: string): FooContainer[] {
  const element = model.findElement(folder);
  const real = realPath(folder);
  const nested = model.projects.filter(({ path }) => path !== real && isWithin(path, real));
  return element instanceof FooContainer ? [element, ...nested] : nested;
}

/** The options of the `foo.json` that `path` lies under, even where that project does not list it. */
export function optionsFor({ project }: FooFile, path: string): FooOptions {
  if (project.root && project.root.config !== DEFAULT_CONFIG) return project.options;
  return { ...DEFAULT_OPTIONS, ...readProjectConfig(projectFolderOf(dirname(path))).config.options };
}

export function isConfigurationMistake(error: Error): boolean {
  return (
    error instanceof ModelError && ['INVALID_CONFIGURATION', 'INVALID_PATH', 'NAME_COLLISION'].includes(error.code)
  );
}

/** The project that a folder belongs to, found as editors find it, so that ignore rules and handles are the same. */
function projectFolderOf(folder: string): string {
  const start = realPath(folder);
  for (let candidate = start; ; candidate = dirname(candidate)) {
    if (ROOT_MARKERS.some((marker) => statIfPresent(childPath(candidate, marker)))) return candidate;
    if (candidate === dirname(candidate)) break;
  }
  const working = realPath('.');
  return isWithin(start, working) ? working : start;
}

/** The outermost folders below `container` that have a `foo.json`. An editor would open each as a project. */
function configuredFolders(container: FooContainer): string[] {
  return container.folders.flatMap((folder) => {
    const isConfigured = folder.diskFolder?.entries.has(CONFIG_NAME) && realPath(folder.path) === folder.path;
    return isConfigured ? [folder.path] : configuredFolders(folder);
  });
}
