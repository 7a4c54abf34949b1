// Operations for the tests that interrupt them. As a program, it runs one and is killed at one of its writes.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';

export const FILES = {
  'a.foo': 'var x; // about x\nvar stays;\n',
  'b.foo': 'var y;\n',
  'lib/c.foo': 'var c;\n',
  'lib/notes.txt': 'notes\n',
  'other/lib/c.foo': 'var old;\n',
  'mounted/': '',
};

/** The texts in `FILES`. Those that an operation is asked to overwrite or delete are listed with it. */
export const TEXTS = ['var x; // about x', 'var stays;', 'var y;', 'var c;', 'notes', 'var old;'];

export const OPERATIONS = {
  'moving a declaration': [({ planMove, a, b }) => planMove([a.variable('x')], b)],
  'trading declarations': [({ planMove, a, b }) => planMove([a.variable('x'), b.variable('y')], [b, a])],
  'renaming a file': [({ planRename, a }) => planRename([a], ['new.foo'])],
  'renaming over a file': [({ planRename, a }) => planRename([a], ['b.foo'], { replace: true }), 'var y;'],
  'forcing a file': [({ planCreateFile, top }) => planCreateFile(top, 'b.foo', 'new', { force: true }), 'var y;'],
  'creating folders': [({ planCreateFile, top }) => planCreateFile(top.folder('p').folder('q'), 'n.foo', 'var n;')],
  'copying a folder': [({ planCopy, lib, top }) => planCopy([lib], top, { names: ['copy'] })],
  'merging folders': [({ planMove, lib, top }) => planMove([lib], top.folder('other'), { replace: true }), 'var old;'],
  'moving to another disk': [({ planMove, lib, b, top }) => planMove([b, lib], top.folder('mounted'))],
  deleting: [({ planDelete, b, lib }) => planDelete([b, lib]), 'var y;', 'var c;', 'notes'],
};

const WRITES = 'write ftruncate fsync rename copyFile mkdir rm rmdir unlink symlink'.split(' ');
const READS = 'open close read readFile readdir stat lstat readlink'.split(' ');

export function planOf(name, library, model) {
  const [top] = model.projects;
  return OPERATIONS[name][0]({ ...library, top, a: top.file('a.foo'), b: top.file('b.foo'), lib: top.folder('lib') });
}

/** Runs `work`, and calls `before` ahead of each of its file-system calls, with whether that one changes something. */
export function intercepting(before, work) {
  const originals = Object.fromEntries([...WRITES, ...READS].map((name) => [`${name}Sync`, fs[`${name}Sync`]]));
  // The first `rmSync` makes Node keep the functions that `fs` has at that moment, which must be the originals.
  fs.rmSync(new URL('no-such-file', import.meta.url), { force: true });
  let isInside = false;
  for (const [name, original] of Object.entries(originals)) {
    fs[name] = (...args) => {
      if (isInside) return original(...args);
      isInside = true;
      try {
        before(name, WRITES.includes(name.slice(0, -4)), args, original);
        if (name === 'renameSync' && args[0].includes('mounted') !== args[1].includes('mounted')) {
          throw Object.assign(new Error('EXDEV'), { code: 'EXDEV' });
        }
        // Only a power cut could tell the difference, and it would take most of the time.
        return name === 'fsyncSync' ? undefined : original(...args);
      } finally {
        isInside = false;
      }
    };
  }
  syncBuiltinESMExports();
  try {
    return work();
  } finally {
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [root, name, count] = process.argv.slice(2);
  const library = await import('foo-language-server');
  const plan = planOf(name, library, new library.FooModel([root], { watch: false }));
  let writes = 0;
  intercepting(
    (_, isWrite) => isWrite && ++writes === Number(count) && process.kill(process.pid, 'SIGKILL'),
    () => plan.apply(),
  );
}
