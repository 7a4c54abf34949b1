import { type Dirent, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { attempt } from '../../../shared/errors.js';
import { orUndefined } from '../files/failures.js';
import { isSourceName, type LanguageFiles } from '../files/file-names.js';
import { childPath } from '../files/paths.js';
import { readText } from '../files/read-file.js';
import { statIfPresent } from '../files/stamp.js';
import { type IgnoreRules, readGitignore } from '../ignore/ignore-rules.js';
import { GIT_NAME } from '../ignore/repository.js';

/** Emacs writes `user@host.pid:boot` into a lock file where it cannot make a symbolic link. */
const EMACS_LOCK = /^\S+@\S+\.\d+(:-?\d+)?\s*$/;

/**
 * Whether this is the `._name` that macOS writes beside a file, or the `.#name` with which Emacs locks one.
 * The contents decide, because a real source may have such a name too.
 */
export function isCompanionFile(path: string, name = basename(path)): boolean {
  if (!name.startsWith('._') && !name.startsWith('.#')) return false;
  const text = attempt(() => readText(path).text);
  return text === undefined || EMACS_LOCK.test(text);
}

/**
 * Yields the sources that are not ignored, for a folder and then for each one below it. Links to folders are not
 * followed. The path is in bytes, so that names which are not valid UTF-8 can be entered.
 */
export function* sourcesBelow(
  language: LanguageFiles,
  folder: Buffer,
  rules: IgnoreRules,
  useGitignore: boolean,
): Generator<string[]> {
  const kept = direntsOf(folder)
    .map((dirent) => ({
      dirent,
      name: dirent.name.toString(),
      path: childPath(folder.toString(), dirent.name.toString()),
    }))
    .filter(({ dirent, name }) => name !== GIT_NAME && !rules.ignores(name, dirent.isDirectory()));
  yield kept
    .filter(
      ({ dirent, name, path }) =>
        isSourceName(language, name) &&
        (dirent.isFile() || statIfPresent(path)?.isFile()) &&
        !isCompanionFile(path, name),
    )
    .map(({ path }) => path);
  for (const { dirent, name, path } of kept.filter((each) => each.dirent.isDirectory())) {
    const own = { repository: undefined, gitignore: useGitignore ? readGitignore(path) : '' };
    yield* sourcesBelow(language, pathInBytes(folder, dirent), rules.inside(name).with(own), useGitignore);
  }
}

export function hasSourceBelow(...walk: Parameters<typeof sourcesBelow>): boolean {
  for (const sources of sourcesBelow(...walk)) if (sources.length > 0) return true;
  return false;
}

/**
 * Yields the source files of one folder after another, whether or not they are ignored. It follows no link, and never
 * enters `.git` or `node_modules`.
 */
export function* sourcesOnDisk(
  language: LanguageFiles,
  top: string,
  enters: (path: string) => boolean,
): Generator<string[]> {
  for (let stack = [top], folder; (folder = stack.pop()) !== undefined;) {
    const sources: string[] = [];
    for (const dirent of direntsOf(Buffer.from(folder))) {
      const name = dirent.name.toString();
      const path = childPath(folder, name);
      if (dirent.isFile() && isSourceName(language, name)) sources.push(path);
      if (dirent.isDirectory() && name !== GIT_NAME && name !== 'node_modules' && enters(path)) stack.push(path);
    }
    yield sources;
  }
}

/** Returns the exact paths of the entries that Node lists as `name`, in which U+FFFD replaces invalid UTF-8. */
export function pathsListedAs(folder: string, name: string): Buffer[] {
  const bytes = Buffer.from(folder);
  return direntsOf(bytes).flatMap((dirent) => (dirent.name.toString() === name ? [pathInBytes(bytes, dirent)] : []));
}

function direntsOf(folder: Buffer): Dirent<Buffer>[] {
  return orUndefined(() => readdirSync(folder, { withFileTypes: true, encoding: 'buffer' })) ?? [];
}

function pathInBytes(folder: Buffer, { name }: Dirent<Buffer>): Buffer {
  return Buffer.concat([folder, Buffer.from('/'), name]);
}
