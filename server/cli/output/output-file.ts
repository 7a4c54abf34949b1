import { randomUUID } from 'node:crypto';
import { closeSync, createWriteStream, fstatSync, openSync, readlinkSync, readSync } from 'node:fs';
import { chmod, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import type { Language } from '../../language/definition.js';
import { writeFailure } from '../../workspace/files/failures.js';
import { configNameOf, isSourceName } from '../../workspace/files/file-names.js';
import { childPath, realPath } from '../../workspace/files/paths.js';
import { statIfPresent } from '../../workspace/files/stamp.js';
import { destinationOf, entryAt, entryPath, fileId } from '../../workspace/write/file-identity.js';
import { isWriteProtected } from '../../workspace/write/write-bytes.js';
import { projectFolderOf } from '../input/projects.js';

/** Matches Git's own files. Other files in `.git`, such as `tags`, may be written. */
const GIT_FILE =
  /[\\/]\.git(ignore|attributes|modules|[\\/](HEAD|config|index|packed-refs|(info|hooks|objects|refs)[\\/].*))?$/;
/** Like ctags, this checks only the first line: a form feed for Emacs, or a name, a file and an address. */
const TAGS_START = /^(\f\r?\n|!_TAG_|[^\t\n]+\t[^\t\n]+\t(\d+[;\r\n]|[/?]))/;
const JSON_LIST_START = /^(\[\]\n|(\[\n {2})?\{"name":"[^\n]*","kind":")/;
const DESCRIPTOR_PATH = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const MAX_LINKS = 40;
const START_BYTES = 64 * 1024;

/** Refuses to overwrite a file that the project needs. `--output *.foo` names one if the output's name is left out. */
export function checkWritable(language: Language, path: string): void {
  for (const spelling of [resolve(path), destinationOf(path)]) {
    if (isSourceName(language, spelling)) throw writeFailure(path, 'it is a source file');
    if (GIT_FILE.test(spelling)) throw writeFailure(path, 'it belongs to Git');
    if (basename(spelling).toLowerCase() !== configNameOf(language).toLowerCase()) continue;
    // A list of symbols may have this name, as long as it does not become the working folder's configuration.
    if (dirname(spelling) === projectFolderOf(language, '.') || !isEmptyOrStartsWith(path, JSON_LIST_START))
      throw writeFailure(path, "it is a project's configuration file");
  }
}

export function checkOutputPath(language: Language, path: string, isTags: boolean): void {
  if (path === '') throw new Error('--output needs the name of a file');
  checkWritable(language, path);
  if (isWriteProtected(path)) throw writeFailure(path, 'it is read-only');
  if (isTags && !isEmptyOrStartsWith(path, TAGS_START))
    throw writeFailure(path, 'it is not a tags file. Delete it first if you mean to replace it');
}

/**
 * The open stream that a path stands for, as `/dev/stdout` and `/dev/fd/3` do. The file behind it may be a log, which
 * must not be replaced. Writing to the descriptor itself keeps its position right for whoever writes next.
 */
export function streamAt(path: string): Writable | undefined {
  if (!statIfPresent(path)) return undefined;
  for (const stream of [process.stdout, process.stderr]) if (isOpenAs(path, stream.fd)) return stream;
  for (let entry = entryPath(path), links = 0; links < MAX_LINKS; links++) {
    const [, pid = process.pid, fd] = DESCRIPTOR_PATH.exec(entry) ?? [];
    if (fd) return createWriteStream(path, Number(pid) === process.pid ? { fd: Number(fd) } : { flags: 'a' });
    if (!entryAt(entry)?.isSymbolicLink()) break;
    entry = entryPath(resolve(dirname(entry), readlinkSync(entry)));
  }
  return undefined;
}

function isOpenAs(path: string, descriptor: number): boolean {
  try {
    const { dev, ino } = fstatSync(descriptor, { bigint: true });
    return fileId(path) === `${dev}:${ino}`;
  } catch {
    // On Windows, `fstat` can fail for a standard stream.
    return false;
  }
}

/** Replaces a generated file by renaming, so that an editor never reads a half-written file. */
export async function replaceFile(path: string, chunks: readonly Buffer[]): Promise<void> {
  const stats = statIfPresent(path);
  const target = realPath(path);
  const temporary = childPath(dirname(target), `.${randomUUID()}.tmp`);
  try {
    // Renaming would put a plain file in the place of a pipe or a device.
    if (stats && !stats.isFile()) {
      await writeFile(path, chunks);
      return;
    }
    await writeFile(temporary, chunks, { flag: 'wx', flush: true });
    if (stats) await chmod(temporary, stats.mode);
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw writeFailure(path, error);
  }
}

/** A missing file, a pipe or a device counts as empty, since it has no text to lose. */
function isEmptyOrStartsWith(path: string, start: RegExp): boolean {
  if (!statIfPresent(path)?.isFile()) return true;
  try {
    const [descriptor, bytes] = [openSync(path, 'r'), Buffer.alloc(START_BYTES)];
    const length = readSync(descriptor, bytes);
    closeSync(descriptor);
    return length === 0 || start.test(bytes.toString('latin1', 0, length));
  } catch (error) {
    throw writeFailure(path, error);
  }
}
