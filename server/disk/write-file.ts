import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { ModelError } from '../../shared/errors.js';
import { encode, UTF_8 } from './encoding.js';
import { writeFailure } from './failures.js';
import { childPath, realPath } from './paths.js';
import { readText } from './read-file.js';
import { statIfPresent } from './stamp.js';

/** Also true where only the permission bits forbid writing, which the superuser could ignore but should not. */
export function isWriteProtected(path: string): boolean {
  const stats = statIfPresent(path);
  if (!stats) return false;
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return (stats.mode & 0o222) === 0;
  } catch {
    return true;
  }
}

/** Writes `text` in the encoding that the file has. Given `expected`, it refuses a file that holds another text. */
export function writeText(path: string, text: string, expected?: string): void {
  try {
    const current = statIfPresent(path) && readText(path);
    if (current?.text === text) return;
    if (expected !== undefined && expected !== (current?.text ?? '')) {
      throw new ModelError('OUT_OF_SYNC', `${path} has changed on disk`);
    }
    writeBytes(path, encode(text, current?.encoding ?? UTF_8));
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** Replaces a file whole or not at all. It keeps links to the file, its owner and its permissions. */
export function writeBytes(path: string, bytes: Buffer): void {
  if (isWriteProtected(path)) throw new ModelError('READ_ONLY', `${path} is read-only`);
  const target = realPath(path);
  const stats = statIfPresent(target);
  const temporary = temporaryBeside(target);
  try {
    fs.writeFileSync(temporary, bytes, { flag: 'wx', flush: true, mode: stats?.mode });
    // Renaming would cut the file off from its other names, or give it another owner.
    if (stats && (stats.nlink > 1 || !copyAccess(stats, temporary))) overwrite(target, bytes);
    else fs.renameSync(temporary, target);
  } catch (error) {
    throw writeFailure(path, error);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

export function temporaryBeside(path: string): string {
  return childPath(dirname(path), `.foo-${randomUUID()}.tmp`);
}

export function isTemporaryName(name: string): boolean {
  return name.startsWith('.foo-') && name.endsWith('.tmp');
}

function copyAccess(stats: fs.Stats, path: string): boolean {
  try {
    fs.chownSync(path, stats.uid, stats.gid);
    fs.chmodSync(path, stats.mode);
    return true;
  } catch {
    return false;
  }
}

function overwrite(path: string, bytes: Buffer): void {
  const original = fs.readFileSync(path);
  try {
    fs.writeFileSync(path, bytes);
  } catch (error) {
    fs.writeFileSync(path, original);
    throw error;
  }
}
