import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect } from 'chai';
import { BIN } from '../support/client.js';
import { folder } from '../support/folders.js';
import { needs } from '../support/programs.js';
import { cli } from '../support/server.js';

const FOO = `'${process.execPath}' '${BIN}'`;
const shell = (command, cwd) => spawnSync('bash', ['-o', 'pipefail', '-c', command], { cwd, encoding: 'utf8' });

describe('the command line', () => {
  const WRONG_CALLS = [
    ['symbols none', 'Cannot read none: no such file or directory'],
    ['symbols empty', 'There are no Foo files in empty'],
    ['check notes.txt', 'Cannot read notes.txt: its name does not end in .foo'],
    ['check pipe.foo', 'Cannot read pipe.foo: it is not a regular file'],
    ['symbols --formt json', "unknown option '--formt' (Did you mean --format?)"],
    ['symbols --format xml', "argument 'xml' is invalid"],
    ['symbols --limit -1', 'It must be a whole number from 0'],
    ['symbols --match exact', '--match needs --query'],
    ['symbols a.foo --query ( --match regexp', 'Invalid regular expression'],
    ['symbol', "unknown command 'symbol'"],
    ['format broken', '"exclude" must be a list of strings'],
    ['format - a.foo', 'either - or paths'],
    ['diff a.foo', "missing required argument 'new'"],
    ['diff a.foo none.foo', 'Cannot read none.foo'],
    ['diff a.foo empty', 'A file cannot be compared with a folder'],
    ['diff empty empty', 'There are no Foo files in empty or empty'],
  ];
  for (const [call, message] of WRONG_CALLS) {
    it(`answers "${call}" with one line`, () => {
      const cwd = folder({ 'a.foo': '', 'notes.txt': '', 'empty/': '', 'broken/foo.json': { exclude: 1 } });
      execFileSync('mkfifo', ['pipe.foo'], { cwd });
      const { status, stdout, stderr } = cli(call.split(' '), { cwd });
      expect([status, stdout]).to.eql([2, '']);
      expect(stderr)
        .to.match(/^foo-language-server: .*\n$/)
        .and.contain(message);
    });
  }

  it('has help and a version', () => {
    expect(cli(['--version']).stdout).to.match(/^\d+\.\d+\.\d+\n$/);
    expect(cli(['check', '--help']))
      .to.include({ status: 0 })
      .and.property('stdout')
      .to.contain('--max-warnings');
  });

  const BIG = { 'a.foo': Array.from({ length: 30_000 }, (_, index) => `var v${index};`).join('\n') };

  it('arrives whole through a slow pipe, and ends quietly into head', () => {
    const cwd = folder(BIG);
    expect(shell(`${FOO} symbols | while read -r line; do echo; done | wc -l`, cwd).stdout.trim()).to.equal('30000');
    expect(shell(`${FOO} symbols | head -n 1`, cwd)).to.include({
      status: 0,
      stdout: 'a.foo:1:5: var v0\n',
      stderr: '',
    });
  });

  it('says when its output cannot be written', function () {
    if (!existsSync('/dev/full')) this.skip();
    expect(shell(`${FOO} symbols > /dev/full`, folder(BIG))).to.include({
      status: 2,
      stderr: 'foo-language-server: Cannot write the output: no space left on device\n',
    });
  });

  describe('on a terminal', () => {
    needs('script', ['--version']);
    const onTerminal = (command, cwd, env = {}) =>
      spawnSync('script', ['-qec', command, '/dev/null'], {
        cwd,
        encoding: 'utf8',
        env: { PATH: process.env.PATH, TERM: 'xterm', ...env },
      }).stdout;

    it('uses colour unless NO_COLOR is set', () => {
      const cwd = folder({ 'a.foo': 'var' });
      expect(onTerminal(`${FOO} check`, cwd)).to.contain('\x1b[31merror:');
      expect(onTerminal(`${FOO} check`, cwd, { NO_COLOR: '1' }))
        .to.contain('a.foo:1:4: error:')
        .and.not.match(/\[\d+m/);
    });

    it('prints help when it has no arguments', () => {
      expect(onTerminal(FOO, folder())).to.contain('Usage: foo-language-server');
    });

    it('shows progress in a long run, and clears it', () => {
      // A clock that races makes any run a long one.
      const cwd = folder({
        'a.foo': '',
        'b.foo': '',
        'clock.cjs': 'let now = 0; performance.now = () => (now += 1000);',
      });
      const output = onTerminal(`${FOO} symbols`, cwd, { NODE_OPTIONS: '--require ./clock.cjs' });
      expect(output).to.equal('\r\x1b[K0 of 2 files\r\x1b[K1 of 2 files\r\x1b[K');
    });
  });
});
