import * as fs from 'node:fs';
import { asError, ModelError } from '../../shared/errors.js';
import { writeFailure } from './failures.js';
import { readBytes } from './read-file.js';
import { temporaryBeside, writeBytes, writeText } from './write-file.js';

/** Changes to several files that all happen, or are all taken back. */
export class Transaction {
  readonly #undos: (() => void)[] = [];
  readonly #setAside: string[] = [];

  static run(work: (transaction: Transaction) => void): void {
    const transaction = new Transaction();
    try {
      work(transaction);
    } catch (error) {
      transaction.#rollBack(asError(error));
      throw error;
    }
    for (const path of transaction.#setAside) fs.rmSync(path, { force: true });
  }

  /** Registers how to take back a change made by other means. */
  onRollback(undo: () => void): void {
    this.#undos.push(undo);
  }

  edit(path: string, text: string, expected: string): void {
    const { bytes } = readBytes(path);
    writeText(path, text, expected);
    this.onRollback(() => writeBytes(path, bytes));
  }

  create(path: string, text: string): void {
    this.delete(path);
    writeText(path, text);
    this.onRollback(() => fs.rmSync(path));
  }

  copy(source: string, path: string): void {
    this.delete(path);
    this.onRollback(() => fs.rmSync(path, { force: true }));
    attemptWrite(path, () => fs.copyFileSync(source, path, fs.constants.COPYFILE_EXCL));
  }

  move(source: string, path: string): void {
    // Where the disk ignores letter case, the file at the new name may be the very one that is being renamed.
    const aside = this.#putAside(source);
    this.delete(path);
    attemptWrite(path, () => {
      try {
        this.#rename(aside, path);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
        this.copy(aside, path);
      }
    });
  }

  /** The file is only renamed until all has succeeded, so that it can come back exactly as it was. */
  delete(path: string): void {
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new ModelError('NAME_COLLISION', `${path} is a folder`);
    if (stats) this.#putAside(path);
  }

  #putAside(path: string): string {
    const aside = temporaryBeside(path);
    attemptWrite(path, () => this.#rename(path, aside));
    this.#setAside.push(aside);
    return aside;
  }

  #rename(from: string, to: string): void {
    fs.renameSync(from, to);
    this.onRollback(() => fs.renameSync(to, from));
  }

  /** Stops at an undo that fails: going on could remove the only copy of what that undo should have restored. */
  #rollBack(cause: Error): void {
    try {
      for (const undo of this.#undos.toReversed()) undo();
    } catch (error) {
      const message = `${cause.message}. Not all earlier changes could be taken back: ${asError(error).message}`;
      throw new ModelError('WRITE_FAILED', message, { cause });
    }
  }
}

function attemptWrite(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw writeFailure(path, error);
  }
}
