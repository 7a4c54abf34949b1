import { join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import type { ModelErrorCode } from '../../../shared/errors.js';
import { realPath } from '../files/paths.js';
import { isFolder } from '../files/stamp.js';
import { isOutsidePattern } from './exclude-patterns.js';
import type { LoadedProject, ProjectMistake, ProjectRoot } from './project-roots.js';

/** Collects read failures, missing folders, patterns that cannot match, and cycles. Both maps are by real path. */
export function findMistakes(
  roots: ReadonlyMap<string, ProjectRoot>,
  loaded: ReadonlyMap<string, LoadedProject>,
): ProjectMistake[] {
  const mistakes: ProjectMistake[] = [...roots.values()].flatMap((root) => {
    const error = loaded.get(root.path)?.failure;
    return error ? { root, error } : [];
  });
  const report = (root: ProjectRoot, at: JSONPath, reason: string, code: ModelErrorCode): void => {
    // A project whose file is broken keeps its last valid settings, and those have no position in the current text.
    const error = loaded.get(root.path)?.file?.mistakeInValue(at, reason, code);
    if (error) mistakes.push({ root, error });
  };
  for (const root of roots.values()) {
    const sourceRoots = root.config.sourceRoots.map((folder) => join(root.path, folder));
    const requires = root.config.requires.map(realPath);
    for (const [key, paths] of Object.entries({ sourceRoots, requires, libraries: root.libraries })) {
      for (const [index, path] of paths.entries()) {
        if (path === root.path || paths.indexOf(path) < index || isFolder(path)) continue;
        report(root, [key, index], `"${key}" names ${path}, which is not a folder`, 'ELEMENT_DOES_NOT_EXIST');
      }
    }
    for (const [index, pattern] of root.config.exclude.entries()) {
      if (!isOutsidePattern(pattern, root.path)) continue;
      const reason = `"exclude" has '${pattern}', which matches nothing, since it is not a relative path inside the project`;
      report(root, ['exclude', index], reason, 'ELEMENT_DOES_NOT_EXIST');
    }
  }

  const finished = new Set<ProjectRoot>();
  const findCycles = (root: ProjectRoot | undefined, trail: readonly ProjectRoot[]): void => {
    if (!root || finished.has(root)) return;
    if (trail.includes(root)) {
      const cycle = [...trail.slice(trail.indexOf(root)), root];
      const index = root.config.requires.findIndex((path) => realPath(path) === cycle[1]?.path);
      const reason = `"requires" forms a cycle: ${cycle.map(({ name }) => name).join(' -> ')}`;
      return report(root, ['requires', index], reason, 'REQUIREMENT_CYCLE');
    }
    for (const path of root.requires) findCycles(roots.get(path), [...trail, root]);
    finished.add(root);
  };
  for (const root of roots.values()) findCycles(root, []);
  return mistakes;
}
