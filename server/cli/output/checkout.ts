// CI services look for a file from the top of the checkout, whatever a job's working folder is.
import { resolve } from 'node:path';
import { foldersUpFrom, isWithin, realPath } from '../../workspace/files/paths.js';
import { GitEntry } from '../../workspace/ignore/repository.js';
import { shownPath, STANDARD_INPUT } from '../input/arguments.js';

/** Returns the folder that an environment variable names, or else the top of the working folder's Git repository. */
export function findCheckout(variable: string): string | undefined {
  return process.env[variable] || foldersUpFrom(realPath('.')).find((folder) => new GitEntry(folder).repository);
}

/** A path outside the checkout stays as it is. */
export function pathInCheckout(path: string, checkout: string | undefined): string {
  if (!checkout || path === STANDARD_INPUT) return path;
  const top = realPath(checkout);
  const inside = [realPath(path), resolve(path)].find((spelling) => isWithin(spelling, top));
  return inside === undefined ? path : shownPath(inside, top);
}
