import { expect } from 'chai';
import fc from 'fast-check';
import { radixSort } from '../../server/cli/radix-sort.js';
import { folder } from '../support/folders.js';
import { cli } from '../support/server.js';

describe('tags files', () => {
  it('are sorted as a plain stable sort would', () => {
    const name = fc.string({ unit: fc.constantFrom(...'aB_1'), minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(fc.array(name, { maxLength: 300, size: 'max' }), (list) => {
        let next = 0;
        const entries = list.map((text) => ({ text, offset: (next += text.length + 1) - text.length - 1 }));
        const order = Uint32Array.from(entries, ({ offset }) => offset);
        radixSort(Buffer.from(list.map((text) => `${text}\0`).join('')), order);
        entries.sort((a, b) => Number(a.text > b.text) - Number(a.text < b.text));
        expect([...order]).to.eql(entries.map(({ offset }) => offset));
      }),
    );
  });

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
