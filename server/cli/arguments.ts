import { type Stats, statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { readFailure } from '../workspace/disk/failures.js';
import { isFooName } from '../workspace/disk/paths.js';

export const STANDARD_INPUT = '-';

/** A path on the command line. Standard input has no `stats`. */
export interface Argument {
  readonly path: string;
  readonly stats: Stats | undefined;
}

/** Throws a `ModelError` for a path that cannot be used. With `anyFile`, a file of any name or kind can. */
export function examine(path: string, anyFile: boolean): Argument {
  if (path === STANDARD_INPUT) return { path, stats: undefined };
  try {
    const stats = statSync(path);
    if (stats.isDirectory() || anyFile) return { path, stats };
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (!isFooName(path)) throw new Error('its name does not end in .foo');
    return { path, stats };
  } catch (error) {
    throw readFailure(path, error);
  }
}

/** A path as output shows it: relative to a folder, by default the working one, and with `/`. */
export function shownPath(path: string, from = '.'): string {
  return relative(from, path).replaceAll(sep, '/');
}
