import { expect } from 'chai';
import { folder } from '../support/folders.js';
import { cli } from '../support/server.js';

describe('tags files', () => {
  it('hold any number of tags', () => {
    const names = Array.from({ length: 5000 }, (_, index) => `v${(index * 7919) % 5000}${'x'.repeat(2000)}`);
    const { stdout } = cli(['symbols', '--format=ctags'], {
      cwd: folder({ 'é.foo': names.map((name) => `var ${name};`).join('\n') }),
    });
    const expected = names
      .map((name, index) => `${name}\té.foo\t${index + 1};"\tv\n`)
      .sort()
      .join('');
    expect(stdout.replace(/^!.*\n/gm, '') === expected).to.equal(true);
  });

  it('leave out a file whose name etags cannot hold, and say so', () => {
    const { status, stdout, stderr } = cli(['symbols', '--format=etags'], {
      cwd: folder({ 'a\n.foo': 'var a;', 'b.foo': '\nvar b;' }),
    });
    expect([status, stdout]).to.eql([2, '\f\nb.foo,12\nvar b\x7fb\x012,1\n']);
    expect(stderr).to.contain('a\\u{a}.foo is left out');
  });
});
