import * as fs from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { ModelError } from '../../../shared/errors.js';
import { hasCode } from '../files/failures.js';
import { isSourceName, type LanguageFiles } from '../files/file-names.js';
import { childPath, isWithin, realPath } from '../files/paths.js';
import { destinationOf, entriesBelow, entryAt, entryPath, fileAt, fileId, Fingerprint } from './file-identity.js';
import type { Transaction } from './transaction.js';
import { flushFile } from './write-bytes.js';
import { copyText } from './write-file.js';

/** Copies or moves one file or folder. Symbolic links in it are rewritten to keep their targets. */
export class Transfer {
  readonly #from: string;
  readonly #to: string;

  constructor(
    private readonly transaction: Transaction,
    private readonly language: LanguageFiles,
    private readonly kind: 'copy' | 'move',
    from: string,
    to: string,
  ) {
    // The copy of a link is a copy of what it leads to.
    this.#from = kind === 'copy' ? realPath(from) : entryPath(from);
    this.#to = entryPath(to);
  }

  /** With `replace`, an existing file is overwritten, and an existing folder is merged with the new one. */
  run(replace: boolean): void {
    this.transaction.change(this.#to, () => {
      if (replace) this.#merge(this.#from, this.#to);
      else this[this.kind](this.#from, this.#to);
    });
  }

  private copy(from: string, to: string): void {
    for (const [source, stats] of [...entriesBelow(from)]) {
      const path = to + source.slice(from.length);
      if (stats.isSymbolicLink()) this.#makeLink(this.#linkText(source, path), path);
      else if (stats.isFile()) this.#copyFile(source, path);
      else if (!stats.isDirectory()) throw new Error(`${source} is not a regular file`);
      else {
        this.transaction.change(path, () => fs.mkdirSync(path, { mode: stats.mode | 0o700 }));
        this.transaction.onRollback(() => fs.rmdirSync(path));
      }
    }
  }

  private move(from: string, to: string): void {
    const links = [...entriesBelow(from)].flatMap(([path, stats]) => (stats.isSymbolicLink() ? path : []));
    const texts = links.map((link) => this.#linkText(link, to + link.slice(from.length)));
    try {
      this.transaction.rename(from, to);
    } catch (error) {
      if (!hasCode((error as Error).cause, 'EXDEV')) throw error;
      const original = new Fingerprint(from);
      this.copy(from, to);
      this.#deleteSource(original);
      return;
    }
    links.forEach((link, index) => {
      const [path, text] = [to + link.slice(from.length), texts[index] as string];
      if (fs.readlinkSync(path) === text) return;
      this.transaction.delete(path);
      this.#makeLink(text, path);
    });
  }

  #merge(from: string, to: string): void {
    const { kind } = this;
    const source = entryAt(from);
    if (!entryAt(to)) return this[kind](from, to);
    const isFolder = fileAt(from)?.isDirectory() ?? false;
    if (isFolder !== (fileAt(to)?.isDirectory() ?? false)) {
      throw new ModelError('NAME_COLLISION', `${isFolder ? from : to} is a folder, and ${isFolder ? to : from} is not`);
    }
    if (fileId(from) === fileId(to) && kind === 'copy') return;
    if (fileId(from) === fileId(to) || isWithin(destinationOf(to), this.#from)) {
      throw new ModelError('NAME_COLLISION', `${to} is a link to what is to replace it`);
    }
    if (isFolder && source?.isDirectory()) {
      for (const name of fs.readdirSync(from)) this.#merge(childPath(from, name), childPath(to, name));
      if (kind === 'copy') return;
      this.transaction.change(from, () => fs.rmdirSync(from));
      this.transaction.onRollback(() => fs.mkdirSync(from, { mode: source.mode }));
    } else if (isFolder || !fileAt(from)?.isFile()) {
      throw new ModelError('NAME_COLLISION', `${to} already exists, and ${from} cannot be merged with it`);
    } else {
      const original = new Fingerprint(from);
      if (isSourceName(this.language, to)) copyText(this.transaction, from, to);
      else this.transaction.write(to, fileAt(to) && fs.readFileSync(to), fs.readFileSync(from));
      if (kind === 'move') this.#deleteSource(original);
    }
  }

  #deleteSource(original: Fingerprint): void {
    original.verify();
    this.transaction.delete(original.path, dirname(this.#from));
  }

  #copyFile(from: string, to: string): void {
    this.transaction.change(to, () => fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL));
    let copy: Fingerprint | undefined = undefined;
    // The undo is registered first, since taking the fingerprint may fail.
    this.transaction.onRollback(() => {
      copy?.verify();
      fs.rmSync(to);
    });
    copy = new Fingerprint(to);
    if (this.kind === 'move') flushFile(to);
  }

  #makeLink(text: string, path: string): void {
    this.transaction.change(path, () => fs.symlinkSync(text, path));
    this.transaction.onRollback(() => fs.unlinkSync(path));
  }

  /** Returns the target to store in `link` at its new `path`. A target that is transferred too gets its new path. */
  #linkText(link: string, path: string): string {
    const text = fs.readlinkSync(link);
    const before = resolve(dirname(link), text);
    const target = isWithin(before, this.#from) ? this.#to + before.slice(this.#from.length) : before;
    const folder = realPath(dirname(path));
    if (resolve(folder, text) === target) return text;
    return isAbsolute(text) ? target : relative(folder, target) || '.';
  }
}
