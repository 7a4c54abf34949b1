import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterTest } from './hooks.js';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** In the files for `write`, this stands for a symbolic link. */
export const linkTo = (target) => (path) => symlinkSync(target, path);

/** Writes files by relative path. A path that ends in `/` is a folder, and a plain object is written as JSON. */
export function write(root, files) {
  for (const [name, contents] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (typeof contents === 'function') contents(path);
    else if (!name.endsWith('/'))
      writeFileSync(path, contents.constructor === Object ? JSON.stringify(contents) : contents);
  }
  return root;
}

/** A real folder named `root` that lasts for the test. Its parent is free for things outside it. */
export function folder(files = {}) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'foo-test-')));
  afterTest(() => rmSync(parent, { recursive: true, force: true }));
  return write(join(parent, 'root'), { './': '', ...files });
}

/** A copy of `workspace-fixtures`. */
export function fixtures() {
  const root = folder();
  cpSync(join(REPOSITORY, 'workspace-fixtures'), root, { recursive: true });
  return root;
}

/** All files below `root`, with their bytes as Latin-1. */
export function diskOf(root) {
  const files = readdirSync(root, { recursive: true }).filter((name) =>
    statSync(join(root, name), { throwIfNoEntry: false })?.isFile(),
  );
  return Object.fromEntries(files.sort().map((name) => [name, readFileSync(join(root, name), 'latin1')]));
}
