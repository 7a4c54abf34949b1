import { dirname } from 'node:path';
import { childPath, isWithin, realPath } from '../disk/paths.js';
import { CONFIG_NAME } from '../disk/project-config.js';
import { statIfPresent } from '../disk/stamp.js';

const ROOT_MARKERS = [CONFIG_NAME, '.git'];

/** The project that a folder belongs to, found as editors find it, so that ignore rules and handles are the same. */
export function projectFolderOf(folder: string): string {
  const start = realPath(folder);
  for (let candidate = start; ; candidate = dirname(candidate)) {
    if (ROOT_MARKERS.some((marker) => statIfPresent(childPath(candidate, marker)))) return candidate;
    if (candidate === dirname(candidate)) break;
  }
  const working = realPath('.');
  return isWithin(start, working) ? working : start;
}
