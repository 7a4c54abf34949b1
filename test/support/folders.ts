import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterTest } from './hooks.js';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** Writes files by relative path. A path that ends in `/` is a folder, and a plain object is written as JSON. */
export function write(root, files) {
  for (const [name, contents] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(path, contents.constructor === Object ? JSON.stringify(contents) : contents);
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
