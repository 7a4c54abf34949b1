import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkspace } from '../../../server/language.js';
import { analyzeAt } from '../../../server/language/layout.js';
import { rejection } from '../../support/checks.js';
import { folder } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { LINK } from './link.js';
import { serve as serveAlone, sharedServers } from './run-link.js';

const filesOf = (given) => (typeof given === 'string' ? { 'a.link': given } : given);

/** A rename at `|` edits each `^`. */
const RENAMES = {
  'overrides above and below, at any distance':
    'type A { value ^x } type B { extends A } type C { extends B value ^|x } type D { extends C value ^x } B.^x D.^x',
  'the members of two types that a third one joins':
    'type I { value ^|x } type Base { value ^x } type C { extends Base extends I } Base.^x',
  'no namesake in a sibling': 'type A {} type B { extends A value ^|x } type C { extends A value x } C.x',
  'no member of another kind': 'type A { value ^|x } type B { extends A type x {} }',
  'no member of a type that only has the members': 'type A { value ^|x } type B { :A value x } B.x',
  'the member of a local subtype': 'type A { value ^|x } func f { let L { extends A value ^x ^x } }',
  'a member in another part of a subtype': 'type A { value ^|x } type B { extends A } type B { value ^x }',
  'no member of a duplicate without relatives': 'type B { value ^|x } type B { value x }',
  'the children of overriding fields': 'type A { value f { value ^|x } } type B { extends A value f { value ^x } }',
  'no children of nested types': 'type A { type I { value ^|x } } type B { extends A type I { value x } }',
  'an override of a type that is named through aliases':
    'type A { value ^|x } type J:A type K:J type B { extends K value ^x }',
  'a base that is named through an alias': 'type A { value ^x } type J:A type B { extends J value ^|x }',
  'no override through an alias of a namesake':
    'type A { value ^|x } type N { type A {} } type J:N.A type B { extends J value x }',
  'a cycle of types': 'type A { extends B value ^|x } type B { extends A value ^x }',
  'uses in files that do not import the family': {
    'a.link': 'type A { value ^|x }',
    'b.link': 'import "a.link" type B { extends A value ^x } value v:B',
    'c.link': 'import "b.link" v.^x v>^x',
  },
  'a type that the types of another file lead through': {
    'a.link': 'type ^|x { value x }',
    'b.link': 'import "a.link" value v:^x',
    'c.link': 'import "b.link" v.x',
  },
  'a member of a local type that another file uses': {
    'a.link': 'let L { value ^|x } value v:L',
    'b.link': 'import "a.link" v.^x',
  },
  'a member beside a namesake whose type lacks it': 'type A { value ^|x } type B { extends C } type C {} B.x',
  'a member beside an unknown type that has nothing to do with it': 'type A { value ^|x } type B { extends Missing }',
  'a type that is used below an unknown type, if no type is a member': 'type ^|x {} type B { extends Missing @^x }',
  'a local that comes before an unknown type': 'type B { extends Missing let ^|x ^x }',
  'a local beside a member of an unknown type': 'func f { let ^|x ^x ()>x }',
};

/** The refusal names the place `^`. */
const REFUSALS = {
  'a use through an unknown type': ['type A { value |x } value v:Missing v.^x', "depends on 'Missing' in"],
  'a use within an empty list': ['type A { value |x } ()>^x', 'Rename by hand'],
  'a hint': ['type |x {} p.~q.^x', 'Rename by hand'],
  'a use behind an unknown member': ['type A { value |x } type B { value v:B } B.typo.^x', 'unknown there'],
  'a use that an unknown supertype may catch': ['type A { value |x } value x type B { extends Missing ^x }', 'Missing'],
  'a use of an outer member below an unknown type': ['type A { value |x type B { extends Missing ^x } }', 'Missing'],
  'a use of an outer local below an unknown type': ['let |x let L { extends ~Library ^x }', 'by hand'],
  'a use of a type below an unknown type, if types can be members': [
    'type |x { type Inner {} } type B { extends Missing @^x }',
    'Missing',
  ],
  'a supertype that is a hint': ['type B { extends ~^Library value |x }', "'x' may override a member of 'Library'"],
  'an unknown supertype above the member': ['type A { extends ^Missing } type B { extends A value |x }', 'cannot tell'],
  'an override whose file lacks the import': [
    { 'a.link': 'type A { value |x }', 'b.link': 'type B { extends ^A value x }' },
    'cannot tell',
  ],
  'a namesake below a misspelt supertype': ['type Base { value |x } type B { extends ^Bsae value x }', 'cannot tell'],
  'a namesake below an alias of an unknown type': [
    'type A { value |x } type J:^Missing type B { extends J value x }',
    'cannot tell',
  ],
  'an unknown supertype above the field around it': ['type A { extends ^Missing value f { value |x } }', 'cannot tell'],
  'an error that may hide the way to a namesake': [
    {
      'a.link': 'type A { value |x }',
      'b.link': 'import "a.link" type ^B { ! }',
      'c.link': 'import "b.link" type C { extends B value x }',
    },
    'may hide a supertype',
  ],
  'an error behind an unknown type': [
    { 'a.link': 'type A { value |x }', 'b.link': 'STOP', 'c.link': 'import "b.link" value v:B v>w>^x' },
    'b.link has errors',
  ],
  'a namesake in a local type with an unknown supertype': [
    'type A { value |x } let L { extends ^Missing value x }',
    'cannot tell',
  ],
  'a type that an ambiguous import brings': [
    {
      'd/b.link': 'type B { value x }',
      'b.link': 'type B { value |x }',
      'd/m.link': 'import "b.link" value v:B',
      'a.link': 'import "d/m.link" v.^x',
    },
    "The import 'b.link' fits",
  ],
  'a missing import that may bring a nearer type': [
    {
      'a.link': 'package p import "missing.link" import "b.link" value v:T v.^x',
      'b.link': 'type T { value x }',
      'c.link': 'package p type T { value |x }',
    },
    'finds no file',
  ],
  'a use that an unknown type far above may catch': [
    `type A { value |x } value x type T0 { :Missing } ${[...'123456789'].map((at) => `type T${at} { :T${at - 1} }`).join(' ')} type B { :T9 ^x }`,
    'Missing',
  ],
  'a type that needs itself': ['type A { value |x } value v:v.next v.^x', "depends on 'v.next'"],
  'a name that a supertype has for another kind': [
    'type A { func ^y } type B { extends A value |x }',
    'already declared',
  ],
  'a use through a type that is a guess': [{ 'a.link': 'type A { value |x }', 'b.link': 'value v:~A v.^x' }, 'by hand'],
  'a name that a subtype has': ['type A { value |x } type B { extends A value ^y }', 'already declared'],
  'a name that a supertype has': ['type A { value ^y } type B { extends A value |x }', 'already declared'],
  'a name that would catch an outer one': ['value y type A { value |x } type B { :A ^y }', 'change the meaning'],
  'a use that also means an overload': ['type A { value |x value x } A.^x', "'A.x' means 2 declarations at"],
  'an entry that the parser does not take from the text': ['type |x {} value v:$^x', 'change the meaning'],
  'a file on which the parser gives up': [
    {
      'a.link': 'type A { value |x } value v:A',
      'link.json': '{}',
      'b/link.json': '{ "requires": [".."] }',
      'b/c.link': '^STOP x',
    },
    'may hide',
  ],
  'a broken file that does not import the member': [
    { 'a.link': 'type A { value |x }', 'm.link': 'import "a.link" value v:A', 'c.link': 'import "m.link" ^! # x' },
    'may hide',
  ],
};

/** Implementation at `|` leads to each `^`. */
const IMPLEMENTATIONS = [
  'type |A {} type ^B { extends A } type ^C { extends B } type D { :A }',
  'type A { value x } type B { extends A value |x } type C { extends B } type D { extends C value ^x }',
  'type A { value x } type B { extends A value ^x } type C { extends A type x {} } value v:A v.|x',
  'type A { value |x } type A { value x } type B { extends A } type B { value ^x }',
  'type A { value f { value |x } } type B { extends A value f { value ^x } }',
  'type |A { extends B } type ^B { extends A }',
  'type |A {} type J:A value v:A type ^B { extends J }',
  { 'a.link': 'type A { value |x }', 'b.link': 'type B { extends A value x }' },
];

describe('a family of members', () => {
  const serve = sharedServers();

  for (const [title, given] of Object.entries(RENAMES)) {
    it(`is renamed with ${title}`, async () => {
      const edit = ([name, text]) => [name, text.replace('|', '').replaceAll('^x', 'y')];
      const expected = Object.entries(filesOf(given)).filter(([, text]) => text.includes('^'));
      expect(await (await serve('typed', filesOf(given))).rename('y')).to.eql(Object.fromEntries(expected.map(edit)));
    });
  }

  for (const [title, [given, reason]] of Object.entries(REFUSALS)) {
    it(`is not renamed because of ${title}`, async () => {
      const { rename, expected } = await serve('typed', filesOf(given));
      expect((await rejection(rename('y'))).message)
        .to.contain(reason)
        .and.contain(expected[0]);
    });
  }

  it('is renamed beside a doubt in a project that cannot see it, unless that leads to it by a guess', async () => {
    const files = (text) => ({
      'a/link.json': {},
      'a/a.link': 'type A { value |x }',
      'b/link.json': {},
      'b/b.link': text,
    });
    const rename = async (text) => (await serveAlone('typedProject', files(text))).rename('y');
    expect(await rename('()>x ~x')).to.eql({ 'a/a.link': 'type A { value y }' });
    for (const text of ['~A>x', 'A.x']) expect((await rejection(rename(text))).message).to.contain('cannot tell');
  });

  it('is not renamed if a broken file sees only another member of it', async () => {
    const { rename, expected } = await serve('imports', {
      'a.link': 'type A { value x }',
      'b.link': 'import "a.link" type B { extends A value |x }',
      'c.link': 'import "a.link" ^! # x',
    });
    expect((await rejection(rename('y'))).message).to.contain(expected[0]);
  });

  it('is not renamed if a file outside the source roots may have one of it', async () => {
    const { rename, expected } = await serveAlone('typed', {
      'link.json': { sourceRoots: ['src'] },
      'src/a.link': 'type A { value |x }',
      'more/b.link': 'import "a.link" type B { extends A value ^x }',
    });
    expect((await rejection(rename('y'))).message).to.contain(expected[0]);
  });

  for (const [title, text] of Object.entries({
    'gains an override': 'import "a.link" type B { extends A value x }',
    'gives a variable another type': 'import "a.link" value v:A',
  })) {
    it(`is not renamed if meanwhile a file ${title}`, async () => {
      const root = folder({ 'a.link': 'type A { value x }', 'b.link': '' });
      const workspace = await openWorkspace(text.includes(':') ? LINK.typed : LINK.imports, [root], { watch: false });
      afterTest(() => workspace.dispose());
      const [{ body }, other] = ['a.link', 'b.link'].map((name) => workspace.fileAt(join(root, name)));
      const analysis = analyzeAt(body);
      const found = await analysis.renamableAt(body, 15);
      other.becomeWorkingCopy();
      other.buffer.setText(text);
      expect((await rejection(analysis.rename(body, found, 'y', () => 0))).code).to.equal('STALE_SNAPSHOT');
    });
  }

  it('is not renamed if one of it lies in a library', async () => {
    const { rename } = await serveAlone('typed', {
      'link.json': { libraries: ['include'] },
      'a.link': 'import "b.link" type A { extends B value |x }',
      'include/b.link': 'type B { value x }',
    });
    expect((await rejection(rename('y'))).message).to.contain('b.link is part of a library');
  });

  it('has local types among its implementations, but not in its type hierarchy', async () => {
    const { client, ask, places, expected } = await serve('typed', {
      'a.link': 'type |A {} func f { let ^L { extends A } }',
    });
    expect(places(await ask('implementation'))).to.eql(expected);
    const [item] = await ask('prepareTypeHierarchy');
    expect(await client.request('typeHierarchy/subtypes', { item })).to.eql([]);
  });

  for (const given of IMPLEMENTATIONS) {
    it(`has the implementations in ${JSON.stringify(given)}`, async () => {
      const { ask, places, expected } = await serve('typed', filesOf(given));
      expect(places(await ask('implementation'))).to.eql(expected);
    });
  }
});
