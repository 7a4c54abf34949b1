import { randomUUID } from 'node:crypto';
import { chmod, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeFailure } from '../workspace/disk/failures.js';
import { isSourceName, type Language } from '../workspace/disk/language.js';
import { childPath, realPath } from '../workspace/disk/paths.js';
import { statIfPresent } from '../workspace/disk/stamp.js';
import { isWriteProtected } from '../workspace/disk/write-bytes.js';

/** Refuses a source file, which is what `--output *.foo` names when the file's name is forgotten. */
export function checkOutputPath(language: Language, path: string): void {
  if (path === '') throw new Error('--output needs the name of a file');
  if (isSourceName(language, path) || isSourceName(language, realPath(path)))
    throw writeFailure(path, 'it is a source file');
  if (isWriteProtected(path)) throw writeFailure(path, 'it is read-only');
}

/** Replaces a generated file by renaming, so that an editor which reads it meanwhile sees all of the old or the new. */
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
