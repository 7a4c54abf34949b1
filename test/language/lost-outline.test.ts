import { expect } from 'chai';
import { repository } from '../cli/repositories.js';
import { command as linkCommand } from '../shared/references/run-link.js';
import { diskOf, folder, write } from '../support/folders.js';
import { cli } from '../support/server.js';
import { command } from './run-variant.js';

const place = { start: 0, end: 1 };
const item = { kind: 'item', name: 'a', fullRange: place, identifyingRange: place };
const error = { code: 'syntax', severity: 'error', message: 'A mistake', range: place };
const TAGS = 'a\ta.nest\t1;"\titem\n';

/** Each is a parser's result, with the cause that the commands name. */
const LOSSES = {
  'every kind is unknown': [{ declarations: [{ ...item, kind: 'crate' }] }, "the unknown kind 'crate'"],
  'no range is valid': [
    { declarations: [{ ...item, fullRange: [0, 1], identifyingRange: [0, 1] }] },
    'must be { start, end }',
  ],
  'the names are under another key': [{ declarations: [{ ...item, name: undefined, label: 'a' }] }, 'has a name'],
  'all keys have other names': [{ declarations: [{ kind: 'item', label: 'a', range: place }] }, 'has a name'],
  'the declarations lie in a second list': [{ declarations: [[item]] }, 'has a name'],
  'the declarations are no list': [{ declarations: { a: item } }, 'must be a list of objects'],
  'the declarations are under another key': [{ symbols: [item] }, "lacks the key 'declarations'"],
  'the parser stops at an error': [{ incomplete: true, problems: [error] }, 'A mistake'],
  'the parser gives its error as the flag': [{ declarations: [], incomplete: error, problems: [error] }, 'A mistake'],
  'the parser stops without a word': [{ incomplete: true }, 'gave up on'],
};

describe("a command that has lost a file's whole outline", () => {
  for (const [title, [result, cause]] of Object.entries(LOSSES)) {
    it(`fails, and keeps its output file, if ${title}`, () => {
      const root = repository({ 'a.nest': { declarations: [item] }, 'b.nest': { declarations: [item] }, tags: TAGS });
      write(root, { 'a.nest': result });
      for (const args of ['symbols --format ctags --output tags', 'diff b.nest a.nest', 'diff --base HEAD']) {
        const { status, stdout, stderr } = command('literal', root, args);
        expect([status, stdout], args).to.eql([2, '']);
        expect(stderr, args).to.contain(cause);
      }
      expect(diskOf(root).tags).to.equal(TAGS);
      expect(command('literal', root, 'check').status).to.be.oneOf([1, 2]);
    });
  }

  it('is not one that finds an empty file, blank names, or a part of a broken file', () => {
    const root = folder({
      'empty.nest': { declarations: [], problems: [error] },
      'blank.nest': {
        declarations: [{ ...item, name: '' }, { kind: 'item', fullRange: place }, []],
      },
      'own-key.nest': { declarations: [], incomplete: [] },
      'part.nest': { declarations: [item], problems: [error], incomplete: true },
    });
    expect(command('literal', root, 'symbols')).to.include({ status: 0, stdout: 'part.nest:1:1: item a\n' });
  });

  it('fails to list references, but lists those in the other files', () => {
    for (const [text, cause] of [
      ['T CRASH', 'has a bug'],
      ['T STOP', 'A mistake'],
      ['T \0', 'Cannot read'],
    ]) {
      const { status, stdout, stderr } = linkCommand(
        'project',
        folder({ 'a.link': 'type T T', 'b.link': text }),
        'references T',
      );
      expect([status, stdout]).to.eql([2, 'a.link:1:8: T\n']);
      expect(stderr).to.contain(cause);
    }
  });

  it('does not claim that a name has no declaration', () => {
    const messageFor = (text) => linkCommand('project', folder({ 'a.link': text }), 'references T').stderr;
    expect(messageFor('type T STOP')).to.contain("There is no declaration 'T', unless an error hides it\n");
    expect(messageFor('type U')).to.contain("There is no declaration 'T'\n");
  });

  it('fails for a file that is over the size limit only once it is decoded', () => {
    const cwd = folder({ 'a.foo': Buffer.from(`var a; // ${'é'.repeat(9_000_000)}`, 'latin1') });
    for (const name of ['symbols', 'check', 'format']) {
      const { status, stderr } = cli([name], { cwd });
      expect([name, status]).to.eql([name, 2]);
      expect(stderr).to.contain('a.foo is larger than the limit');
    }
  });
});
