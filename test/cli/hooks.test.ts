import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { BIN } from '../support/client.js';
import { codeBlocks } from '../support/docs.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { needs } from '../support/programs.js';
import { cli } from '../support/server.js';
import { git, GIT_ENV, repository } from './repositories.js';

const PASSED = { status: 0, stdout: '', stderr: '' };

describe('--force-exclude', () => {
  const IGNORED = ['src/a.gen.foo', 'src/build/b.foo', 'outside.foo', 'src/node_modules/pkg/c.foo', 'src/app/own.foo'];
  const project = () =>
    folder({
      'foo.json': { sourceRoots: ['src'], exclude: ['*.gen.foo'] },
      '.gitignore': 'build/',
      'src/node_modules/pkg/foo.json': {},
      'src/app/foo.json': { exclude: ['own.foo'] },
      ...Object.fromEntries([...IGNORED, 'src/kept.foo', 'src/app/kept.foo'].map((name) => [name, 'var  x;'])),
    });

  it('leaves the named files that a run without paths would leave', () => {
    const cwd = project();
    const named = [...IGNORED, 'src/build', 'src/kept.foo', 'src/app/kept.foo'];
    expect(cli(['format', '--check', ...named], { cwd }).stdout.match(/\n/g)).to.have.length(7);
    const { stdout } = cli(['format', '--check'], { cwd });
    expect(stdout).to.equal('src/app/kept.foo\nsrc/kept.foo\n');
    expect(cli(['format', '--force-exclude', ...named], { cwd })).to.eql({ ...PASSED, stdout });
    for (const name of IGNORED) expect(readFileSync(join(cwd, name), 'utf8')).to.equal('var  x;');
  });

  it('works from inside an ignored folder, and from outside the project', () => {
    const root = project();
    const run = (cwd, ...paths) => cli(['symbols', '--force-exclude', ...paths], { cwd }).stdout;
    expect(run(join(root, 'src/build'), 'b.foo', '../a.gen.foo', '../kept.foo')).to.equal('../kept.foo:1:6: var x\n');
    expect(run(dirname(root), 'root/src/a.gen.foo', 'root/src/kept.foo')).to.equal('root/src/kept.foo:1:6: var x\n');
  });

  it('passes when all is skipped, and does not fall back on the working folder', () => {
    const cwd = project();
    for (const command of ['symbols', 'check', 'format', 'diff'])
      expect(cli([command, '--force-exclude', 'src/a.gen.foo', 'src/build'], { cwd })).to.eql(PASSED);
  });

  it('still reports a missing file and a broken foo.json', () => {
    const cwd = folder({ 'bad/foo.json': { exclude: 1 }, 'bad/a.foo': '' });
    expect(cli(['check', '--force-exclude', 'none.foo'], { cwd }).stderr).to.contain('Cannot read none.foo');
    expect(cli(['check', '--force-exclude', 'bad/a.foo'], { cwd })).to.include({ status: 2 });
  });
});

describe('--ignore-unknown', () => {
  const FILES = { 'a.foo': 'var a;', 'README.md': '#', 'docs/page.md': '', 'binary.foo': Buffer.from([1, 0, 0, 2]) };

  it('skips what is missing or not Foo, and keeps the rest', () => {
    const cwd = folder(FILES);
    symlinkSync('nowhere', join(cwd, 'dangling.foo'));
    const unknown = ['README.md', 'gone.foo', 'gone', 'README.md/a.foo', 'dangling.foo', 'docs'];
    for (const command of ['check', 'format'])
      expect(cli([command, '--ignore-unknown', ...unknown], { cwd })).to.eql(PASSED);
    expect(cli(['symbols', '--ignore-unknown', '--format=json', 'README.md'], { cwd }).stdout).to.equal('[]\n');
    expect(
      cli(['symbols', '--ignore-unknown', '--force-exclude', ...unknown, 'a.foo', '-'], { cwd, input: 'var b;' }),
    ).to.eql({
      ...PASSED,
      stdout: '-:1:5: var b\na.foo:1:5: var a\n',
    });
  });

  it('does not hide a Foo file that cannot be read, or a run on no Foo files', () => {
    const cwd = folder(FILES);
    expect(cli(['check', '--ignore-unknown', 'binary.foo'], { cwd }).stderr).to.contain('Cannot read binary.foo');
    expect(cli(['check', '--ignore-unknown'], { cwd: join(cwd, 'docs') })).to.include({ status: 2 });
  });
});

describe("the manual's pre-commit hook", () => {
  needs('git', ['--version']);

  /** A repository with the hook, in which a broken file is already committed. */
  function withHook() {
    const root = repository({ 'foo.json': { exclude: ['gen/'] }, 'old.foo': 'var', 'a.foo': 'var a;\n' });
    const hook = join(root, '.git/hooks/pre-commit');
    write(root, {
      '.git/hooks/pre-commit': codeBlocks('docs/ci.md', 'sh').find((block) => block.includes('--cached')),
    });
    chmodSync(hook, 0o755);
    symlinkSync(BIN, join(root, '../foo-language-server'));
    const env = { ...GIT_ENV, PATH: [dirname(root), dirname(process.execPath), process.env.PATH].join(delimiter) };
    const commit = (cwd = root) => {
      const before = git(cwd, 'rev-parse', 'HEAD');
      const { stderr } = spawnSync('git', ['commit', '--allow-empty', '-m', 'A change'], {
        cwd,
        env,
        encoding: 'utf8',
      });
      return { committed: git(cwd, 'rev-parse', 'HEAD') !== before, output: stderr };
    };
    const stage = (files, cwd = root) => git(write(cwd, files), 'add', '--all');
    return { root, commit, stage };
  }
  const COMMITTED = { committed: true, output: '' };

  it('lets through other files, excluded files, deleted files and an empty commit', () => {
    const { root, commit, stage } = withHook();
    expect(commit()).to.eql(COMMITTED);
    rmSync(join(root, 'a.foo'));
    stage({ 'README.md': '# Read me', 'gen/broken.foo': 'var', 'fleeting.foo': 'var f;\n', '-': '' });
    rmSync(join(root, 'fleeting.foo'));
    expect(commit()).to.eql(COMMITTED);
    git(root, 'rm', '--cached', 'old.foo');
    expect(commit()).to.eql(COMMITTED);
  });

  it('stops broken and unformatted files of any name, and changes none', () => {
    const { root, commit, stage } = withHook();
    const names = ['--help.foo', 'two words.foo', 'line\nbreak.foo', `é "'$x*\\.foo`];
    const all = (text) => Object.fromEntries(names.map((name) => [name, text]));
    const shown = names.map((name) => name.replace('\n', '\\u{a}')).sort();
    stage(all('var'));
    const broken = commit();
    expect([broken.committed, broken.output.match(/^.*(?=:1:4: error)/gm)]).to.eql([false, shown]);
    stage(all('var  x;'));
    expect(commit()).to.eql({
      committed: false,
      output: `${shown.join('\n')}\nfoo-language-server: 4 files are not formatted. Run 'foo-language-server format' on them\n`,
    });
    expect(readFileSync(join(root, names[0]), 'utf8')).to.equal('var  x;');
    stage(all('var x;\n'));
    expect(commit()).to.eql(COMMITTED);
  });

  it('stops a broken foo.json, unless that is ignored or belongs to another tool', () => {
    const { commit, stage } = withHook();
    stage({ 'gen/foo.json': { exclude: 3 }, 'data/foo.json': { name: 'bar' }, '._a.foo': Buffer.from([0, 5, 22, 7]) });
    expect(commit()).to.eql(COMMITTED);
    for (const path of ['pkg/foo.json', 'foo.json']) {
      stage({ [path]: { exclude: 3 } });
      expect(commit().output).to.contain(`${path}:1:12: error: "exclude" must be`);
      stage({ [path]: {} });
      expect(commit()).to.eql(COMMITTED);
    }
  });

  it('works in a linked worktree', () => {
    const { root, commit, stage } = withHook();
    git(root, 'worktree', 'add', 'trees/b');
    const tree = join(root, 'trees/b');
    stage({ 'b.foo': 'var', 'gen/c.foo': 'var' }, tree);
    expect(commit(tree).output.match(/^\S+(?= error)/gm)).to.eql(['b.foo:1:4:']);
  });

  it('judges a partly staged file by the working tree, as the manual warns', () => {
    const { root, commit, stage } = withHook();
    stage({ 'a.foo': 'var b;\n' });
    writeFileSync(join(root, 'a.foo'), 'var');
    expect(commit().committed).to.equal(false);
    stage({ 'a.foo': 'var' });
    writeFileSync(join(root, 'a.foo'), 'var b;\n');
    expect(commit()).to.eql(COMMITTED);
  });
});

describe("the manual's hook for a language with references", () => {
  needs('git', ['--version']);

  it('stops a commit that breaks a file which it does not touch', () => {
    const script = codeBlocks('docs/protobuf-and-graphql.md', 'sh').find((block) => block.startsWith('#!'));
    const command = `'${process.execPath}' '${join(REPOSITORY, 'docs/protobuf-server.mjs')}'`;
    const root = repository({ 'a.proto': 'message A {}', 'b.proto': 'import "a.proto"; message B { A a = 1; }' });
    write(root, { '.git/hooks/pre-commit': script.replace('proto-language-server', command) });
    chmodSync(join(root, '.git/hooks/pre-commit'), 0o755);
    const commit = () => spawnSync('git', ['commit', '-am', 'A change'], { cwd: root, env: GIT_ENV, encoding: 'utf8' });
    write(root, { 'a.proto': 'message Other {}' });
    expect(commit()).to.include({ status: 1 }).and.to.have.property('stderr').that.contains("Unknown name 'A'");
    rmSync(join(root, 'a.proto'));
    expect(commit()).to.include({ status: 1 }).and.to.have.property('stderr').that.contains('Cannot find the file');
    rmSync(join(root, 'b.proto'));
    expect(commit().status).to.equal(0);
  });
});
