import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkspace } from '../../server/language.js';
import { eventually, names, rejection } from '../support/checks.js';
import { folder, write } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';
import { showDelta } from '../support/models.js';
import { BUG, NEST, nested } from './nest.js';

async function open(files, language = NEST, options = {}) {
  const [root, errors] = [folder(files), []];
  const onError = ({ message }) => errors.push(message.replace(`${root}/`, ''));
  const workspace = await openWorkspace(language, [root], { watch: false, onError, ...options });
  afterTest(() => workspace.dispose());
  return { root, workspace, errors, file: workspace.fileAt(join(root, 'a.nest')) };
}

const span = (start, end) => ({ start, end });
const item = (name, start, end, rest = {}) => ({
  kind: 'item',
  name,
  fullRange: span(start, end),
  identifyingRange: span(start, start + 1),
  ...rest,
});
const returning = (result) => ({ ...NEST, parse: () => result });

describe('openWorkspace', () => {
  for (const [length, padding] of [
    ['short', ''],
    ['long', ' '.repeat(256 * 1024)],
  ]) {
    it(`parses a ${length} file once for the scan and a search, and again after it has changed`, async () => {
      let parses = 0;
      const counting = { ...NEST, parse: (text) => (parses++, NEST.parse(text)) };
      const files = { 'a.nest': `item one;${padding}`, 'b.nest': `item two;${padding}` };
      const { root, workspace } = await open(files, counting);
      const startOf = async (name) => (await workspace.search(name))[0].fullRange.start;
      expect([await startOf('one'), parses]).to.eql([0, 2]);
      write(root, { 'b.nest': ` item two;${padding}` });
      expect([await startOf('two'), parses]).to.eql([1, 3]);
    });
  }

  it('follows the disk', async () => {
    const { root, workspace } = await open({ 'a.nest': 'box A { item old; }' }, NEST, { watch: true });
    write(root, { 'a.nest': 'box A { item new; }' });
    await eventually(async () => expect(names(await workspace.search('A.'))).to.eql(['new']));
  });

  it('refuses folders that are no list', async () => {
    expect((await rejection(openWorkspace(NEST, '.'))).message).to.equal('folders must be a list');
  });

  it('says where a parser has thrown, and takes any thrown value', async () => {
    expect((await open({ 'a.nest': 'CRASH' })).errors).to.eql([`The parser failed on a.nest: ${BUG}`]);
    const parse = () => {
      throw 'a string';
    };
    expect((await open({ 'a.nest': '' }, { ...NEST, parse })).errors).to.eql(['The parser failed on a.nest: a string']);
  });

  it('reports a new detail as a change, at any depth, and a shifted range as none', async () => {
    const { workspace, file } = await open({ 'a.nest': 'box A { box B { item x : int; item y : int; } }' });
    const deltas = [];
    file.becomeWorkingCopy();
    workspace.listen(({ delta }) => deltas.push(showDelta(delta).replaceAll(', FINE_GRAINED', '')));
    file.buffer.setText('\nbox A { box B { item x : long; item y : int; } }');
    file.reconcile();
    expect(deltas).to.eql(['a.nest *{CHILDREN, CONTENT} | A *{CHILDREN} | B *{CHILDREN} | x *{CONTENT}']);
    expect(file.elementAt(23)).to.include({ qualifiedName: 'A.B.x', detail: 'long' });
  });

  it('tells siblings of one name apart, by kind and by occurrence', async () => {
    const text = 'box n { item first; } item n; box n { item second; }';
    const { workspace, file } = await open({ 'a.nest': text });
    const mementos = file.children.map(({ memento }) => memento);
    expect(mementos).to.eql(['^box:n', '^item:n', '^box:n!2'].map((step) => `=root{a.nest${step}`));
    expect(mementos.map((memento) => names(workspace.fromMemento(memento).children))).to.eql([
      ['first'],
      [],
      ['second'],
    ]);
    expect(workspace.fromMemento('=root{a.nest^box:gone^item:x').exists()).to.equal(false);
    for (const step of ['^crate:n', '^box:', '^n', '#box:n']) {
      expect(workspace.fromMemento(`=root{a.nest${step}`), step).to.equal(undefined);
    }
  });

  it('decodes a memento that was stored with a line break in a name', async () => {
    const { workspace } = await open({ 'a.nest': 'box "a\\r\\n b" { item "c\\nd"; item "c\\nd" : second; }' });
    const element = workspace.fromMemento('=root{a.nest^box:a\r\n b^item:c\nd!2');
    expect([element.qualifiedName, element.detail]).to.eql(['a b.c d', 'second']);
  });

  it('has handles and deltas down to the limit on nesting', async () => {
    const { workspace, file } = await open({ 'a.nest': nested(1000) });
    const [{ element }] = await workspace.search('deepest');
    expect(workspace.fromMemento(element.memento).exists()).to.equal(true);
    const changes = [];
    file.becomeWorkingCopy();
    workspace.listen(({ delta }) => changes.push([...delta.walk()].at(-1)));
    file.buffer.setText(nested(1000).replace('deepest', 'deepest : new'));
    file.reconcile();
    expect(changes.map((change) => change.element.equals(element))).to.eql([true]);
  });

  it('searches 300 kinds in one file', async () => {
    const kinds = Array.from({ length: 300 }, (_, index) => `kind${index}`);
    const language = {
      ...returning({ declarations: kinds.map((kind, index) => item('n', index, index + 1, { kind })).reverse() }),
      kinds: Object.fromEntries(kinds.toReversed().map((kind) => [kind, 'Key'])),
    };
    const { workspace } = await open({ 'a.nest': ' '.repeat(300) }, language);
    const kindsOf = async (options) => (await workspace.search('n', options)).map(({ element }) => element.kind);
    expect([await kindsOf({}), await kindsOf({ kinds: ['kind299'] })]).to.eql([kinds.toReversed(), ['kind299']]);
  });

  it('finds the element at an offset where siblings share a range, as a type and its variable may', async () => {
    const type = item('type', 0, 9, { children: [item('x', 2, 3), item('y', 5, 6)] });
    const { file } = await open({ 'a.nest': ' '.repeat(9) }, returning({ declarations: [type, item('v', 0, 9)] }));
    const { table } = file.body;
    expect([2, 5].map((offset) => [file.elementAt(offset).name, table.nameAt(table.rowAt(offset))])).to.eql([
      ['x', 'x'],
      ['y', 'y'],
    ]);
  });

  it('takes a kind that is named like a member of every object', async () => {
    const language = {
      ...returning({ declarations: [item('n', 0, 1, { kind: 'constructor', detail: null })] }),
      kinds: { constructor: 'Constructor' },
    };
    expect(names(await (await open({ 'a.nest': 'n' }, language)).workspace.search(''))).to.eql(['n']);
  });
});

describe('a wrong definition', () => {
  for (const [wrong, message] of [
    [{ id: undefined }, 'language.id must be a word'],
    [{ id: '../up' }, "language.id must be a word that can name a file, such as proto, but is '../up'"],
    [{ version: 1 }, 'language.version must be a string'],
    [{ extensions: '.nest' }, 'language.extensions must be a list of extensions'],
    [{ extensions: [] }, 'language.extensions must be a list of at least one'],
    [{ extensions: ['.a', '*.b'] }, 'language.extensions[1] must be an extension with its dot'],
    [{ kinds: {} }, 'language.kinds must be an object with at least one kind'],
    [{ kinds: ['Struct'] }, 'language.kinds must be an object'],
    [{ kinds: { box: 'Strukt' } }, /^language.kinds.box must be the name of a SymbolKind .*, but is 'Strukt'$/],
    [{ kinds: { box: 'Struct', constructor: 9 } }, 'language.kinds.constructor must be the name of a SymbolKind'],
    [{ kinds: { 'a:b': 'Struct' } }, 'must be a kind without a colon'],
    [{ parse: 'parse' }, 'language.parse must be a function'],
    [{ fileNames: ['a/Makefile'] }, 'language.fileNames[0] must be the name of a file'],
    [{ configFile: '..' }, 'language.configFile must be the name of a file'],
    [{ requests: { 'a/b': 1, 'a/c'() {} } }, 'must be a function'],
    [{ requests: { shutdown() {} } }, 'must be a method other than initialize and shutdown'],
    [{ tagKinds: { box: 'a b' } }, 'language.tagKinds.box must be a letter or a word'],
  ]) {
    it(`gets the message ${message}`, async () => {
      const error = await rejection(openWorkspace({ ...NEST, ...wrong }, [], { watch: false }).then(() => 'a model'));
      expect(error.code).to.equal('INVALID_CONFIGURATION');
      expect(error.message).to[typeof message === 'string' ? 'contain' : 'match'](message);
    });
  }
});

describe('a wrong outline', () => {
  const declaring = (...declarations) => ({ declarations });
  const problem = { code: 'c', severity: 'error', message: 'm', range: span(4, 5) };
  const circular = item('n', 0, 9);
  circular.children = [circular];

  for (const [result, message] of [
    [undefined, 'parse must return { declarations }, but returned undefined'],
    [[], 'parse must return { declarations }, but returned []'],
  ]) {
    it(`costs the file, with the message ${message}`, async () => {
      const { errors, file } = await open({ 'a.nest': ' '.repeat(9) }, returning(result));
      expect(errors).to.eql([`The parser's outline is wrong for a.nest: ${message}`]);
      expect([file.children, file.body.problems.map(({ code }) => code)]).to.eql([[], ['parser-failed']]);
    });
  }

  // Each row has the names that are kept, and the offset at which the mistake is reported.
  for (const [result, kept, offset, message] of [
    [{}, '', 0, "it lacks the key 'declarations'"],
    [declaring(item('n', 2, 9, { name: undefined })), '', 2, 'no declaration has a name'],
    [declaring(null, item('n', 2, 9)), 'n', 0, 'declarations must be a list of objects'],
    [declaring(item('n', 2, 9, { children: 'x' })), 'n', 2, 'declarations must be a list of objects'],
    [declaring(item(7, 2, 9)), '', 2, 'the name of a declaration must be a string, but is 7'],
    [
      declaring(item('n', 2, 9, { kind: 'toString', children: [item('c', 4, 5)] })),
      'c',
      2,
      "'n' has the unknown kind 'toString'; the kinds are box and item",
    ],
    [declaring(item('n', 2, 9, { detail: 1 })), 'n', 2, 'the detail of a declaration must be a string'],
    [declaring(item('n', 2, NaN)), 'n', 2, "the fullRange of 'n' must be { start, end } with 0 <= start <= end"],
    [declaring(item('n', 3, 9, { identifyingRange: span(2, 1) })), 'n', 3, "the identifyingRange of 'n' must be"],
    [
      declaring(item('n', 0, 2, { identifyingRange: span(1, 3) })),
      'n',
      1,
      "the name of 'n' (1-3) lies outside its fullRange 0-2",
    ],
    [
      declaring(item('p', 0, 4, { children: [item('c', 3, 5)] })),
      'p c',
      3,
      "the child 'c' (3-5) lies outside its parent 'p' (0-4)",
    ],
    [declaring(circular), 'n', 0, 'declarations nest more than 1000 deep'],
    [
      { declarations: [], problems: [{ ...problem, code: 1 }] },
      '',
      4,
      'the code and the message of a problem must be strings',
    ],
    [
      { declarations: [], problems: [{ ...problem, severity: 'info' }] },
      '',
      4,
      "'information' or 'hint', but is 'info'",
    ],
    [{ declarations: [], problems: [{ ...problem, range: undefined }] }, '', 0, 'the range of a problem must be'],
    [{ declarations: [], comments: [span(5, 1)] }, '', 5, 'a comment must be { start, end }'],
  ]) {
    it(`costs only one item, with the message ${message}`, async () => {
      const { file, workspace } = await open({ 'a.nest': ' '.repeat(9) }, returning(result));
      const slips = file.body.problems.filter(({ code }) => code === 'parser-failed');
      expect(slips.map(({ range }) => range.start)).to.eql([offset]);
      expect(slips[0].message).to.contain(`The parser's outline is wrong for ${file.path}: `).and.to.contain(message);
      expect(names(await workspace.search(''))).to.have.members(kept.match(/\w/g) ?? []);
      expect(file.body.problems).to.have.length(result.problems ? 2 : 1);
    });
  }

  it('from an async parser is named as such, and its rejection does not end the process', async () => {
    const { errors } = await open({ 'a.nest': 'CRASH' }, { ...NEST, parse: async (text) => NEST.parse(text) });
    expect(errors).to.eql([
      "The parser's outline is wrong for a.nest: parse must be synchronous, but returned a promise",
    ]);
  });
});
