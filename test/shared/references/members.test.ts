import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkspace } from '../../../server/language.js';
import { analyzeAt } from '../../../server/language/layout.js';
import { eventually, rejection } from '../../support/checks.js';
import { folder, write } from '../../support/folders.js';
import { afterTest, itAtAnySize } from '../../support/hooks.js';
import { at, range } from '../../support/server.js';
import { LINK } from './link.js';
import { command, serve as serveAlone, sharedServers, unmark } from './run-link.js';

const filesOf = (given) => (typeof given === 'string' ? { 'a.link': given } : given);
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const chain = (count) => `type T0 { value ^x }\n${lines(count, (index) => `type T${index + 1} { extends T${index} }`)}`;

/** `a.link` reaches the type in `c.link` only through the one in `b.link`. */
const FAR = {
  'a.link': 'import "b.link" B.c.^|x',
  'b.link': 'import "c.link" type B { value c:C }',
  'c.link': 'type C { value ^x }',
};

/** Definition at `|` leads to each `^`. */
const DEFINITIONS = {
  'a member of a declared type': 'type T { value ^x } value v:T v.|x',
  "a member of a local's type": 'type T { value ^x } func f { let v:T v.|x }',
  'a member through an alias': 'type T { value ^x } type A:T value v:A v.|x',
  'a member of a namespace through an alias': {
    'a.link': 'import "b.link" value n:p n.|T',
    'b.link': 'package p type ^T',
  },
  'a member of its own namespace through an alias': 'package p type ^T {} value n:p n.|T',
  'an override before a base in several parts': {
    'a.link': 'import "b.link" import "c.link" type D { :B :C } D.|x',
    'b.link': 'import "parts.link" type B { :A }',
    'c.link': 'import "parts.link" type C { :A value ^x }',
    'parts.link': 'type A { value x } type A {}',
  },
  'an inherited member after a qualifier': 'type A { value ^x } type B { extends A } B.|x',
  'an inherited member before an outer one': 'value x type A { value ^x } type B { extends A func f { |x } }',
  'an own member before an inherited one': 'type A { value x } type B { extends A value ^x |x }',
  'a local before an inherited member': 'type A { value x } type B { extends A let ^x |x }',
  'an inherited member of the wanted kind': 'type A { type ^x {} } type B { extends A value x @|x }',
  'what a local type inherits before an outer local': 'type A { value ^x } let x let L { extends A |x }',
  'an inner local before what a local type inherits': 'type A { value x } let L { extends A let ^x |x }',
  'the first entry, with all above it': 'type A { value ^x } type B { :A } type C { value x } type D { :B :C } D.|x',
  'an override before a base that is reached twice':
    'type A { value x } type B { :A } type C { :A value ^x } type D { :B :C } D.|x',
  'the members of all parts as one scope': 'type A { value x } type T { :A } type T { value ^x } value v:T v.|x',
  'no inherited member for the entry itself': 'type ^B { type B {} } type A { extends |B }',
  'no inherited member for a later entry': 'type B { type C {} } type ^C {} type A { extends B extends |C }',
  'no inherited member for the start of an entry': 'type ^O { type I { type O {} } } type A { :|O>I }',
  'an inherited type for the entry of a member': 'type A { type I { value ^x } } type B { extends A value v:I } B.v.|x',
  'a member in a cycle': 'type A { extends B value ^x } type B { extends A value y } A.y B.|x',
  'a member of a type that is needed to find its base':
    'type Base { value ^x } type O { extends O.I type I { extends Base } } O.I.x O.|x',
  'nothing for an entry that needs itself': 'value v:v.next v.|x',
  'a name within a reference': 'type T { value ^x } value v:T value x v>|x',
  'a name within something that is not written': 'type T { value ^x func f { let x $T>|x } }',
  'no outer name within a type': 'type T {} value x T>|x',
  'nothing within an empty list': 'value x ()>|x',
  'a member in a file that is not imported': { ...FAR, 'a.link': FAR['a.link'].replace('^', '') },
  'a hint by the rule': 'type A { value x } type B { value ^x ~|x }',
  'a hint by its name': { 'a.link': '()>~|x', 'b.link': 'type B { value ^x }' },
  'a member of a type that is a hint': { 'a.link': 'value v:~B v.|x', 'b.link': 'type B { value ^x }' },
  'a member through 1,000 supertypes': `${chain(1000)}T1000.|x`,
  'a member through 1,000 others': `type T { value next:T value ^x } T${'>next'.repeat(1000)}>|x`,
  'a member through 1,000 variables': `type T { value n:T value ^x } v0.|x\n${lines(1000, (i) => `value v${i}:v${i + 1}>n`)}value v1000:T`,
  'a member through 100 diamonds': `type T0 { value ^x }\n${lines(100, (i) => `type L${i} { :T${i} } type R${i} { :T${i} } type T${i + 1} { :L${i} :R${i} }`)}T100.|x`,
};

/** These are the names that `check` reports. */
const ERRORS = {
  'type T { value x } value v:T v.y v>z': 'y z',
  'value v:Missing v.x v>y>z': 'Missing',
  'type T { value x:T } T>y>z T.y.z': 'y y',
  'type A { extends Missing x } A.y': 'Missing',
  'type A { extends One extends Two }': 'One Two',
  'type A { extends Missing } type B { extends A x } type C { x }': 'Missing x',
  'type A { extends B } type B { extends A } A.x': 'x',
  '()>x ~y ~a.b value v:~Missing v.z': '',
  'value v:$Missing v.x': '',
  'value x value y type A { extends Missing %x } %y': 'Missing y',
};

describe('members through types', () => {
  const serve = sharedServers();
  const check = (files) => JSON.parse(command('typed', folder(unmark(files).files), 'check --format json').stdout);

  for (const [title, given] of Object.entries(DEFINITIONS)) {
    it(`find ${title}`, async () => {
      const { definition, expected } = await serve('typed', filesOf(given));
      expect(await definition()).to.eql(expected);
    });
  }

  it('find the same with low thresholds', async () => {
    const entries = Object.values(DEFINITIONS).filter((given) => typeof given === 'string');
    const { client, uri, places } = await serveAlone('typed', {}, {}, { FOO_LANGUAGE_SERVER_LOW_THRESHOLDS: '1' });
    client.open(uri('a.link'), '');
    for (const [index, given] of entries.entries()) {
      const { files, cursor, expected } = unmark(filesOf(given));
      client.change(uri('a.link'), index + 2, { text: files['a.link'] });
      expect(places(await client.ask('definition', uri('a.link'), cursor)), given.slice(0, 200)).to.eql(expected);
    }
  });

  it('go by the name of an unknown type in a language of hints', async () => {
    const files = { 'a.link': 'type C { value x } value v:B v.|x', 'b.link': 'type B { value ^x }' };
    const { definition, expected } = await serve('typedHints', files);
    expect(await definition()).to.eql(expected);
  });

  it('give one error for one mistake', () => {
    const texts = Object.keys(ERRORS);
    const found = check(Object.fromEntries(texts.map((text, index) => [`${index}.link`, text])));
    const namesIn = (index) =>
      found.filter(({ path }) => path === `${index}.link`).map(({ message }) => /(\w+)'$/.exec(message)[1]);
    expect(Object.fromEntries(texts.map((text, index) => [text, namesIn(index).join(' ')]))).to.eql(ERRORS);
  });

  it('are not reported if an error in the file of a base may hide them', () => {
    const found = check({
      ...FAR,
      'a.link': 'import "b.link" B.c.hidden B.c.other',
      'c.link': 'type C { } ! # hidden',
    });
    expect(found.map(({ message }) => message)).to.eql(["Unknown name 'B.c.other'", 'A mistake']);
  });

  for (const [title, text] of Object.entries({
    supertypes: `${chain(20_000)}T20000.|x`,
    'types with two supertypes': `type I {} type T0 { value x }\n${lines(2600, (i) => `type T${i + 1} { :T${i} :I }`)}T2600.|x`,
    members: `type T { value next:T } T${'>next'.repeat(20_000)}>|next`,
  })) {
    it(`give a clear error past the limit, for a chain of ${title}`, async () => {
      const message = 'Cannot look up a name through more than 2500 types or members in a row, which is the limit';
      const { definition, pulled, ask } = await serve('typed', { 'a.link': text });
      expect((await rejection(definition())).message).to.equal(message);
      expect(await pulled('a.link')).to.eql([`too-deep: ${message}`]);
      expect((await ask('semanticTokens/full')).data).not.to.eql([]);
    });
  }

  it('have their uses in files that do not import them, for the editor, the command and the library', async () => {
    const { references, expected, root } = await serve('typed', FAR);
    expect(await references()).to.eql(expected);
    expect(command('typed', root, 'references C.x').stdout).to.equal('a.link:1:21: C.x\n');
    const workspace = await openWorkspace(LINK.typed, [root]);
    afterTest(() => workspace.dispose());
    const [member] = await workspace.searchEngine.declarationsUsedBy(workspace.fileAt(join(root, 'a.link')));
    expect(member.file.name).to.equal('c.link');
    expect((await workspace.searchEngine.referencesTo(member)).map((each) => each.range)).to.eql([
      { start: 20, end: 21 },
    ]);
  });

  it("have their uses if only a library's types lead to them", async () => {
    const { references, expected } = await serveAlone('typed', {
      'link.json': { libraries: ['include'] },
      'a.link': 'import "b.link" B.c.^|x',
      'include/b.link': FAR['b.link'],
      'include/c.link': FAR['c.link'],
    });
    expect(await references()).to.eql(expected);
  });

  for (const [title, files] of Object.entries({
    'a member of a local type in another file': {
      'a.link': 'let L { value ^|x } value v:L',
      'b.link': 'import "a.link" v.^x',
    },
    'a hint in a file that does not import it': { 'a.link': 'type T { value ^|x }', 'b.link': '~^x x' },
    'no entry that is not written': 'type ^|T { value x } $T>x value v:^T',
  })) {
    it(`list among the uses ${title}`, async () => {
      const { references, expected } = await serve('typed', filesOf(files));
      expect(await references()).to.eql(expected);
    });
  }

  it('list a place once, however many references and declarations share it', async () => {
    const { references, ask, expected } = await serve('shared', { 'a.link': 'type ^|T {} ^T' });
    expect(await references()).to.eql(expected);
    expect(await references({ context: { includeDeclaration: false } })).to.eql(expected);
    expect(await ask('documentHighlight')).to.have.length(2);
  });

  it('are found at once after the start, when the folders are not listed yet', async () => {
    const files = { 'a.link': 'import "b.link" B.c.|x', 'b.link': FAR['b.link'], 'z/z/c.link': 'type C { value ^x }' };
    for (let index = 0; index < 300; index++) files[`f${index}/empty.link`] = '';
    const { definition, expected } = await serveAlone('typed', files, {}, { FOO_LANGUAGE_SERVER_LOW_THRESHOLDS: '1' });
    expect(await definition()).to.eql(expected);
  });

  it('have diagnostics that follow a type which the file reaches only through another', async () => {
    const { client, uri, root, files, pushed } = await serveAlone('typed', FAR);
    const expectErrors = (errors) => eventually(() => expect(pushed('a.link')).to.eql(errors));
    client.open(uri('a.link'), files['a.link']);
    await expectErrors([]);
    write(root, { 'c.link': 'type C { value other }' });
    await expectErrors(["unknown-name: Unknown name 'B.c.x'"]);
    client.open(uri('c.link'), 'type C { extends D } type D { value x }');
    await expectErrors([]);
  });

  it('keep their types while the parser gives up', async () => {
    const text = 'type V { value n:V value x } type W { type T { :V } let v:T v>n>x }';
    const { client, uri } = await serveAlone('typed', { 'a.link': text });
    client.open(uri('a.link'), text);
    client.change(uri('a.link'), 2, { range: range(0, 0, 0, 0), text: `STOP${' '.repeat(99)}\n` });
    const found = await client.ask('definition', uri('a.link'), { position: at(1, text.length - 2) });
    expect(found.map((each) => each.range)).to.eql([range(1, 25, 1, 26)]);
  });

  for (const [title, [before, after]] of Object.entries({
    'the type of a declaration': ['v:A v>x', 'v:B v>x'],
    'the end of that type': ['v:A v>x', 'v:AB v>x'],
    'the qualifier of that type': ['v:A.T v>x', 'v:B.T v>x'],
    'the name that they are sought within': ['v:A A>x', 'v:A B>x'],
  })) {
    it(`are in doubt while the parser gives up, if an edit changes ${title}`, async () => {
      const types = ['A', 'B', 'AB'].map((name) => `type ${name} { value x type T { value x } }`).join(' ');
      const textOf = (start, uses) => `${start} ${types}\nvalue ${uses}`;
      const { client, uri } = await serveAlone('typed', {});
      const define = (uses) => client.ask('definition', uri('a.link'), { position: at(1, 5 + uses.length) });
      client.open(uri('a.link'), textOf('', before));
      expect(await define(before)).to.have.length(1);
      client.change(uri('a.link'), 2, { text: textOf('STOP', before) });
      expect(await define(before)).to.have.length(1);
      client.change(uri('a.link'), 3, { text: textOf('STOP', after) });
      expect(await define(after)).to.equal(null);
    });
  }

  it('do not count for a plain name in a declaration without a list of children', async () => {
    const parse = (text) => {
      const result = LINK.typed.parse(text);
      delete result.declarations[1]?.children;
      return result;
    };
    const root = folder({ 'a.link': 'type A { value x } func f { :A x }' });
    const workspace = await openWorkspace({ ...LINK.typed, parse }, [root]);
    afterTest(() => workspace.dispose());
    const used = await workspace.searchEngine.declarationsUsedBy(workspace.fileAt(join(root, 'a.link')));
    expect(used.map(({ name }) => name)).to.eql(['A']);
  });
});

describe('a wrong entry', () => {
  const TEXT = 'type A { value x } type B { :A } B.x B.y';
  async function problemsWith(change) {
    const parse = (text) => {
      const result = LINK.typed.parse(text);
      if (text) change(result.declarations[1], result.references);
      return result;
    };
    const workspace = await openWorkspace({ ...LINK.typed, parse }, [folder({ 'a.link': TEXT })]);
    afterTest(() => workspace.dispose());
    const [file] = workspace.projects[0].allFiles();
    const used = await workspace.searchEngine.declarationsUsedBy(file);
    return [
      used.map(({ name }) => name).join(' '),
      ...file.body.problems.map(({ code, message }) => `${code}${message.split(':')[1]}`),
    ];
  }

  for (const [wrong, reason] of [
    [null, 'an entry of membersOf or within must be a reference, with a name'],
    [{ range: { start: 0, end: 1 } }, 'an entry of membersOf or within must be a reference, with a name'],
    [{ name: 'A' }, 'the range of a reference must be'],
    [{ name: 'A', range: { start: 0, end: 1 }, kinds: ['other'] }, "'A' has the unknown kind"],
  ]) {
    it(`costs only itself: ${JSON.stringify(wrong)}`, async () => {
      const [used, ...problems] = await problemsWith((type) => type.membersOf.unshift(wrong));
      expect(used).to.equal('A x');
      expect(problems).to.have.length(1);
      expect(problems[0]).to.contain(`parser-failed ${reason}`);
    });
  }

  it('stands for an unknown type without a report if its name is blank, with or without imports', async () => {
    for (const variant of ['typed', 'typedProject']) {
      const parse = (text) => {
        const result = LINK[variant].parse(text);
        for (const each of result.declarations) each.membersOf = [{ name: '', range: each.identifyingRange }];
        return result;
      };
      const root = folder({ 'a.link': 'value v v.x v>y z' });
      const workspace = await openWorkspace({ ...LINK[variant], parse }, [root]);
      afterTest(() => workspace.dispose());
      const { body } = workspace.fileAt(join(root, 'a.link'));
      const problems = [...body.problems, ...(await analyzeAt(body).problemsOf(body))];
      expect(problems.map(({ message }) => message)).to.eql(["Unknown name 'z'"]);
    }
  });

  it('is reported if it lacks its list', async () => {
    expect(await problemsWith((type) => ([type.membersOf] = type.membersOf))).to.eql([
      'A x',
      'parser-failed membersOf must be a list of references',
    ]);
  });

  itAtAnySize('ends if it lies within itself', async () => {
    expect(await problemsWith(({ membersOf: [entry] }) => (entry.within = [entry]))).to.eql(['A']);
  });
});
