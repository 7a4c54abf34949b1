import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { eventually } from '../support/checks.js';
import { folder, write } from '../support/folders.js';
import { lowerThresholds, cleanUp, runs } from '../support/hooks.js';
import { cli, CLIENTS } from '../support/server.js';
import { SimulatedEditor } from './simulated-editor.js';

const TEXTS = ['var a;', 'var a', 'var a;\nvar a;', 'def f(,a, a) {}\nvar b', 'var c; var c; def f(,a) {}'];
const BROKEN_CONFIG = { exclude: 1 };
const FILES = {
  'a.foo': TEXTS[1],
  'b.foo': TEXTS[4],
  'pkg/a.foo': TEXTS[4],
  'pkg/in/b.foo': TEXTS[3],
  'lib/a.foo': TEXTS[2],
  '.git/HEAD': 'ref: refs/heads/main\n',
};

const source = fc.constantFrom('a.foo', 'b.foo', 'pkg/a.foo', 'pkg/in/b.foo', 'lib/a.foo');
const directory = fc.constantFrom('pkg', 'lib');
const text = fc.constantFrom(...TEXTS);
const ignoredWarnings = fc.subarray(['duplicate-declaration', 'leading-comma']);
const patterns = fc.subarray(['a.foo', '/b.foo', 'in/', 'pkg', '!a.foo'], { maxLength: 2 });
const configPath = fc.constantFrom('foo.json', 'pkg/foo.json', 'pkg/foo.json', 'pkg/in/foo.json');
const ignorePath = fc.constantFrom('.gitignore', 'pkg/.gitignore', '.git/info/exclude');
const config = fc.record(
  { exclude: patterns, options: fc.record({ ignoredWarnings }) },
  { requiredKeys: [], noNullPrototype: true },
);
const settings = fc.record({
  ignoredWarnings,
  useGitignore: fc.constantFrom(true, true, false),
  workspaceDiagnostics: fc.constantFrom(true, true, false),
});

/** A method of `SimulatedEditor` and its arguments. */
const call = (weight, method, ...args) => ({ weight, arbitrary: fc.tuple(fc.constant(method), ...args) });
const action = fc.oneof(
  ...['open', 'retype', 'reload', 'save', 'close'].map((method) => call(3, method, source)),
  call(3, 'type', source, text),
  call(2, 'rename', source, source),
  call(1, 'rename', directory, directory),
  call(2, 'configure', settings),
  call(3, 'write', source, text),
  call(5, 'write', configPath, config),
  call(1, 'write', configPath, fc.constant(BROKEN_CONFIG)),
  call(
    1,
    'write',
    fc.constant('foo.json'),
    fc.constant({ requires: ['lib'], options: { ignoredWarnings: ['duplicate-declaration'] } }),
  ),
  call(1, 'write', fc.constant('pkg/foo.json'), fc.constant({ requires: ['../lib'] })),
  call(
    3,
    'write',
    ignorePath,
    patterns.map((lines) => lines.join('\n')),
  ),
  call(3, 'remove', fc.oneof(source, directory, configPath, ignorePath)),
);

const configsIn = (root) => readdirSync(root, { recursive: true }).filter((path) => basename(path) === 'foo.json');
const describeProblem = (path, { code, range }) => `${path} ${code} ${JSON.stringify(range)}`;

/** A copy of the workspace with the editor's settings in it, since `check` knows only the disk. */
function copyWithSettings({ root, settings: { ignoredWarnings, useGitignore } }) {
  const copy = folder({ 'foo.json': {} });
  cpSync(root, copy, { recursive: true });
  for (const path of configsIn(copy)) {
    const json = JSON.parse(readFileSync(join(copy, path), 'utf8'));
    write(copy, { [path]: { ...json, options: { ignoredWarnings, useGitignore, ...json.options } } });
  }
  return copy;
}

/** What `check` says of the configuration files and the open documents, and of closed files if the editor shows those. */
function verdictOfCheck(editor) {
  const { buffers, settings } = editor;
  const cwd = copyWithSettings(editor);
  const check = (paths) => JSON.parse(cli(['check', '--format=json', ...paths], { cwd }).stdout);
  const closed = check(['.']).filter(
    ({ path }) => basename(path) === 'foo.json' || (settings.workspaceDiagnostics && !buffers.has(path)),
  );
  // The buffers are written only now, since that may create a required folder which is missing on the editor's disk.
  for (const [path, buffer] of buffers) write(cwd, { [path]: buffer.text });
  const open = buffers.size > 0 ? check([...buffers.keys()]).filter(({ path }) => buffers.has(path)) : [];
  return [...open, ...closed].map((problem) => describeProblem(problem.path, problem)).sort();
}

/** `check` stops at a mistake in foo.json, so the two can agree only on that. Then all such files are mended. */
async function agreeOnBrokenConfigs(editor) {
  const { root } = editor;
  const broken = configsIn(root).filter(
    (path) => readFileSync(join(root, path), 'utf8') === JSON.stringify(BROKEN_CONFIG),
  );
  if (broken.length === 0) return;
  const [, path, message] = /(\/\S*foo\.json): (.*strings)/.exec(cli(['check'], { cwd: root }).stderr) ?? [];
  if (path)
    await eventually(() =>
      expect(editor.shown.get(relative(root, path)).map((each) => each.message)).to.eql([message]),
    );
  for (const each of broken) editor.write(each, {});
}

describe('what an editor shows equals what check says, whatever its user does, in', () => {
  const rounds = fc.array(fc.array(action, { minLength: 8, maxLength: 12 }), { minLength: 2, maxLength: 2 });
  const cases = [false, true].flatMap((areLow) => Object.keys(CLIENTS).map((name) => ({ name, areLow })));
  for (const [index, { name, areLow }] of cases.entries()) {
    it(areLow ? `${name} (low thresholds)` : name, async () => {
      const property = fc.asyncProperty(settings, rounds, async (initial, allActions) => {
        if (areLow) lowerThresholds();
        const editor = new SimulatedEditor(name, folder(FILES));
        await editor.start(initial);
        for (const actions of allActions) {
          for (const [method, ...args] of actions) await editor[method](...args);
          await agreeOnBrokenConfigs(editor);
          const expected = verdictOfCheck(editor);
          const shown = () =>
            [...editor.shown].flatMap(([path, all]) => all.map((each) => describeProblem(path, each)));
          await eventually(() => expect(shown().sort()).to.eql(expected));
        }
        await cleanUp();
      });
      // Each editor gets other stories.
      const seed = fc.readConfigureGlobal().seed + index;
      await fc.assert(property, { ...runs(1), seed, includeErrorInReport: true, unbiased: true, endOnFailure: true });
    });
  }
});
