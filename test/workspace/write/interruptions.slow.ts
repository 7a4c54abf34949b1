import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import * as library from '../../../server/index.js';
import { ModelError } from '../../../shared/index.js';
import { diskOf, folder, write } from '../../support/folders.js';
import { cleanUp } from '../../support/hooks.js';
import { modelOn } from '../../support/models.js';
import { FILES, intercepting, OPERATIONS, planOf, TEXTS } from './interrupted.js';

const PROGRAM = fileURLToPath(new URL('interrupted.js', import.meta.url));

const isBackup = (name) => /\.[0-9a-f]{8}\.bak\b/.test(name);
const stateOf = (root) => ({ files: diskOf(root), entries: readdirSync(root, { recursive: true }).sort() });
const withoutBackups = (disk) => Object.fromEntries(Object.entries(disk).filter(([name]) => !isBackup(name)));
const missing = (texts, disk) => texts.filter((text) => !Object.values(disk).some((held) => held.includes(text)));

/** Applies the operation to fresh files. `before` runs ahead of each file-system call, which it gets the number of. */
function attempt(name, before = () => {}) {
  const root = folder(FILES);
  const { model, errors } = modelOn([root]);
  const plan = planOf(name, library, model);
  const calls = [];
  let error;
  try {
    intercepting(
      (...call) => before(calls.push(call), root, ...call),
      () => plan.apply(),
    );
  } catch (thrown) {
    error = thrown;
  }
  return { root, calls, error, errors };
}

function fail(name, args, original) {
  // As on a full disk, a write gets halfway. A descriptor is closed even if that reports a failure.
  if (name === 'writeSync') original(...args.slice(0, 3), args[3] >> 1, args[4]);
  if (name === 'closeSync') original(...args);
  throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
}

for (const [name, [, ...given]] of Object.entries(OPERATIONS)) {
  const kept = TEXTS.filter((text) => !given.includes(text));

  describe(`an interruption of ${name}`, () => {
    let [calls, before, after] = [];
    beforeEach(() => {
      const whole = attempt(name);
      [calls, before, after] = [whole.calls, stateOf(folder(FILES)), stateOf(whole.root)];
      expect([whole.error, after.entries.filter(isBackup)]).to.eql([undefined, []]);
      expect(after).not.to.eql(before);
    });

    async function atEachCall(check, isOfInterest = () => true) {
      for (const [index, call] of calls.entries()) {
        if (isOfInterest(...call)) check(index + 1);
        await cleanUp();
      }
    }

    it('finds each text in a visible file at every call, and each that is to stay under a lasting name', () => {
      const { error } = attempt(name, (_, root) => {
        const disk = diskOf(root);
        expect(Object.keys(disk).filter((each) => /(^|\/)\./.test(each))).to.eql([]);
        expect(missing(kept, withoutBackups(disk))).to.eql([]);
        // Until the operation is complete, even what it overwrites is still there.
        const isComplete = JSON.stringify(withoutBackups(disk)) === JSON.stringify(after.files);
        if (!isComplete) expect(missing(given, disk)).to.eql([]);
        for (const [each, text] of Object.entries(withoutBackups(disk))) {
          if (each.endsWith('.foo')) expect(text).to.match(/^(\s*(var \w+;( \/\/ about x)?|new))*\s*$/);
        }
      });
      expect(error).to.equal(undefined);
    });

    it('by one failure changes all or nothing, and says which', () =>
      atEachCall((failing) => {
        const { root, error, errors } = attempt(name, (count, _, call, _isWrite, args, original) => {
          if (count === failing) fail(call, args, original);
        });
        const state = stateOf(root);
        if (error) return void expect([error instanceof ModelError, state], error.stack).to.eql([true, before]);
        expect(withoutBackups(diskOf(root))).to.eql(after.files);
        for (const left of state.entries.filter((each) => each.endsWith('.bak'))) {
          expect(errors.map(({ message }) => message).join()).to.contain(left);
        }
      }));

    it('by failures that also hit the undoing loses no text, and names the backups', () =>
      atEachCall(
        (failing) => {
          const { root, error } = attempt(name, (count, _, call, isWrite, args, original) => {
            if (count >= failing && isWrite && call !== 'rmSync') fail(call, args, original);
          });
          expect(missing(error ? TEXTS : kept, diskOf(root))).to.eql([]);
          for (const left of stateOf(root).entries.filter((each) => each.endsWith('.bak'))) {
            expect(error.message).to.contain(left);
          }
        },
        (_, isWrite) => isWrite,
      ));
  });
}

describe('what another program writes while an operation runs', () => {
  // No system can check a file and write it in one step, so the other program writes at the slow moments before that.
  const isSlow = (call, _isWrite, [path]) => /copyFile|mkdir/.test(call) || (call === 'openSync' && isBackup(path));

  for (const name of Object.keys(OPERATIONS).filter((each) => !/renaming a|creating|deleting/.test(each))) {
    it(`outlasts ${name}`, () => {
      // Only the slow calls are counted, because the number of the others depends on how recently the files were written.
      const moments = attempt(name).calls.filter((call) => isSlow(...call));
      expect(moments).not.to.eql([]);
      for (const moment of moments.keys()) {
        let written;
        let count = 0;
        const { root } = attempt(name, (_, root, ...call) => {
          if (!isSlow(...call) || count++ !== moment) return;
          const names = Object.keys(withoutBackups(diskOf(root)));
          written = names.map((each) => `// theirs in ${each}`);
          names.forEach((each, index) => appendFileSync(join(root, each), written[index]));
        });
        expect(missing(written, diskOf(root))).to.eql([]);
      }
    });
  }
});

describe('a file that appears while an operation runs', () => {
  for (const [name, path] of [
    ['creating folders', 'p/q/n.foo'],
    ['copying a folder', 'copy/notes.txt'],
    ['moving to another disk', 'mounted/lib/notes.txt'],
  ]) {
    it(`is not overwritten by ${name}`, () => {
      const { root, error } = attempt(name, (_, root, call, _isWrite, args) => {
        const isAboutToWrite = /open|copyFile/.test(call) && args.includes(join(root, path));
        if (isAboutToWrite && !existsSync(join(root, path))) write(root, { [path]: 'theirs' });
      });
      expect([error.code, diskOf(root)[path], missing(TEXTS, diskOf(root))]).to.eql(['WRITE_FAILED', 'theirs', []]);
    });
  }
});

describe('a process that is killed', () => {
  for (const name of ['trading declarations', 'renaming a file', 'forcing a file', 'merging folders']) {
    it(`at any write of ${name} leaves each text in a visible file`, () => {
      const [, ...given] = OPERATIONS[name];
      let count = 0;
      for (let signal = 'SIGKILL'; signal === 'SIGKILL';) {
        const root = folder(FILES);
        const child = spawnSync(process.execPath, [PROGRAM, root, name, String(++count)], { encoding: 'utf8' });
        ({ signal } = child);
        const disk = withoutBackups(diskOf(root));
        expect([child.stderr, Object.keys(disk).filter((each) => /(^|\/)\./.test(each))]).to.eql(['', []]);
        expect(given).to.include.members(missing(TEXTS, disk));
      }
      expect(count).to.be.above(1);
    });
  }
});
