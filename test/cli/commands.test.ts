import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { folder, linkTo } from '../support/folders.js';
import { cli, range } from '../support/server.js';

const lines = (...all) => all.map((line) => `${line}\n`).join('');
const remark = (message) => `foo-language-server: ${message}\n`;

describe('symbols', () => {
  const FILES = {
    'lib/b.foo': 'var getUserName;\n  def get(a, b) {}',
    'lib.foo': 'var x;',
    '.gitignore': 'gen/',
    'gen/c.foo': 'var generated;',
  };

  it('lists by path and position, from any mix of paths', () => {
    const cwd = folder(FILES);
    const stdout = lines('lib.foo:1:5: var x', 'lib/b.foo:1:5: var getUserName', 'lib/b.foo:2:7: def get(a, b)');
    for (const paths of [[], ['lib/', './lib.foo', join(cwd, 'lib/b.foo')]])
      expect(cli(['symbols', ...paths], { cwd })).to.eql({ status: 0, stdout, stderr: '' });
    expect(cli(['symbols', '../lib.foo'], { cwd: join(cwd, 'lib') }).stdout).to.equal(lines('../lib.foo:1:5: var x'));
  });

  it('prints the same records as json and ndjson', () => {
    const cwd = folder(FILES);
    const records = JSON.parse(cli(['symbols', '--format', 'json', 'lib'], { cwd }).stdout);
    expect(records).to.eql([
      {
        name: 'getUserName',
        kind: 'var',
        path: 'lib/b.foo',
        line: 1,
        column: 5,
        range: range(0, 0, 0, 16),
        handle: '=root/lib{b.foo^getUserName',
      },
      {
        name: 'get',
        kind: 'def',
        parameters: ['a', 'b'],
        path: 'lib/b.foo',
        line: 2,
        column: 7,
        range: range(1, 2, 1, 18),
        handle: '=root/lib{b.foo~get~2',
      },
    ]);
    expect(cli(['symbols', '--format=ndjson', 'lib'], { cwd }).stdout).to.equal(
      lines(...records.map((record) => JSON.stringify(record))),
    );
    expect(cli(['symbols', '--format=json', '--query=zzz'], { cwd }).stdout).to.equal('[]\n');
  });

  it('filters, ranks and limits', () => {
    const cwd = folder(FILES);
    const found = (...flags) =>
      cli(['symbols', ...flags], { cwd, input: 'var gun;' })
        .stdout.match(/(?<=: ... )\w+/g)
        ?.join(' ');
    expect([found('--query', 'get'), found('--query', 'gUN', '.', '-'), found('--query', 'get', 'lib.foo')]).to.eql([
      'get getUserName',
      'gun getUserName',
      undefined,
    ]);
    expect([
      found('--kind', 'def'),
      found('--limit', '2'),
      found('--query', 'g', '--kind', 'var', '--limit', '1'),
    ]).to.eql(['get', 'x getUserName', 'getUserName']);
    expect([found('--query', '*name', '--match', 'wildcard'), found('--query', 'GET', '--case-sensitive')]).to.eql([
      'getUserName',
      undefined,
    ]);
  });

  it('reads an ignored file or folder that is asked for by name', () => {
    const cwd = folder(FILES);
    for (const path of ['gen', 'gen/c.foo'])
      expect(cli(['symbols', path], { cwd }).stdout).to.equal(lines('gen/c.foo:1:5: var generated'));
  });

  it('lists what it recovers from broken text, and says so', () => {
    expect(cli(['symbols', '-'], { input: Buffer.from('\ufeffvar a\nvar b;', 'utf16le') })).to.eql({
      status: 0,
      stdout: lines('-:1:5: var a', '-:2:5: var b'),
      stderr: remark('- has syntax errors, so declarations may be missing'),
    });
  });

  it('holds standard input to the limit of a file', () => {
    expect(cli(['symbols', '-'], { input: ' '.repeat(16 * 2 ** 20 + 1) })).to.include({
      status: 2,
      stderr: remark('standard input is larger than the limit of 16 MiB, and is not parsed'),
    });
  });

  it('names what it cannot read, and lists the rest', () => {
    const { status, stdout, stderr } = cli(['symbols', '.', 'none.foo'], {
      cwd: folder({ 'a.foo': '\0\0', 'b.foo': 'var b;' }),
    });
    expect([status, stdout]).to.eql([2, lines('b.foo:1:5: var b')]);
    expect(stderr).to.match(/Cannot read none.foo: no such file or directory\n.*Cannot read a.foo: it holds NUL bytes/);
  });
});

describe('check', () => {
  const FILES = { 'bad.foo': '/* 漢 */\tvar x\r\n', 'warn.foo': 'var a;\nvar a;' };

  it('shows the line with a caret, and fails on errors', () => {
    expect(cli(['check'], { cwd: folder(FILES) })).to.eql({
      status: 1,
      stderr: '',
      stdout: lines(
        "bad.foo:1:14: error: Expected ';' after variable 'x'",
        '  /* 漢 */\tvar x',
        '          \t     ^',
        "warn.foo:2:5: warning: Duplicate variable 'a'. First declared on line 1",
        '  var a;',
        '      ^',
      ),
    });
  });

  it('fails on warnings only past --max-warnings, and leaves out ignored ones', () => {
    const cwd = folder(FILES);
    expect(
      [[], ['--max-warnings=1'], ['--max-warnings=0']].map(
        (flags) => cli(['check', 'warn.foo', ...flags], { cwd }).status,
      ),
    ).to.eql([0, 0, 1]);
    const quiet = folder({ ...FILES, 'foo.json': { options: { ignoredWarnings: ['duplicate-declaration'] } } });
    expect(cli(['check', 'warn.foo', '--max-warnings=0'], { cwd: quiet })).to.eql({
      status: 0,
      stdout: '',
      stderr: '',
    });
  });

  it('honours a nested foo.json, also for standard input and for a folder that it excludes', () => {
    const config = { exclude: ['gen/'], options: { ignoredWarnings: ['duplicate-declaration'] } };
    const root = folder({ 'p/foo.json': config, 'p/a.foo': 'var a; var a;', 'p/gen/g.foo': 'var g; var g;' });
    expect(cli(['symbols'], { cwd: root }).stdout).not.to.contain('g.foo');
    const calls = [
      ['.', '.'],
      ['p', 'gen'],
      ['p', '-'],
    ];
    for (const [cwd, path] of calls)
      expect(cli(['check', path], { cwd: join(root, cwd), input: 'var s; var s;' })).to.eql({
        status: 0,
        stdout: '',
        stderr: '',
      });
  });

  it("keeps a linked file's options apart from those of its neighbours", () => {
    const twice = 'var a; var a;';
    const cwd = folder({
      'quiet/foo.json': { options: { ignoredWarnings: ['duplicate-declaration'] } },
      'quiet/q.foo': twice,
      'quiet/to-loud.foo': linkTo('../loud/b.foo'),
      'loud/a.foo': twice,
      'loud/b.foo': twice,
      'loud/to-quiet.foo': linkTo('../quiet/q.foo'),
    });
    const warned = (...paths) =>
      JSON.parse(cli(['check', '--format=json', ...paths], { cwd }).stdout).map(({ path }) => path);
    for (const link of ['loud/to-quiet.foo', 'quiet/to-loud.foo'])
      expect(warned('loud/a.foo', link)).to.eql([...warned('loud/a.foo'), ...warned(link)]);
    expect([warned('loud/a.foo'), warned('loud/to-quiet.foo')]).to.eql([['loud/a.foo'], []]);
  });

  it('prints json, and escaped annotations', () => {
    const cwd = folder({ 'a,b:c%\n.foo': 'var x %' });
    const message = "Unexpected character '%'";
    expect(JSON.parse(cli(['check', '--format=json'], { cwd }).stdout)).to.eql([
      {
        path: 'a,b:c%\n.foo',
        line: 1,
        column: 7,
        severity: 'error',
        code: 'stray-character',
        message,
        range: range(0, 6, 0, 7),
      },
    ]);
    expect(cli(['check', '--format=github'], { cwd }).stdout).to.equal(
      lines(
        "::error file=a%2Cb%3Ac%25%0A.foo,line=1,col=7,endColumn=8,title=stray-character::a,b:c%25\\u{a}.foo:1:7: Unexpected character '%25'",
      ),
    );
  });

  it("keeps a user's text from commanding a terminal or a CI runner, and shortens a long line", () => {
    const { stdout } = cli(['check'], {
      cwd: folder({ '\x1b[2J.foo': `::stop // \x1b]0;\u202e ##[x] ${'long '.repeat(99)}` }),
    });
    expect(stdout.split('\n')[0]).to.match(/^\\u\{1b\}\[2J.foo:1:1: /);
    expect(stdout.split('\n')[1]).to.match(
      /^ {2}\\u\{3a\}:stop \/\/ \\u\{1b\}\]0;\\u\{202e\} \\u\{23\}#\[x\] [long ]{40,80}\.\.\.$/,
    );
  });
});

describe('format', () => {
  it('keeps encoding, mark, permissions and links, and leaves nothing behind', () => {
    const stored = (text) => ({
      'legacy.foo': Buffer.from(`// \x81\x93\xe9\r\n${text}\r\n`, 'latin1'),
      'marked.foo': Buffer.from(`\ufeff${text}\n`),
      'wide.foo': Buffer.from(`\ufeff${text}\n`, 'utf16le').swap16(),
      '../target.foo': Buffer.from(`${text}\n`),
    });
    const cwd = folder(stored('var   a ;'));
    chmodSync(join(cwd, 'marked.foo'), 0o664);
    symlinkSync('../target.foo', join(cwd, 'link.foo'));
    linkSync(join(cwd, 'wide.foo'), join(cwd, '../twin'));
    const changed = lines('legacy.foo', 'link.foo', 'marked.foo', 'wide.foo');
    expect(cli(['format', '--check'], { cwd })).to.eql({
      status: 1,
      stdout: changed,
      stderr: remark("4 files are not formatted. Run 'foo-language-server format' on them"),
    });
    expect(cli(['format'], { cwd })).to.eql({ status: 0, stdout: changed, stderr: '' });
    for (const [name, bytes] of Object.entries(stored('var a;')))
      expect(readFileSync(join(cwd, name)), name).to.eql(bytes);
    expect([
      statSync(join(cwd, 'marked.foo')).mode & 0o777,
      lstatSync(join(cwd, 'link.foo')).isSymbolicLink(),
      statSync(join(cwd, 'wide.foo')).nlink,
    ]).to.eql([0o664, true, 2]);
    expect([readdirSync(cwd).length, cli(['format', '--check'], { cwd }).status]).to.eql([4, 0]);
  });

  it('leaves broken and read-only files as they are, and says so', () => {
    const cwd = folder({ 'bad.foo': 'var  a', 'locked.foo': 'var  b;' });
    chmodSync(join(cwd, 'locked.foo'), 0o444);
    expect(cli(['format', 'bad.foo'], { cwd })).to.eql({
      status: 1,
      stdout: '',
      stderr: remark('bad.foo has syntax errors, and is left as it is'),
    });
    expect(cli(['format', 'locked.foo'], { cwd })).to.eql({
      status: 2,
      stdout: '',
      stderr: remark(`${cwd}/locked.foo is read-only`),
    });
    expect(['bad.foo', 'locked.foo'].map((name) => readFileSync(join(cwd, name), 'utf8'))).to.eql([
      'var  a',
      'var  b;',
    ]);
  });

  it('works as a filter', () => {
    expect(cli(['format', '-'], { input: '\ufeffvar  a;' })).to.include({ status: 0, stdout: '\ufeffvar a;\n' });
    expect(cli(['format', '-'], { input: 'var  a' })).to.include({ status: 1, stdout: 'var  a' });
  });
});

describe('diff', () => {
  const FILES = {
    'old/a.foo': 'var gone;\nvar kept;\nvar moved;\ndef f(a) {}\ndef g() {}',
    'new/a.foo': 'var moved;\nvar   kept; // note\n\ndef f(b) {}\ndef g(c) {}',
    'old/dropped.foo': 'var d;',
    'new/lib/fresh.foo': 'var n;',
  };

  it('compares folders, and is silent on white space, comments and order', () => {
    const cwd = folder(FILES);
    expect(cli(['diff', 'old', 'new'], { cwd })).to.eql({
      status: 1,
      stderr: '',
      stdout: lines(
        'old/a.foo:1:5: removed var gone',
        'new/a.foo:4:5: changed def f(a) -> f(b)',
        'old/a.foo:5:5: removed def g()',
        'new/a.foo:5:5: added def g(c)',
        'old/dropped.foo:1:5: removed var d',
        'new/lib/fresh.foo:1:5: added var n',
      ),
    });
    expect(cli(['diff', 'old/dropped.foo', '-'], { cwd, input: '/* c */ var\n^d ;' })).to.eql({
      status: 0,
      stdout: '',
      stderr: '',
    });
  });

  it('compares the rest when a folder cannot be listed', () => {
    const cwd = folder({ 'old/a.foo': 'var a;', 'old/only.foo': 'var o;', 'new/a.foo': 'var b;' });
    const misnamed = Buffer.from([...Buffer.from(join(cwd, 'new/x')), 0xff]);
    mkdirSync(misnamed);
    writeFileSync(Buffer.concat([misnamed, Buffer.from('/x.foo')]), '');
    const stdout = lines('old/a.foo:1:5: removed var a', 'new/a.foo:1:5: added var b');
    expect(cli(['diff', 'old', 'new'], { cwd })).to.include({ status: 2, stdout });
  });

  it('tells duplicates apart by their parameters, not by their order', () => {
    const cwd = folder({ 'a.foo': 'def f(a) {} def f(b) {} def f(c) {}' });
    expect(cli(['diff', 'a.foo', '-'], { cwd, input: 'def f(c) {} def f(b) {}' }).stdout).to.equal(
      lines('a.foo:1:5: removed def f(a)'),
    );
  });

  it('prints json for two files of any name', () => {
    const cwd = folder({ 'a.orig': 'def f(a) {}', 'a.foo': 'def f(b) {}' });
    const [change, ...rest] = JSON.parse(cli(['diff', '--format=json', 'a.orig', 'a.foo'], { cwd }).stdout);
    expect(change).to.deep.include({
      change: 'changed',
      name: 'f',
      path: 'a.foo',
      parameters: ['b'],
      previousParameters: ['a'],
    });
    expect(rest).to.eql([]);
  });
});
