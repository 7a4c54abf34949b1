// CI services look for a file from the top of the checkout, whatever a job's working folder is.
import { resolve } from 'node:path';
import { getOrCreate } from '../../../shared/collections.js';
import { foldersUpFrom, isWithin, realPath } from '../../workspace/files/paths.js';
import { GitEntry } from '../../workspace/ignore/repository.js';
import { shownPath, STANDARD_INPUT } from '../input/arguments.js';

/** Returns the folder that an environment variable names, or else the top of the working folder's Git repository. */
export function findCheckout(variable: string): string | undefined {
  return process.env[variable] || foldersUpFrom(realPath('.')).find((folder) => new GitEntry(folder).repository);
}

/** Returns a function that makes paths relative to the checkout. It asks the disk once for each file. */
export function relativeToCheckout(checkout: string | undefined): (path: string) => string {
  if (!checkout) return (path) => path;
  const [top, known] = [realPath(checkout), new Map<string, string>()];
  return (path) => getOrCreate(known, path, () => pathBelow(top, path));
}

/** A path outside `top` stays as it is. */
function pathBelow(top: string, path: string): string {
  if (path === STANDARD_INPUT) return path;
  const inside = [realPath(path), resolve(path)].find((spelling) => isWithin(spelling, top));
  return inside === undefined ? path : shownPath(inside, top);
}
