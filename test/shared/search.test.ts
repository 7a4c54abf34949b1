import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { eventually, names, rejection } from '../support/checks.js';
import { folder, write } from '../support/folders.js';
import { cleanUp, itAtAnySize, runs } from '../support/hooks.js';
import { everything, modelOn, project } from '../support/models.js';

const vars = (list) => list.map((name) => `var ${name};`).join('\n');

async function find(list, query, options = {}) {
  const { model } = await project({ 'a.foo': vars(list) });
  return names(await model.search(query, options));
}

describe('search', () => {
  it('ranks exact, exact but for case, prefix, word starts, substring, subsequence', async () => {
    const ranked = ['user', 'USER', 'userAccountName', 'getTheUserName', 'superusers', 'uxsxexr'];
    expect(await find([...ranked.toReversed(), 'other'], 'user')).to.eql(ranked);
  });

  it('finds word starts in any style, also where a greedy match would fail', async () => {
    expect(await find(['begun', 'getUserName'], 'gUN')).to.eql(['getUserName', 'begun']);
    expect(await find(['smallw', 'MAX_LINE_WIDTH'], 'mlw')).to.eql(['MAX_LINE_WIDTH', 'smallw']);
    expect(await find(['xabc', 'abxBcd'], 'abc')).to.eql(['abxBcd', 'xabc']);
    expect(await find(['this', 'HTTPServer'], 'hs')).to.eql(['HTTPServer', 'this']);
  });

  it('ranks before it caps', async () => {
    const many = Array.from({ length: 3000 }, (_, index) => `Event${2999 - index}`);
    expect(await find([...many, 'Event'], 'Event', { limit: 3 })).to.eql(['Event', 'Event0', 'Event1']);
  });

  it('breaks ties by length, name, path and position', async () => {
    const { model } = await project({ 'b.foo': 'var x; var x; var w;', 'a/z.foo': 'var long; var x;' });
    expect(await everything(model)).to.eql([
      'b.foo:w@18',
      'a/z.foo:x@14',
      'b.foo:x@4',
      'b.foo:x#2@11',
      'a/z.foo:long@4',
    ]);
  });

  const NAMES = ['getUser', 'getUserName', 'GetUser', 'setUser', 'get_u'];
  const RULES = [
    ['getUser', { match: 'exact' }, 'getUser GetUser'],
    ['getUser', { match: 'exact', caseSensitive: true }, 'getUser'],
    ['getu', { match: 'prefix' }, 'GetUser getUser getUserName'],
    ['?et*r', { match: 'wildcard' }, 'GetUser getUser setUser'],
    ['G*', { match: 'wildcard', caseSensitive: true }, 'GetUser'],
    ['^[gs]etU.*e$', { match: 'regexp' }, 'getUserName'],
    ['gU', { match: 'camel-case', caseSensitive: true }, 'getUser getUserName'],
    ['UN', { match: 'camel-case' }, ''],
    ['gU', { caseSensitive: true }, 'getUser getUserName'],
    ['get user', {}, 'GetUser getUser getUserName'],
    [' user\t name ', {}, 'getUserName'],
    ['get User', { caseSensitive: true }, 'getUser getUserName'],
    ['get user', { match: 'exact' }, ''],
    ...['.*', 'get*', '(', '\\', '[a-z]', '^get'].map((query) => [query, {}, '']),
  ];
  for (const [query, options, expected] of RULES) {
    it(`reads ${query} with ${JSON.stringify(options)}`, async () => {
      expect((await find(NAMES, query, options)).join(' ')).to.equal(expected);
    });
  }

  it('refuses a bad pattern or rule, and copes with many stars', async () => {
    expect((await rejection(find([], '(', { match: 'regexp' }))).code).to.equal('INVALID_PATTERN');
    expect((await rejection(find([], 'a', { match: 'nope' }))).message).to.contain("Unknown match rule 'nope'");
    expect(await find(['a'.repeat(200) + 'bc'], `${'*a'.repeat(30)}*b`, { match: 'wildcard' })).to.eql([]);
  });

  it('filters by arity, kind and scope', async () => {
    const { model, file } = await project({
      'a.foo': 'var f; def f() {} def f(a, b) {}',
      'lib/b.foo': 'def f(c, d) {}',
    });
    const labels = async (...args) => (await model.search(...args)).map(({ element }) => element.label);
    expect(await labels('f/2')).to.eql(['f(a, b)', 'f(c, d)']);
    expect(await labels('/0')).to.eql(['f()']);
    expect(await labels('f', { kinds: ['var'] })).to.eql(['f']);
    expect(await labels('f', { scope: [file('lib/b.foo').parent] })).to.eql(['f(c, d)']);
    expect(await labels('f/2', { scope: [file('a.foo')] })).to.eql(['f(a, b)']);
  });

  const OVERLOADS =
    'var find; def find() {} def find(isbn) {} def find(title) {} def find(title, author) {} def ^def(^var) {}';
  for (const [query, options, expected] of [
    ['find(', {}, 'find() find(isbn) find(title) find(title, author)'],
    ['find( )', {}, 'find()'],
    ['find(title', {}, 'find(title) find(title, author)'],
    ['find(title', { limit: 1 }, 'find(title)'],
    ['find(title)', {}, 'find(title)'],
    ['find(title,', {}, 'find(title, author)'],
    ['find(title, author)', { match: 'exact' }, 'find(title, author)'],
    ['fnd (TI,au', { limit: 1 }, 'find(title, author)'],
    ['fi nd(ti, au', {}, 'find(title, author)'],
    ['fi nd/2', {}, 'find(title, author)'],
    ['(i', {}, 'find(isbn)'],
    ['def(var)', {}, 'def(var)'],
    ['^def(^var', {}, 'def(var)'],
    ['f*(*n)', { match: 'wildcard' }, 'find(isbn)'],
    ['find(t', { arity: 2 }, 'find(title, author)'],
    ['^(d)', { match: 'regexp' }, 'def(var)'],
    ['find(author', {}, ''],
    ['find(T', { caseSensitive: true }, ''],
    ['find(t)', { match: 'exact' }, ''],
    ['find(t)', { arity: 2 }, ''],
    ['find(', { kinds: ['var'] }, ''],
  ]) {
    it(`finds overloads by ${query} with ${JSON.stringify(options)}`, async () => {
      const { model } = await project({ 'a.foo': OVERLOADS });
      expect((await model.search(query, options)).map(({ element }) => element.label).join(' ')).to.equal(expected);
    });
  }

  it('waits for the index, answers without it or gives up, as asked', async () => {
    const { model } = modelOn([folder({ 'a.foo': 'var a;' })]);
    expect(await model.search('', { whileIndexing: 'partial' })).to.eql([]);
    expect((await rejection(model.search('', { whileIndexing: 'cancel' }))).code).to.equal('INDEX_NOT_READY');
    await eventually(async () => expect(names(await model.search('', { whileIndexing: 'cancel' }))).to.eql(['a']));
  });

  it('can be cancelled without harm to another', async () => {
    const { model } = modelOn([folder({ 'a.foo': 'var a;' })]);
    const controller = new AbortController();
    const [cancelled, other] = [model.search('', { signal: controller.signal }), model.search('')];
    controller.abort();
    expect((await rejection(cancelled)).name).to.equal('AbortError');
    expect(names(await other)).to.eql(['a']);
    model.dispose();
    expect((await rejection(model.search(''))).code).to.equal('DISPOSED');
  });

  it('opens the bodies of its hits only', async () => {
    const { model, file } = await project({ 'a.foo': 'var a;', 'b.foo': 'var ab;' });
    await model.search('a', { limit: 1 });
    expect([file('a.foo').isOpen, file('b.foo').isOpen]).to.eql([true, false]);
  });

  it('sees working copies as they were at the call', async () => {
    const root = folder({ 'a.foo': 'var disk;' });
    const { model } = modelOn([root]);
    const file = model.fileAt(join(root, 'a.foo'));
    const before = model.search('');
    file.becomeWorkingCopy();
    file.buffer.setText('var first;');
    const between = model.search('');
    file.buffer.setText('var second;');
    expect([names(await before), names(await between), names(await model.search(''))]).to.eql([
      ['disk'],
      ['first'],
      ['second'],
    ]);
  });

  it('gives no wrong hit for a file that has changed behind its back', async () => {
    const { model, root } = await project({ 'a.foo': 'var one; var two;', 'b.foo': 'var gone;' });
    write(root, { 'a.foo': 'var two;' });
    rmSync(join(root, 'b.foo'));
    expect(await everything(model)).to.eql(['a.foo:two@4']);
  });

  it('forgets a removed folder, whose names would crowd out the others', async () => {
    const files = Array.from({ length: 9 }, (_, index) => [`gone/${index}.foo`, 'var a;']);
    const { model, root } = await project({ ...Object.fromEntries(files), 'z.foo': 'var a_longer_one;' });
    rmSync(join(root, 'gone'), { recursive: true });
    model.refresh();
    expect(names(await model.search('a', { limit: 1 }))).to.eql(['a_longer_one']);
  });

  itAtAnySize('agrees with ranking every name the plain way', async () => {
    const word = fc.string({ unit: fc.constantFrom(...'abAB_1'), maxLength: 6 });
    const name = word.map((rest) => `a${rest}`).chain((text) => fc.constantFrom(text, `B${text}`));
    await fc.assert(
      fc.asyncProperty(
        fc.array(name, { maxLength: 40, size: 'max' }),
        word.map((text) => text.slice(0, 3)),
        fc.nat(6),
        async (list, query, limit) => {
          const expected = list
            .filter((each) => plainRank(each, query) >= 0)
            .sort((a, b) => plainRank(a, query) - plainRank(b, query) || a.length - b.length || (a < b ? -1 : 1));
          expect(await find(list, query, { limit })).to.eql(expected.slice(0, limit || undefined));
          await cleanUp();
        },
      ),
      runs(150),
    );
  });
});

/** The ranks of docs/features.md, by brute force. */
function plainRank(name, query) {
  const [lower, wanted] = [name.toLowerCase(), query.toLowerCase()];
  const words = [...name.matchAll(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|_/g)];
  const fits = (inQuery, inName) =>
    !/[a-z].*[A-Z]$/.test(query.slice(0, inQuery + 1)) ||
    /[A-Z]/.test(name[inName]) ||
    words.some(({ index }) => index === inName);
  const liesAt = (from, length, offset, isStrict) =>
    lower.startsWith(wanted.slice(from, from + length), offset) &&
    (!isStrict || Array.from({ length }).every((_, n) => fits(from + n, offset + n)));
  const spells = (from, rest, isStrict) =>
    from === query.length ||
    rest.some((word, index) =>
      [...word[0].slice(0, query.length - from)].some(
        (_, n) => liesAt(from, n + 1, word.index, isStrict) && spells(from + n + 1, rest.slice(index + 1), isStrict),
      ),
    );
  return [
    name === query,
    lower === wanted,
    liesAt(0, query.length, 0, true),
    spells(0, words, true),
    lower.startsWith(wanted),
    spells(0, words, false),
    lower.includes(wanted),
    new RegExp([...wanted].join('.*')).test(lower),
  ].indexOf(true);
}
