import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, resolve, sep } from 'node:path';
import { orUndefined } from './failures.js';

/** Joins a normalized folder and one name. It is faster than `path.join`, which normalizes again. */
export function childPath(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(childPath(folder, ''));
}

/** Returns the item with the deepest folder that is or contains `path`. */
export function innermost<T>(items: Iterable<T>, path: string, folderOf: (item: T) => string): T | undefined {
  let found: T | undefined;
  for (const item of items) {
    if (isWithin(path, folderOf(item)) && folderOf(item).length > (found ? folderOf(found).length : 0)) found = item;
  }
  return found;
}

/** A folder, its parent, and so on up to the top of the disk. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let above = dirname(folder); above !== folders.at(-1); above = dirname(above)) folders.push(above);
  return folders;
}

/** The names that lead from `folder` down to `path`, or undefined if it lies elsewhere. */
export function namesBetween(folder: string, path: string): string[] | undefined {
  return isWithin(path, folder) ? path.slice(folder.length).split(sep).filter(Boolean) : undefined;
}

/** Returns the canonical path: absolute, without links, in the disk's letter case. The path need not exist. */
export function realPath(path: string): string {
  const missing: string[] = [];
  for (let existing = resolve(path); ; existing = dirname(existing)) {
    // `realpath` makes a system call for each name, so use the cheaper `existsSync` to skip missing folders.
    const mayExist = missing.length === 0 || existsSync(existing);
    const real = mayExist ? orUndefined(() => realpathSync.native(existing)) : undefined;
    if (real !== undefined || existing === dirname(existing)) return missing.reduceRight(childPath, real ?? existing);
    missing.push(basename(existing));
  }
}

/** Whether `name` is a valid name for an entry of a folder, and so cannot lead out of it. */
export function isEntryName(name: string): boolean {
  return name !== '' && name !== '.' && name !== '..' && !['/', sep, '\0'].some((part) => name.includes(part));
}
