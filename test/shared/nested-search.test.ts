import { expect } from 'chai';
import fc from 'fast-check';
import { openWorkspace } from '../../server/language.js';
import { TextBuffer } from '../../shared/index.js';
import { runs } from '../support/hooks.js';
import { NEST } from '../language/nest.js';

async function find(text, query, options = {}) {
  const workspace = await openWorkspace(NEST, [], { watch: false });
  workspace.externalFile('a.nest').becomeWorkingCopy({ buffer: new TextBuffer(text) });
  return (await workspace.search(query, options)).map(({ element }) => `${element.kind} ${element.qualifiedName}`);
}

const items = (...names) => names.map((name) => `item ${name};`).join('');

describe('a search on nested names', () => {
  for (const [title, text, query, expected, options] of [
    ['finds word starts beyond ASCII', items('gewährt', 'größeÄndern'), 'gÄ', 'item größeÄndern, item gewährt'],
    ['heeds capitals inside a query', items('gun_metal', 'getUserName'), 'gUN', 'item getUserName, item gun_metal'],
    ['folds case beyond ASCII', items('ΟΔΟΣ', 'Привет'), 'οδος', 'item ΟΔΟΣ', { match: 'exact' }],
    [
      'puts the kind before the case of a query in lower case',
      'item bucket; box Bucket {}',
      'bucket',
      'box Bucket, item bucket',
      { limit: 2 },
    ],
    ['puts the case first otherwise', 'item Bucket; box BUCKET {}', 'Bucket', 'item Bucket, box BUCKET'],
    ['puts a better match before an earlier kind', 'box ids {} item id;', 'id', 'item id, box ids'],
    [
      'puts the kind before the depth',
      'item n; box a { box b { box n {} } box n {} }',
      'n',
      'box a.n, box a.b.n, item n',
    ],
    [
      'puts a parent before a further ancestor',
      'box A { box B { box S {} } item S; } box S {}',
      'A.S',
      'item A.S, box A.B.S',
    ],
    [
      'ignores spaces in a path',
      'box myShop { item findBook; } item findBook;',
      'my shop.find book',
      'item myShop.findBook',
    ],
    ['takes no descendant for the name itself', 'box A { box S { item x; } }', 'A.S', 'box A.S'],
    [
      'takes a wildcard in each part',
      'box Ab { item x; } box B { item x; }',
      'A*.?',
      'item Ab.x',
      { match: 'wildcard' },
    ],
    ['leaves the dot to a regular expression', 'box A { item x; item Aox; }', 'A.x', 'item A.Aox', { match: 'regexp' }],
    [
      'finds a name below one with dots',
      'box com.shop { box Book { item a.b; } }',
      'com.shop.Book.a.b',
      'item com.shop.Book.a.b',
      { match: 'exact' },
    ],
    [
      'takes the end of a name with dots as a qualifier',
      'box com.shop { item x; } item x;',
      'shop.x',
      'item com.shop.x',
    ],
  ]) {
    it(title, async () => {
      expect((await find(text, query, options)).join(', ')).to.equal(expected);
    });
  }

  it('puts the names that have the space of a query before those without it, at any limit', async () => {
    const ranked = [
      ...['find book', 'Find Books', 'to find a book'],
      ...['findBook', 'find-book', 'find_book', 'findBooks', 'find_books', 'findBoxOk', 'refindbook'],
    ];
    const range = { start: 0, end: 1 };
    const parse = (text) => ({
      declarations: text.split(',').map((name) => ({ kind: 'item', name, fullRange: range, identifyingRange: range })),
    });
    for (const order of [ranked, ranked.toReversed()]) {
      const workspace = await openWorkspace({ ...NEST, parse }, [], { watch: false });
      workspace.externalFile('a.nest').becomeWorkingCopy({ buffer: new TextBuffer(`${order},book find`) });
      for (let limit = 1; limit <= ranked.length + 1; limit++) {
        for (const query of ['find book', 'find book ', ' find book']) {
          const found = await workspace.search(query, { limit });
          expect(found.map(({ element }) => element.name)).to.eql(ranked.slice(0, limit));
        }
      }
    }
  });

  it('agrees with ranking every declaration the plain way', async () => {
    const name = fc.constantFrom('ä', 'Ä', 'äx', 'y');
    const { siblings } = fc.letrec((tie) => ({
      siblings: fc.oneof({ maxDepth: 3, withCrossShrink: true }, fc.constant([]), {
        weight: 5,
        arbitrary: fc.array(fc.record({ name, isBox: fc.boolean(), children: tie('siblings') }), {
          minLength: 1,
          maxLength: 4,
        }),
      }),
    }));
    const query = fc.array(fc.constantFrom('ä', 'Ä', 'y'), { minLength: 1, maxLength: 3 });
    let ordersChecked = 0;
    await fc.assert(
      fc.asyncProperty(siblings, query, fc.nat(5), async (tree, parts, limit) => {
        const expected = plainRanking(tree, parts).slice(0, limit || undefined);
        expect(await find(textOf(tree), parts.join('.'), { limit })).to.eql(expected);
        if (parts.length > 1 && expected.length > 1) ordersChecked++;
      }),
      runs(300),
    );
    expect(ordersChecked).to.be.above(10);
  });
});

function textOf(tree) {
  return tree
    .map(({ name, isBox, children }) => (isBox ? `box ${name} { ${textOf(children)} }` : items(name)))
    .join('');
}

function flatten(tree, above = []) {
  return tree.flatMap(({ name, isBox, children }) => {
    const path = [...above, name];
    return [{ name, isBox, path }, ...(isBox ? flatten(children, path) : [])];
  });
}

/** For names that a part of the query can match only as a whole or as a prefix. */
function plainRanking(tree, parts) {
  const [EXACT, OTHER_CASE, PREFIX, FURTHER_ANCESTOR] = [0, 1, 2, 6];
  const isLowerCase = parts.every((part) => part === part.toLowerCase());
  const rankOf = (name, part) => {
    const [lower, wanted] = [name.toLowerCase(), part.toLowerCase()];
    return [EXACT, OTHER_CASE, PREFIX][[name === part, lower === wanted, lower.startsWith(wanted)].indexOf(true)];
  };
  const keyOf = ({ name, isBox, path }) => {
    const ranks = [];
    let rest = path.toReversed();
    for (const part of parts.toReversed()) {
      const index = rest.findIndex((each) => rankOf(each, part) !== undefined);
      if (index < 0 || (index > 0 && ranks.length === 0)) return undefined;
      ranks.push(index > 0 ? FURTHER_ANCESTOR : rankOf(rest[0], part));
      rest = rest.slice(index + 1);
    }
    const tiers = ranks.map((rank) => (isLowerCase && rank === OTHER_CASE ? EXACT : rank));
    const sum = tiers.reduce((a, b) => a + b);
    return [
      Math.max(...tiers),
      sum,
      +!isBox,
      +ranks.includes(OTHER_CASE),
      path.length,
      name.length,
      name.charCodeAt(0),
    ];
  };
  return flatten(tree)
    .map((declaration) => ({ ...declaration, key: keyOf(declaration) }))
    .filter(({ key }) => key)
    .sort((a, b) => a.key.map((value, index) => value - b.key[index]).find(Boolean) ?? 0)
    .map(({ isBox, path }) => `${isBox ? 'box' : 'item'} ${path.join('.')}`);
}
