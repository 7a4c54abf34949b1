import { type Stats, statSync } from 'node:fs';
import { basename, relative, sep } from 'node:path';
import { listed } from '../../../shared/wording.js';
import type { Language } from '../../language/definition.js';
import { readFailure } from '../../workspace/files/failures.js';
import { configNameOf, isSourceName } from '../../workspace/files/file-names.js';
import { isFolder } from '../../workspace/files/stamp.js';

export const STANDARD_INPUT = '-';

/** A path on the command line. Standard input has no `stats`. */
export interface Argument {
  readonly path: string;
  readonly stats: Stats | undefined;
}

/** Throws a `ModelError` for a path that cannot be used. With `anyFile`, a file of any name or kind can. */
export function examine(language: Language, path: string, anyFile: boolean): Argument {
  if (path === STANDARD_INPUT) return { path, stats: undefined };
  try {
    const stats = statSync(path);
    if (stats.isDirectory() || anyFile) return { path, stats };
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (!isSourceName(language, path)) throw new Error(`its name ${whyNoSourceName(language)}`);
    return { path, stats };
  } catch (error) {
    throw readFailure(path, error);
  }
}

function whyNoSourceName({ extensions, fileNames = [] }: Language): string {
  const byEnding = extensions.length > 0 ? [`does not end in ${listed(extensions, 'or')}`] : [];
  return [...byEnding, ...(fileNames.length > 0 ? [`is not ${listed(fileNames, 'or')}`] : [])].join(' and ');
}

export function isConfigPath(language: Language, path: string): boolean {
  return basename(path) === configNameOf(language) && !isFolder(path);
}

/** A path as output shows it: relative to a folder, by default the working one, and with `/`. */
export function shownPath(path: string, from = '.'): string {
  return relative(from, path).replaceAll(sep, '/');
}
