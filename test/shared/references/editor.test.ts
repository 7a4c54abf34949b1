import { chmodSync, linkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { serve as serveNest } from '../../language/run-variant.js';
import { eventually, names, rejection } from '../../support/checks.js';
import { write } from '../../support/folders.js';
import { at, range, VSCODE } from '../../support/server.js';
import { serve as serveAlone, sharedServers } from './run-link.js';

describe('references in the editor', () => {
  const serve = sharedServers();

  it('are announced only by a language that reports them, and rename only by an exact one', async () => {
    const keys = ['references', 'documentHighlight', 'completion', 'typeHierarchy', 'rename'];
    const announced = ({ client }) => keys.filter((key) => client.capabilities[`${key}Provider`]);
    expect(announced(await serve('imports', {}))).to.eql(keys);
    expect(announced(await serve('hints', {}))).to.eql(keys.slice(0, -1));
    expect(announced(await serveNest('plain'))).to.eql([]);
  });

  it('give hover the declaration that is meant', async () => {
    const { ask } = await serve('imports', {
      'a.link': 'import "b.link" type T { value x } p.T.|x',
      'b.link': 'package p type T {\n# The one\nvalue x }',
    });
    expect((await ask('hover')).contents.value).to.match(/^value .*T\.x\n\nFrom b.link:3\n\nThe one$/);
  });

  it('give hover a local', async () => {
    const { ask } = await serve('imports', { 'a.link': 'func f {\n# A local\nlet x |x }' });
    expect((await ask('hover')).contents.value).to.equal('let x\n\nA local');
  });

  it('keep locals out of the outline and of search, and find a name with its namespace', async () => {
    const { client, uri } = await serve('imports', {
      'a.link': 'package shop.v1 let l { value m } type Book { let b }',
    });
    const outline = await client.ask('documentSymbol', uri('a.link'));
    expect([names(outline), outline[0].children ?? []]).to.eql([['Book'], []]);
    expect(names(await client.search(''))).to.eql(['Book']);
    for (const query of ['shop.v1.Book', 'v1.Book']) expect(await client.search(query)).to.have.length(1);
    expect(await client.search('shop.v2.Book')).to.eql([]);
  });

  for (const [title, [variant, files]] of Object.entries({
    'through imports, reexports and `as`': [
      'imports',
      {
        'a.link': 'package p type ^|T { value x ^T } type U { type T T }',
        'b.link': 'import "a.link" reexport p.^T.x',
        'c.link': 'import "b.link" .p.^T',
        'd.link': 'import "b.link" as n n.^T',
        'e.link': 'import "c.link" p.T',
      },
    ],
    'in the whole project': ['project', { 'a.link': 'type ^T', 'b.link': '^|T func f { let T T }' }],
    'of a local': ['imports', { 'a.link': 'func f { let ^x ^|x { let x x } ^x } x', 'b.link': 'x' }],
    'by name for hints': ['hints', { 'a.link': 'type T { value ^|x }', 'b.link': 'o.^x @x func f { let x x }' }],
    'by name, but not under the alias of a missing external import': [
      'hints',
      { 'a.link': 'value ^|x', 'b.link': 'import "std.link" as s external import "gone.link" as g s.x g.^x' },
    ],
    'of nothing for an unknown name': ['imports', { 'a.link': '|x x' }],
  })) {
    it(`are found ${title}`, async () => {
      const { references, expected, ask, places, uri } = await serve(variant, files);
      expect(await references()).to.eql(expected);
      const name = Object.keys(files).find((each) => files[each].includes('|'));
      const highlights = (await ask('documentHighlight')).map((each) => ({ ...each, uri: uri(name) }));
      expect(places(highlights)).to.eql(expected.filter((place) => place.startsWith(name)));
    });
  }

  it('count unsaved text, also in a new file', async () => {
    const { client, uri, references, definition } = await serveAlone('imports', {
      'a.link': 'import "b.link" import "new.link" |T',
      'b.link': 'type T',
      'c.link': 'import "b.link" T',
    });
    client.open(uri('b.link'), '\ntype T');
    client.open(uri('c.link'), '');
    client.open(uri('new.link'), 'import "b.link"\nT value T');
    expect(await definition()).to.eql(['b.link:2:6', 'new.link:2:9']);
    expect(await references({ context: { includeDeclaration: false } })).to.eql(['a.link:1:35', 'new.link:2:1']);
    for (const name of ['b.link', 'c.link', 'new.link']) client.close(uri(name));
    expect(await references()).to.eql(['a.link:1:35', 'b.link:1:6', 'c.link:1:17']);
  });

  it('lead from an import that has moved in a text which no longer parses', async () => {
    const { client, uri, places } = await serveAlone('imports', { 'b.link': '' });
    const definitionAt = async (line) =>
      places(await client.ask('definition', uri('a.link'), { position: at(line, 9) }));
    client.open(uri('a.link'), 'import "b.link"');
    expect(await definitionAt(0)).to.eql(['b.link:1:1']);
    client.change(uri('a.link'), 2, { range: range(0, 0, 0, 0), text: '# A long comment\nSTOP\n' });
    expect(await definitionAt(2)).to.eql(['b.link:1:1']);
  });

  it('follow a change in an imported file for which no event comes', async () => {
    const { root, definition } = await serveAlone('imports', { 'a.link': 'import "b.link" |T', 'b.link': 'type T' });
    linkSync(join(root, 'b.link'), join(root, '../hard'));
    expect(await definition()).to.eql(['b.link:1:6']);
    writeFileSync(join(root, '../hard'), '\ntype T');
    expect(await definition()).to.eql(['b.link:2:6']);
  });

  it('forget what a file declared before it changed on disk', async () => {
    const files = { 'a.link': 'p.|T q.U', 'b.link': 'package p type T', 'c.link': 'package q type U' };
    const { root, definition, pulled } = await serveAlone('project', files);
    expect([await definition(), await pulled('a.link')]).to.eql([['b.link:1:16'], []]);
    write(root, { 'b.link': 'package p\ntype T', 'c.link': 'type Changed' });
    await eventually(async () => {
      expect([await definition(), await pulled('a.link')]).to.eql([['b.link:2:6'], ["unknown-name: Unknown name 'q'"]]);
    });
  });

  it('are all found although the search evicts the file that declares a hint', async () => {
    const ballast = `o.x ${'value v '.repeat(30_000)}`;
    const files = { 'a.link': 'o.^|x', 'm1.link': ballast, 'm2.link': ballast, 'z.link': 'type T { value ^x ^x }' };
    const { references, expected } = await serve('hints', files);
    expect(await references()).to.have.members([...expected, 'm1.link:1:3', 'm2.link:1:3']);
  });

  it('reach the workspace from an untitled document, and the other way', async () => {
    for (const variant of ['imports', 'project']) {
      const { client, ask, uri } = await serve(variant, { 'a.link': 'type |T' });
      client.open('untitled:one', 'import "a.link"\nT');
      const [target] = await client.ask('definition', 'untitled:one', { position: at(1, 0) });
      expect(target.uri).to.equal(uri('a.link'));
      expect((await ask('rename', { newName: 'U' })).changes).to.have.keys(uri('a.link'), 'untitled:one');
      client.close('untitled:one');
    }
  });

  describe('rename', () => {
    it('edits only the matching part of each name', async () => {
      const { ask, rename } = await serve('imports', {
        'a.link': 'package p type A { type B { value c } B } type B B',
        'b.link': 'import "a.link" p.A.|B.c p.B',
      });
      expect(await ask('prepareRename')).to.eql({ range: range(0, 20, 0, 21), placeholder: 'B' });
      expect(await rename('New')).to.eql({
        'a.link': 'package p type A { type New { value c } New } type B B',
        'b.link': 'import "a.link" p.A.New.c p.B',
      });
    });

    it('edits a local, and may hide a name that is not used there', async () => {
      const { rename } = await serve('imports', { 'a.link': 'value y func f { let |x x } y' });
      expect(await rename('y')).to.eql({ 'a.link': 'value y func f { let y y } y' });
    });

    it('edits all declarations that a reference means', async () => {
      const { rename } = await serve('project', { 'a.link': 'type T {} |T', 'b.link': 'type T {}' });
      expect(await rename('U')).to.eql({ 'a.link': 'type U {} U', 'b.link': 'type U {}' });
    });

    for (const [title, [files, reason]] of Object.entries({
      'a name in the same scope': [{ 'a.link': 'type T { value |x value ^y }' }, 'already declared'],
      'a name beside a transparent kind': [{ 'a.link': 'type |x enum E { value ^y }' }, 'already declared'],
      'a name in a file that is not imported': [{ 'a.link': 'type |x', 'b.link': 'type ^y' }, 'already declared'],
      'a use that another declaration would take': [{ 'a.link': 'type |x func f { let y ^x }' }, 'meaning'],
      'a later local of the same block': [{ 'a.link': 'func f { let |x let ^y }' }, 'already declared'],
      'taking the use of another declaration': [{ 'a.link': 'type y func f { let |x ^y }' }, 'meaning'],
      'giving an unknown name a meaning': [{ 'a.link': 'type |x', 'b.link': 'import "a.link" ^y' }, 'meaning'],
      'hiding a namespace': [
        { 'a.link': 'package p import "b.link" type |x {} y.^T', 'b.link': 'package y type T' },
        'meaning',
      ],
      'a file with errors': [{ 'a.link': 'type |x', 'b.link': 'import "a.link" ^! x' }, 'may hide'],
      'an incomplete file': [{ 'a.link': 'type |x', 'b.link': 'import "a.link" ^STOP x' }, 'may hide'],
      'a file on which the parser fails': [{ 'a.link': 'type |x', 'b.link': '^import "a.link" CRASH x' }, 'may hide'],
    })) {
      it(`refuses ${title}, and names the place`, async () => {
        const { rename, expected } = await serve('imports', files);
        expect((await rejection(rename('y'))).message)
          .to.contain(reason)
          .and.contain(expected[0]);
      });
    }

    it('refuses a keyword, what is no word, and what the parser reads differently', async () => {
      const { rename } = await serve('imports', { 'a.link': 'type |x x' });
      expect((await rejection(rename('extends'))).message).to.equal("'extends' is a keyword");
      for (const name of ['', 'a b', 'a.b', ' a', 'a\n', '-'])
        expect((await rejection(rename(name))).message).to.contain('is not a valid name');
      for (const name of ['STOP', 'CRASH']) expect((await rejection(rename(name))).message).to.contain('a.link:1:6');
    });

    it('refuses a kind that is not exact, and a namespace', async () => {
      const inexact = await serve('imports', { 'a.link': 'func |f' });
      for (const request of [() => inexact.ask('prepareRename'), () => inexact.rename('g')])
        expect((await rejection(request())).message).to.contain("this server cannot find every use of the func 'f'");
      const namespace = await serve('imports', { 'a.link': 'package p type T |p.T' });
      expect(await namespace.ask('prepareRename')).to.equal(null);
      expect((await rejection(namespace.rename('q'))).message).to.contain('no name');
    });

    it('refuses to edit a read-only file', async () => {
      const { root, rename } = await serve('imports', { 'a.link': 'type |x', 'b.link': 'import "a.link" x' });
      chmodSync(join(root, 'b.link'), 0o444);
      expect((await rejection(rename('y'))).message).to.contain('b.link is read-only');
    });

    it('gives the versions of open documents', async () => {
      const { client, uri, ask } = await serveAlone(
        'project',
        { 'a.link': 'type |x', 'b.link': '' },
        { capabilities: VSCODE },
      );
      client.open(uri('b.link'), 'x', 7);
      const { documentChanges } = await ask('rename', { newName: 'y' });
      expect(documentChanges.map(({ textDocument }) => textDocument)).to.eql([
        { uri: uri('a.link'), version: null },
        { uri: uri('b.link'), version: 7 },
      ]);
    });
  });

  describe('completion', () => {
    const OTHER = 'package p.q type Far { value inner enum E { value X } }';
    for (const [text, expected] of Object.entries({
      'value top func f { value member let near { let gone } | let late }': 'near member top f p type extends',
      'func f { let near |': 'near f p type extends',
      'func f { let near n|': 'near f p type extends',
      'value v type T func f { let l @|x }': 'T p type extends',
      'p.|': 'q',
      'p.q.F|': 'Far',
      'func f { p.q.Far.| }': 'inner E X',
      '@p.q.Far.|x': 'E',
      'p.|q.Far': 'q',
      'package r type T .|': 'r p',
      'let l { value m } l.|': 'm',
      'missing.|': '',
      'call().|': '',
      '# p.|': '',
    })) {
      it(`completes ${text}`, async () => {
        for (const variant of ['imports', 'project']) {
          const { ask } = await serve(variant, { 'a.link': `import "b.link" ${text}`, 'b.link': OTHER });
          expect((await ask('completion')).map(({ label }) => label)).to.have.members(expected.match(/\w+/g) ?? []);
        }
      });
    }

    it('goes on while the parser gives up', async () => {
      const { client, uri } = await serveAlone('imports', { 'b.link': OTHER });
      client.open(uri('a.link'), 'import "b.link"\n\n');
      client.change(uri('a.link'), 2, { range: range(1, 0, 1, 0), text: 'STOP p.q.' });
      const items = await client.ask('completion', uri('a.link'), { position: at(1, 9) });
      expect(items.map(({ label }) => label)).to.eql(['Far']);
    });
  });

  it('give a type hierarchy, also in a cycle', async () => {
    const { client, ask } = await serve('imports', {
      'a.link': 'import "b.link" type |A { extends p.B extends Missing type Inner { extends C } } type C { A }',
      'b.link': 'package p import "a.link" type B { extends A } type D { extends A.Inner }',
    });
    const [item] = await ask('prepareTypeHierarchy');
    const [above] = await client.request('typeHierarchy/supertypes', { item });
    expect(above).to.include({ name: 'B', detail: 'p.B' });
    expect(await client.request('typeHierarchy/supertypes', { item })).to.eql([above]);
    expect(await client.request('typeHierarchy/subtypes', { item, workDoneToken: 'types' })).to.eql([above]);
    expect(client.all('$/progress').at(-1)).to.eql({ token: 'types', value: { kind: 'end' } });
    expect(await client.request('typeHierarchy/supertypes', { item: above })).to.eql([item]);
  });

  it('give a type hierarchy only for a type, or for what extends or is extended', async () => {
    const itemsAt = async (text) =>
      names((await (await serve('imports', { 'a.link': text })).ask('prepareTypeHierarchy')) ?? [{ name: 'none' }]);
    for (const text of ['type T { value |x }', 'func |f {}', 'package p type T |p.T', 'let |x'])
      expect(await itemsAt(text), text).to.eql(['none']);
    const extended = await serve('anySupertype', { 'a.link': 'func |f {} type T { extends f }' });
    expect(names(await extended.ask('prepareTypeHierarchy'))).to.eql(['f']);
    expect(await itemsAt('enum |E {}')).to.eql(['E']);
    expect(await itemsAt('type T {} func |f { extends T }')).to.eql(['f']);
  });

  it('report progress, let other requests pass, and can be cancelled', async () => {
    const users = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`u${index}.link`, 'T '.repeat(20)]));
    const params = { capabilities: { window: { workDoneProgress: true } } };
    const { client, ask, uri } = await serveAlone('project', { 'a.link': 'type |T', ...users }, params, {
      FOO_LANGUAGE_SERVER_LOW_THRESHOLDS: '1',
    });
    const kindsOf = (token) =>
      client.all('$/progress').flatMap((each) => (each.token === token ? each.value.kind : []));
    const search = (workDoneToken) => ask('references', { context: { includeDeclaration: false }, workDoneToken });

    const whole = search('whole');
    const outline = client.ask('documentSymbol', uri('a.link'));
    expect(await Promise.race([whole, outline])).to.have.length(1);
    expect(await whole).to.have.length(6000);
    expect([...new Set(kindsOf('whole'))]).to.eql(['begin', 'report', 'end']);

    const cancelled = search('cancelled');
    await client.ask('documentSymbol', uri('a.link'));
    client.notify('$/cancelRequest', { id: cancelled.id });
    expect((await rejection(cancelled)).code).to.equal(-32800);
    await eventually(() => expect(kindsOf('cancelled').at(-1)).to.equal('end'));

    client.answers['window/workDoneProgress/create'] = ({ token }) => {
      void outline.then(() => client.notify('window/workDoneProgress/cancel', { token }));
      return null;
    };
    expect((await rejection(search(undefined))).code).to.equal(-32800);
  });
});
