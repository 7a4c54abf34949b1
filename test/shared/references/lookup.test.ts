import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { write } from '../../support/folders.js';
import { serve as serveAlone, sharedServers } from './run-link.js';

const filesOf = (given) => (typeof given === 'string' ? { 'a.link': given } : given);

/** Definition at `|` leads to each `^`. */
const IN_ANY_PROJECT = {
  'the narrowest local': 'value x func f { let x { let ^x |x } }',
  'an outer local after an inner one has ended': 'func f { let ^x { let x } |x }',
  'no local before its range': 'value ^x func f { |x let x }',
  'no local after its range': 'func f { let x } |x',
  'no local as a member': 'func f { let x } f.|x',
  'no local of another file': { 'a.link': 'import "b.link" |x', 'b.link': 'let x' },
  'a local before a member': 'type T { value x let ^x |x }',
  'a local from its own name': 'func f { let ^|x }',
  'a member of a local': 'func f { let l { value ^x } l.|x }',
  'a member of a local from inside it': 'value x let l { value ^x |x }',
  'no member of a local from outside it': 'let l { value x } |x',
  'a member of an inner scope before one of a local': 'let l { value x type T { value ^x |x } }',
  'a type behind a local of another kind': 'type ^x func f { let x @|x }',
  'the innermost declaration': 'value x type A { value x type B { value ^x |x } }',
  'a member of an outer declaration': 'value x type A { value ^x type B { |x } }',
  'nothing if the first scope lacks the rest': 'type A { type B {} } type C { type A {} A.|B }',
  'an absolute name at the top': 'type ^A {} type C { type A {} let A .|A }',
  'an absolute name through the namespace': 'package p.q type ^A {} .p.q.|A',
  'no absolute name inside the namespace': 'package p type A {} .|A',
  'a qualifier past a declaration without children': 'type A { value ^b } type C { value A A.|b }',
  'a qualifier past a declaration without children in a namespace': {
    'a.link': 'package p import "b.link" value A A.|b',
    'b.link': 'type A { value ^b }',
  },
  'nothing behind a qualifier with an empty list': 'type A { value b } type C { type A {} A.|b }',
  'a qualifier itself': 'type A { type ^B { value c } } A.|B.c',
  'a qualifier of an unknown name': 'type ^A {} |A.missing',
  'only the given kinds': 'type ^T {} type C { value T @|T }',
  'only the given kinds after a qualifier': 'type C { value T } @C.|T',
  'a child of a transparent kind beside it': 'type T { enum E { enum F { value ^X } } } T.|X',
  'a child of a transparent kind inside it': 'enum E { value ^X } E.|X',
  'no child of another kind beside it': 'type E { value X } |X',
  'all matches': { 'a.link': 'import "b.link" type ^T {} value ^T |T', 'b.link': 'enum E { value ^T }' },
  'members of all matches': 'type T { value ^x } type T { value ^x } T.|x',
  'the same namespace in another file': { 'a.link': 'package p import "b.link" |T', 'b.link': 'package p type ^T' },
  'a shorter namespace': {
    'a.link': 'package p.q.r import "b.link" import "c.link" |T',
    'b.link': 'package p type ^T',
    'c.link': 'type T',
  },
  'a sibling namespace': { 'a.link': 'package p.q import "b.link" r.|T', 'b.link': 'package p.r type ^T' },
  'nothing in a longer namespace': { 'a.link': 'package p import "b.link" |T', 'b.link': 'package p.q type T' },
  'nothing behind a nearer namespace': { 'a.link': 'package p.q import "b.link" q.|T', 'b.link': 'package q type T' },
  'the file behind a namespace': { 'a.link': 'import "b.link" |p.T', 'b.link': '^package p type T' },
};

const WITH_IMPORTS = {
  'nothing that is not imported': { 'a.link': '|T', 'b.link': 'type T' },
  'nothing that an import imports': { 'a.link': 'import "b.link" |T', 'b.link': 'import "c.link"', 'c.link': 'type T' },
  'a name through a cycle of reexports': {
    'a.link': 'import "b.link" reexport |T',
    'b.link': 'import "c.link" reexport import "a.link" reexport import "b.link" reexport',
    'c.link': 'import "b.link" reexport type ^T',
  },
  'a name under `as`': { 'a.link': 'import "b.link" as n n.|T', 'b.link': 'package p type ^T' },
  'no name without its `as`': { 'a.link': 'import "b.link" as n |T', 'b.link': 'type T' },
  'a reexport under `as`': {
    'a.link': 'import "b.link" as n n.|T',
    'b.link': 'import "c.link" reexport',
    'c.link': 'type ^T',
  },
  'a cycle of `as`': {
    'a.link': 'import "b.link" as b reexport type ^T b.a.b.a.|T',
    'b.link': 'import "a.link" as a reexport',
  },
  'no private `as` of an import': {
    'a.link': 'import "b.link" n.|T',
    'b.link': 'import "c.link" as n',
    'c.link': 'type T',
  },
  "an import's path": { 'a.link': 'import "d/|b.link"', 'd/b.link': '^type T' },
  'a path under the first source root': {
    'link.json': { sourceRoots: ['one', 'two'] },
    'two/d/a.link': 'import "|b.link"',
    'two/d/b.link': '',
    'two/b.link': '',
    'one/b.link': '^',
  },
  'a path in the own project before a required one': {
    'app/link.json': { requires: ['../lib'] },
    'app/d/a.link': 'import "|b.link"',
    'app/b.link': '^',
    'lib/link.json': {},
    'lib/b.link': '',
  },
  'a path in a required project before the own folder': {
    'app/link.json': { requires: ['../lib'] },
    'app/d/a.link': 'import "|b.link"',
    'app/d/b.link': '',
    'lib/link.json': {},
    'lib/b.link': '^',
  },
  'a path in the nearest folder above': { 'd/e/f/a.link': 'import "|b.link"', 'd/e/b.link': '^', 'd/b.link': '' },
  'no path above a project that sets its roots': {
    'app/link.json': { sourceRoots: ['.'] },
    'app/a.link': 'import "|b.link"',
    'b.link': '',
  },
  'a path with ./ beside the file': { 'd/a.link': 'import "./|b.link"', 'd/b.link': '^', 'b.link': '' },
  'a path with ./ nowhere else': { 'd/a.link': 'import "./|b.link"', 'b.link': '' },
  'a path with ../': { 'd/e/a.link': 'import "../|b.link"', 'd/b.link': '^', 'b.link': '' },
  'a name in an import that has errors': { 'a.link': 'import "b.link" |T', 'b.link': '! type ^T' },
};

const WITHOUT_IMPORTS = {
  'a name in any file': { 'a.link': '|T', 'd/b.link': 'type ^T' },
  'a name in required projects only': {
    'app/link.json': { requires: ['../lib'] },
    'app/a.link': '|T',
    'lib/link.json': {},
    'lib/b.link': 'type ^T',
    'other/link.json': {},
    'other/b.link': 'type T',
  },
};

const WITH_HINTS = {
  'by the rule first': { 'a.link': 'func f { let ^x |x }', 'b.link': 'value x' },
  'by the name otherwise': { 'a.link': 'object.|x', 'b.link': 'type T { value ^x } func f { let x }' },
  'by the name at the top level, for an absolute one': { 'a.link': '.|x', 'b.link': 'type T { value x } value ^x' },
  'by the name at the top level, for an absolute one under an alias': {
    'a.link': 'import "b.link" as b .b.|x',
    'b.link': 'type T { value x }',
    'c.link': 'value ^x',
  },
  'by the name at any level, for an absolute one with another qualifier': {
    'a.link': 'import "b.link" as b .other.|x',
    'b.link': 'type T { value ^x }',
  },
  'nothing under the alias of a missing external import': {
    'a.link': 'import "c.link" as c external c.|x',
    'b.link': 'value x',
  },
  'by the name under the alias of another missing import': {
    'a.link': 'import "c.link" as c c.|x',
    'b.link': 'value ^x',
  },
  'by the name among the given kinds': { 'a.link': '@|x', 'b.link': 'type ^x value x' },
};

const unknown = (name) => `unknown-name: Unknown name '${name}'`;
const missing = (path) => `unknown-import: Cannot find the file '${path}'`;

/** Each case has the variant, the files, and the diagnostics of a.link. */
const DIAGNOSTICS = {
  'the first unknown part': ['imports', 'type A {} A.B.C x A', [unknown('A.B'), unknown('x')]],
  'only a missing import': ['imports', 'import "b.link" x', [missing('b.link')]],
  'nothing while an import has errors': ['imports', { 'a.link': 'import "b.link" x', 'b.link': '!' }, []],
  'nothing while an import is incomplete': ['imports', { 'a.link': 'import "b.link" x', 'b.link': 'STOP' }, []],
  'nothing while the parser fails on an import': ['imports', { 'a.link': 'import "b.link" x', 'b.link': 'CRASH' }, []],
  'nothing while a reexport is missing': [
    'imports',
    { 'a.link': 'import "b.link" x', 'b.link': 'import "c.link" reexport' },
    [],
  ],
  "a name despite an import's own missing import and unknown name": [
    'imports',
    { 'a.link': 'import "b.link" x', 'b.link': 'import "c.link" y' },
    [unknown('x')],
  ],
  'only simple names while an external import is missing': [
    'imports',
    'import "b.link" external p.T x',
    [unknown('x')],
  ],
  'all names if an external import is there': [
    'imports',
    { 'a.link': 'import "b.link" external p.T', 'b.link': '' },
    [unknown('p')],
  ],
  'no name that a broken neighbour may declare': [
    'project',
    { 'a.link': 'x y', 'b.link': 'STOP x yy' },
    [unknown('y')],
  ],
  'no qualifier that a broken neighbour may declare': [
    'project',
    { 'a.link': 'q.T', 'b.link': 'STOP package q', 'c.link': 'type T' },
    [],
  ],
  'no name that a neighbour hides from the parser': ['project', { 'a.link': 'x', 'b.link': 'value x CRASH' }, []],
  'only names outside the namespace of a missing external import': [
    'imports',
    'import "b.link" external in g.p g.p.T g.p.sub.T .g.p.T g.q.T p.T T',
    [unknown('g.q'), unknown('p'), unknown('T')],
  ],
  'no plain name in a file that lies in that namespace': [
    'imports',
    'package g.p import "b.link" external in g.p T',
    [],
  ],
  'a name inside a declaration that was found, whatever is missing': [
    'imports',
    'import "b.link" import "c.link" external type Book { type State } Book.Stat Book.Stat.x Other.Stat',
    [missing('b.link'), unknown('Book.Stat'), unknown('Book.Stat')],
  ],
  'no member that an error in its own file may hide': [
    'imports',
    { 'a.link': 'import "b.link" T.x T.y', 'b.link': 'type T { ! x }' },
    [unknown('T.y')],
  ],
  'a name that a missing import with `as` cannot declare': [
    'imports',
    'import "b.link" as n n.T x',
    [missing('b.link'), unknown('x')],
  ],
  'nothing for hints': ['hints', 'import "b.link" x', []],
};

describe('the rule of lookup', () => {
  const serve = sharedServers();

  for (const [variant, cases] of [
    ['imports', { ...IN_ANY_PROJECT, ...WITH_IMPORTS }],
    ['project', { ...IN_ANY_PROJECT, ...WITHOUT_IMPORTS }],
    ['hints', WITH_HINTS],
  ]) {
    for (const [title, files] of Object.entries(cases)) {
      it(`finds ${title} (${variant})`, async () => {
        const { definition, expected } = await serve(variant, filesOf(files));
        expect(await definition()).to.eql(expected);
      });
    }
  }

  for (const [title, [variant, files, expected]] of Object.entries(DIAGNOSTICS)) {
    it(`reports ${title}`, async () => {
      const { pulled } = await serve(variant, filesOf(files));
      expect(await pulled('a.link')).to.eql(expected);
    });
  }

  it('lists several matches in the order of their imports, however many those are', async () => {
    const names = Array.from({ length: 50 }, (_, index) => `f${(index * 7) % 50}.link`);
    const imports = (list) => list.map((name) => `import "${name}" reexport `).join('');
    const { ask, nameOf } = await serve('imports', {
      ...Object.fromEntries(names.map((name) => [name, 'type T'])),
      'a.link': `${imports(['wide.link', ...names])} type T |T`,
      'wide.link': `${imports(['behind.link', ...names.slice(10)])} type T`,
      'behind.link': 'type T',
    });
    const found = await ask('definition');
    expect(found.map(({ uri }) => nameOf(uri))).to.eql(['a.link', 'wide.link', ...names, 'behind.link']);
  });

  it('lists several matches in the order of their paths without imports, whichever are open', async () => {
    const files = { 'a.link': 'type T |T', 'b.link': 'type T', 'c.link': 'type T' };
    const { client, uri, ask, nameOf } = await serveAlone('project', files);
    client.open(uri('b.link'), 'type T');
    expect((await ask('definition')).map((each) => nameOf(each.uri))).to.eql(Object.keys(files));
  });

  it('leaves out a namespace or a reference with too many parts', async () => {
    const long = `${'T.'.repeat(2000)}T`;
    const { pulled, references, expected } = await serve('imports', {
      'a.link': `package ${long} type ^T {} ${long} ^|T`,
    });
    expect(await references()).to.eql(expected);
    expect((await pulled('a.link')).join()).to.match(
      /^parser-failed: .* parts of the namespace.* qualifiers, which is the limit$/,
    );
  });

  it('follows no import path out of the project', async () => {
    const { root, pulled } = await serve('imports', { 'd/b.link': '', '.gitignore': 'ignored' });
    write(join(root, '..'), { 'outside/o.link': 'type Outside' });
    // A link is part of the project, unless the project ignores it.
    symlinkSync('../../outside', join(root, 'd/ignored'));
    const paths = [
      ...[join(root, '../outside/o.link'), '../outside/o.link', './../outside/o.link', 'd/../../outside/o.link'],
      ...['..\\outside\\o.link', 'd/ignored/o.link', 'd/b.link\0', '\0/b.link', '', '.', '..', '../', 'd', 'd/'],
      ...['x/'.repeat(3000), '../'.repeat(3000)],
    ];
    write(root, { 'a.link': paths.map((path) => `import ${JSON.stringify(path)}`).join('\n') });
    expect(await pulled('a.link')).to.eql(paths.map(missing));
  });
});
