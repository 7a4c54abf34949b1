import { join } from 'node:path';
import { expect } from 'chai';
import { folder, write } from '../../support/folders.js';
import { command } from './run-link.js';

const SHOP = {
  'link.json': {},
  'shop/book.link': 'package shop.v1\ntype Book { value id let hidden }\ntype Shelf { Book }',
  'app/main.link': 'import "shop/book.link"\nshop.v1.Book.id\nshop.v1.Gone',
  'app/old.link': 'package old type Book {}',
};
const headings = ({ stdout }) => stdout.split('\n').filter((line) => /^\S/.test(line));

describe('references on the command line', () => {
  for (const variant of ['imports', 'project']) {
    it(`check reports an unknown name in a folder, a named file and standard input (${variant})`, () => {
      const root = folder(SHOP);
      const error = "3:9: error: Unknown name 'shop.v1.Gone'";
      const all = command(variant, root, 'check');
      expect([all.status, headings(all)]).to.eql([1, [`app/main.link:${error}`]]);
      expect(headings(command(variant, join(root, 'app'), 'check main.link'))).to.eql([`main.link:${error}`]);
      expect(headings(command(variant, root, 'check -', SHOP['app/main.link']))).to.eql([`-:${error}`]);
    });
  }

  it('check reports a missing import in each format, unless that warning is ignored', () => {
    const root = folder({ 'a.link': 'import "b.link" T' });
    const json = command('imports', root, 'check --format json');
    expect(json.status).to.equal(0);
    expect(JSON.parse(json.stdout).map(({ code, severity }) => [code, severity])).to.eql([
      ['unknown-import', 'warning'],
    ]);
    expect(command('imports', root, 'check --format github').stdout).to.match(/^::warning .*Cannot find the file/);
    write(root, { 'link.json': { options: { ignoredWarnings: ['unknown-import'] } } });
    expect(command('imports', root, 'check')).to.eql({ status: 0, stdout: '', stderr: '' });
  });

  it('check sees a required project', () => {
    const root = folder({
      'app/link.json': { requires: ['../lib'] },
      'app/a.link': 'import "b.link" T',
      'lib/b.link': 'type T',
    });
    for (const variant of ['imports', 'project'])
      expect(command(variant, join(root, 'app'), 'check a.link')).to.eql({ status: 0, stdout: '', stderr: '' });
  });

  it('references lists the uses as text or JSON', () => {
    const root = folder(SHOP);
    expect(command('imports', root, 'references shop.v1.Book')).to.eql({
      status: 0,
      stdout: 'app/main.link:2:9: shop.v1.Book\nshop/book.link:3:14: type shop.v1.Shelf\n',
      stderr: '',
    });
    const [use, ...others] = JSON.parse(command('imports', root, 'references Book.id app --format json').stdout);
    expect(use).to.include({ name: 'shop.v1.Book.id', path: 'app/main.link', line: 2, column: 14 });
    expect(others).to.eql([]);
  });

  it('references refuses an unknown or ambiguous name', () => {
    const root = folder(SHOP);
    for (const [name, reason] of [
      ['Book', 'is ambiguous'],
      ['hidden', 'no declaration'],
      ['.v1.Book', 'no declaration'],
    ]) {
      const { status, stderr } = command('imports', root, `references ${name}`);
      expect([status, stderr.includes(reason)], stderr).to.eql([2, true]);
    }
  });

  it('check parses a file once, whether it is imported before or after its turn', () => {
    const files = { 'a.link': 'type A', 'b.link': 'import "a.link" import "c.link" A C', 'c.link': 'type C' };
    const root = folder(files);
    const { status, stderr } = command('talkative', root, 'check');
    expect([status, stderr.trim().split('\n')]).to.eql([0, Object.keys(files).map((name) => join(root, name))]);
  });

  it('symbols finds a name with its namespace, and no command lists a local', () => {
    const root = folder(SHOP);
    expect(command('imports', root, 'symbols --query shop.v1.Book').stdout).to.match(
      /^shop\/book.link:2:6: type .*Book\n$/,
    );
    expect(command('imports', root, 'symbols --format ctags').stdout)
      .to.contain('Shelf')
      .and.not.contain('hidden\t');
  });
});
