import { execFileSync } from 'node:child_process';
import { appendFileSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { eventually } from '../support/checks.js';
import { folder, write } from '../support/folders.js';
import { runs } from '../support/hooks.js';
import { modelOn } from '../support/models.js';

const WITHOUT_USER_SETTINGS = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };

function git(cwd, ...args) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  return execFileSync('git', [...identity, ...args], {
    cwd,
    env: WITHOUT_USER_SETTINGS,
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

function repository(files = {}) {
  const root = folder(files);
  git(root, 'init');
  return root;
}

/** The Foo files that Git does not ignore. It lists a nested repository as a folder, and leaves that to list itself. */
function listedByGit(root) {
  const paths = git(root, 'ls-files', '-z', '--others', '--exclude-standard').split('\0');
  return paths
    .flatMap((path) => (path.endsWith('/') ? listedByGit(join(root, path)).map((inner) => path + inner) : path))
    .filter((path) => /\.foo$/i.test(path))
    .sort();
}

function listed(root, model = modelOn([root]).model) {
  return model.projects.flatMap((project) => Array.from(project.allFiles(), ({ path }) => relative(root, path))).sort();
}

describe("the ignore rules are Git's", () => {
  it('for any patterns, names and repositories', () => {
    const FOLDERS = ['', 'a/', 'B/', 'a/B/', 'a/é/', 'B/a/', 'B/[a] b/', 'a/B/a/'];
    const NAMES = ['a.foo', 'B.foo', 'É.foo', 'é.foo', '#b.foo', '!a b.foo'];
    const files = Object.fromEntries(FOLDERS.flatMap((path) => NAMES.map((name) => [path + name, ''])));
    const word = fc.constantFrom(
      ...[
        'a',
        'A',
        'b',
        'B',
        'é',
        'É',
        '*',
        '**',
        '?',
        '??',
        '[a-b]',
        '[!a]',
        '[é]?',
        '\\[a] b',
        '\\#b',
        '\\!a*',
        '#b',
      ],
    );
    const step = fc.tuple(word, fc.constantFrom('', '', '.foo', '*', '.FOO')).map((parts) => parts.join(''));
    const pattern = fc
      .tuple(
        fc.constantFrom('', '', '!', '/', '!/'),
        fc.array(step, { minLength: 1, maxLength: 2 }).map((steps) => steps.join('/')),
        fc.constantFrom('', '', '', '/', '/', ' ', '\\ ', '\0a'),
        fc.constantFrom('\n', '\n', '\n', '\r\n', '\r'),
      )
      .map((parts) => Buffer.from(parts.join('')));
    const stray = fc.constantFrom(
      Buffer.from('# \xe9\n', 'latin1'),
      Buffer.from('\0\n'),
      Buffer.from('\ufeff'),
      Buffer.from('!*/\n'),
    );
    const rules = fc
      .array(fc.oneof({ weight: 5, arbitrary: pattern }, stray), { maxLength: 5 })
      .map((parts) => Buffer.concat(parts));
    const RULE_FILES = [
      '.gitignore',
      'a/.gitignore',
      'a/B/.gitignore',
      'B/.gitignore',
      '.git/info/exclude',
      'B/.git/info/exclude',
    ];
    const setting = fc.constantFrom(
      '',
      '[core]\n\tignorecase = true\n',
      '[Core] ignoreCase\n',
      '[core]\nignorecase = "off" # no\n',
    );

    // The same repositories serve all runs, which differ in their rules only.
    const root = repository({ ...files, 'a/.git/': '' });
    git(join(root, 'B'), 'init');
    const following = modelOn([root]).model;
    const property = fc.property(
      fc.tuple(...RULE_FILES.map(() => rules)),
      setting,
      setting,
      (contents, outer, inner) => {
        write(root, Object.fromEntries(RULE_FILES.map((path, index) => [path, contents[index]])));
        write(root, { '.git/config': outer, 'B/.git/config': inner });
        const expected = listedByGit(root);
        following.refresh([...RULE_FILES, '.git/config', 'B/.git/config'].map((path) => join(root, path)));
        expect(listed(root)).to.eql(expected);
        expect(listed(root, following)).to.eql(expected);
        // A project below the top has the same rules, unless they hide all of it.
        const below = expected.filter((path) => path.startsWith('a/B/')).map((path) => path.slice('a/B/'.length));
        if (below.length > 0) expect(listed(join(root, 'a/B'))).to.eql(below);
      },
    );
    fc.assert(property, runs(60));
  });

  it('for a .gitignore that is a link, or is in UTF-16', () => {
    const root = repository({
      'a/a.foo': '',
      'b/b.foo': '',
      rules: '*.foo',
      'b/.gitignore': Buffer.from('\ufeff*.foo', 'utf16le'),
    });
    symlinkSync('../rules', join(root, 'a/.gitignore'));
    expect(listed(root)).to.eql(listedByGit(root)).and.length(2);
  });

  it('in a submodule, which the rules above do not reach', () => {
    const origin = repository({ 'build/b.foo': '', 'own.foo': '' });
    git(origin, 'add', '.');
    git(origin, 'commit', '--message=First');
    const root = repository({ '.gitignore': 'build/', 'build/a.foo': '', 'foo.json': { exclude: ['own.foo'] } });
    git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', origin, 'sub');
    write(root, { 'sub/local.foo': '', '.git/modules/sub/info/exclude': 'local.foo' });
    expect(listed(root)).to.eql(['sub/build/b.foo']);
  });

  it('in a linked worktree, which is skipped from outside unless it is a source root', () => {
    const root = repository({ 'a.foo': '', 'foo.json': {} });
    git(root, 'add', '.');
    git(root, 'commit', '--message=First');
    git(root, 'worktree', 'add', 'trees/b');
    write(root, { 'trees/b/local.foo': '', '.git/info/exclude': 'local.foo' });
    expect([listed(root), listed(join(root, 'trees/b'))]).to.eql([['a.foo'], ['a.foo']]);
    write(root, { 'foo.json': { sourceRoots: ['trees/b'] } });
    expect(listed(root)).to.eql(['trees/b/a.foo']);
  });

  it('as they change under a watching model', async () => {
    const root = repository({ 'a.foo': '', 'B.foo': '', 'sub/c.foo': '', 'pkg/foo.json': {}, 'pkg/d.foo': '' });
    git(root, 'add', 'a.foo');
    git(root, 'commit', '--message=First');
    const { model } = modelOn([root], { watch: true });
    const shows = (...paths) => eventually(() => expect(listed(root, model)).to.eql(paths));
    await shows('B.foo', 'a.foo', 'pkg/d.foo', 'sub/c.foo');
    appendFileSync(join(root, '.git/info/exclude'), 'b.foo\nc.foo\nD.foo\n');
    await shows('B.foo', 'a.foo', 'pkg/d.foo');
    git(root, 'config', 'core.ignorecase', 'true');
    await shows('a.foo');
    git(join(root, 'sub'), 'init');
    await shows('a.foo', 'sub/c.foo');
    write(root, { 'trees/b/': '', 'trees/e.foo': '' });
    await shows('a.foo', 'sub/c.foo', 'trees/e.foo');
    git(root, 'worktree', 'add', 'trees/b');
    write(root, { 'sub/.git/info/exclude': 'c.foo', '.gitignore': '!d.foo' });
    await shows('a.foo', 'pkg/d.foo', 'trees/e.foo');
  });
});
