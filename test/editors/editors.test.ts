import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { eventually } from '../support/checks.js';
import { BIN } from '../support/client.js';
import { folder, REPOSITORY } from '../support/folders.js';
import { needs } from '../support/programs.js';

const inRepository = (path) => join(REPOSITORY, path);

/** Runs an editor in a new project, with the built server on its PATH and a home of its own. */
function runEditor(command, args, comment = '😀') {
  const cwd = folder({
    'foo.json': {},
    'other.foo': 'var other;\n',
    'src/main.foo': `var x;\n/* ${comment} */ def f(x, y) {}`,
  });
  const home = dirname(cwd);
  mkdirSync(join(home, 'bin'));
  symlinkSync(BIN, join(home, 'bin/foo-language-server'));
  const PATH = [join(home, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { PATH, HOME: home, LANG: 'C.UTF-8', FOO_RESULT: join(home, 'result.json') };
  const { status, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8', input: '', timeout: 50_000 });
  expect(status, stderr).to.equal(0);
  return JSON.parse(readFileSync(env.FOO_RESULT, 'utf8'));
}

/** An ended process that nobody has reaped yet, as in a container, counts as gone. */
const isRunning = (pid) =>
  /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout);

async function expectSession({ pid, ...seen }, particulars, comment = '😀') {
  expect(seen).to.eql({
    outline: ['x', 'f'],
    diagnostic: "Expected ';' after variable 'typed'",
    edited: ['typed', 'x', 'f'],
    search: ['other'],
    selections: ['y', 'x, y', '(x, y)'],
    text: `var typed;\nvar x;\n/* ${comment} */ def renamed(x, y) {}`,
    ...particulars,
  });
  expect([pid > 0, isRunning(process.pid)]).to.eql([true, true]);
  await eventually(() => expect(isRunning(pid)).to.equal(false));
}

describe('Neovim', () => {
  needs('nvim', ['--version']);

  it('opens, outlines, edits, searches, selects, renames, formats, moves and quits', async () => {
    const seen = runEditor('nvim', [
      '--headless',
      '--clean',
      '-n',
      '--cmd',
      `set runtimepath^=${inRepository('editors/neovim')}`,
      '-S',
      inRepository('test/editors/neovim.lua'),
    ]);
    await expectSession(seen, {
      comment: '// %s',
      highlights: ['fooComment', 'fooKeyword', 'fooFunction'],
      moved: 'var other;\n/* 😀 */ def renamed(x, y) {}',
    });
  });
});

// lsp-mode 8.0 counts an emoji as one unit where the protocol has two.
for (const [client, comment] of [
  ['eglot', '😀'],
  ['lsp-mode', 'é'],
]) {
  describe(`Emacs with ${client}`, () => {
    const BATCH = ['--batch', '-f', 'package-initialize'];
    needs('emacs', [...BATCH, '-l', client], `Emacs or ${client}`);

    it('opens, outlines, edits, searches, selects, renames, formats and quits', async () => {
      const seen = runEditor(
        'emacs',
        [
          ...BATCH,
          '-L',
          inRepository('editors/emacs'),
          '-l',
          inRepository('test/editors/emacs.el'),
          '-f',
          `run-${client}`,
        ],
        comment,
      );
      await expectSession(
        seen,
        {
          comment: '// ',
          highlights: ['font-lock-comment-delimiter-face', 'font-lock-keyword-face', 'font-lock-function-name-face'],
        },
        comment,
      );
    });
  });
}
