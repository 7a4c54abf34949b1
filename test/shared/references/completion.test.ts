import { join } from 'node:path';
import { expect } from 'chai';
import { PROTOBUF_SERVER } from '../../language/protobuf-judge.js';
import { Client } from '../../support/client.js';
import { folder } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { at, range } from '../../support/server.js';
import { serve as serveAlone, sharedServers, unmark, view } from './run-link.js';

const labelsOf = (list) => (list.items ?? list).map(({ label }) => label);
const words = (text) => text.match(/\S+/g) ?? [];

describe('completion through types', () => {
  const serve = sharedServers();
  const TYPES = 'type A { value a type I {} } type B { extends A value b:A value c }';

  for (const [text, expected] of Object.entries({
    'value v:B v.|': 'a I b c',
    'value v:B v.b>|': 'a I',
    'type C { extends B | }': 'a I b c A B C type extends',
    'value v:B value w @|': 'A B v type extends',
    'value v:B @v.|': 'I b',
    'value v:B v>@|': 'I',
    'value v:B v.|b.a': 'b',
    'value v:Missing v.|': '',
    'type |': 'type extends',
  })) {
    it(`completes ${text}`, async () => {
      const { ask } = await serve('typed', { 'a.link': `${TYPES} ${text}` });
      expect(labelsOf(await ask('completion'))).to.have.members(words(expected));
    });
  }

  for (const [text, expected] of Object.entries({ 'v.|': 'a f', 'v.a|': 'a f', 'v.|()': 'f', 'v.f|()': 'f' })) {
    it(`completes ${text} where the parser tells a call by its brackets`, async () => {
      const { ask } = await serve('calls', { 'a.link': `type A { value a func f {} type I {} } value v:A ${text}` });
      expect(labelsOf(await ask('completion'))).to.have.members(words(expected));
    });
  }

  it('offers what leads to a member in a language without imports', async () => {
    const { ask } = await serve('project', { 'a.link': '@|', 'b.link': 'func f { type T {} } func g { value v }' });
    expect(labelsOf(await ask('completion'))).to.eql(['f', 'type', 'extends']);
  });

  for (const [variant, reason] of [
    ['hints', 'the parser knows only some references'],
    ['late', 'the placeholder causes an error on another line'],
  ]) {
    it(`offers all names where no reference is reported, if ${reason}`, async () => {
      const { ask } = await serve(variant, { 'a.link': 'type A {} type |\n\n' });
      expect(labelsOf(await ask('completion'))).to.include('A');
    });
  }

  it('takes the reference from a parser that gives up, and the declarations from the last complete text', async () => {
    const { client, uri, ask } = await serveAlone('partial', { 'a.link': 'type A { value a type B {} }|' });
    client.open(uri('a.link'), 'type A { value a type B {} }\nSTOP @A.');
    expect(labelsOf(await ask('completion', { position: at(1, 8) }))).to.eql(['B']);
  });

  it('tries a capital letter if the parser takes no other', async () => {
    const { ask } = await serve('capitals', { 'a.link': 'type A {} value v @|' });
    expect(labelsOf(await ask('completion'))).to.eql(['A', 'type', 'extends']);
  });

  it('filters before it cuts the list', async () => {
    const functions = Array.from({ length: 600 }, (_, index) => `func s${index} {}\n`).join('');
    const complete = async (text) =>
      (await serve('imports', { 'a.link': `${functions}type Shape {} ${text}` })).ask('completion');
    expect(labelsOf(await complete('type T { extends S| }'))).to.eql(['Shape', 'type', 'extends']);
    expect(labelsOf(await complete('@|'))).to.eql(['Shape', 'type', 'extends']);
    expect(await complete('Shape.none @.xyz|')).to.eql({ isIncomplete: true, items: [] });
    const all = await complete('s|');
    expect([all.isIncomplete, all.items.length]).to.eql([true, 502]);
  });

  it('offers nothing after a dot that follows no name', async () => {
    const { ask } = await serve('dotless', { 'a.link': 'type A {} ...|' });
    expect(await ask('completion')).to.eql([]);
  });
});

describe('completion in Protobuf', () => {
  const SHOP = `syntax = "proto3"; package shop.v1;
    message Book { message Stock {} enum State { NEW = 0; } string title = 1; }
    enum Format { PAPER = 0; }\n`;
  const FILES = {
    'lib/net/ip.proto': '',
    'lib/net/port.proto': '',
    'lib/other.proto': '',
    'shop/v1/old.proto': '',
    'docs/a.md': '',
  };

  async function complete(text, files = {}) {
    const plain = unmark({ 'shop/a.proto': text, ...files });
    const root = folder(plain.files);
    const client = new Client([...PROTOBUF_SERVER, '--stdio'], { PATH: join(root, 'none') });
    afterTest(() => client.stop());
    return view(await client.initialize(root), root, plain).ask('completion');
  }

  for (const [text, expected] of Object.entries({
    'message A { Book.| b = 1; }': 'Stock State',
    'message A {\n Book.|\n}': 'Stock State',
    'message A { shop.v1.| }': 'Book Format A',
    'shop.v1.|': 'Book Format PAPER',
    'message A { .| }': 'shop',
    'option a = "Bo|";': '',
    'option a = "see Book.|";': '',
    'option a = "|\n': '',
  })) {
    it(`completes ${JSON.stringify(text)}`, async () => {
      expect(labelsOf(await complete(SHOP + text))).to.have.members(words(expected));
    });
  }

  it('offers an rpc messages and what leads to one, and editors sort those before the keywords', async () => {
    const items = await complete(`${SHOP}service Shop {\n rpc Get(|\n}`);
    const sorted = labelsOf(items.toSorted((a, b) => (a.sortText < b.sortText ? -1 : 1)));
    expect(sorted.slice(0, 4)).to.eql(['Book', 'shop', 'v1', 'bool']);
  });

  for (const [text, expected, config] of [
    ['import "|";', 'lib/ shop/ v1/'],
    ['import "lib/|";', 'net/ other.proto'],
    ['import "lib/net/i|', 'ip.proto port.proto'],
    ['import "lib/net/ip.|";', 'ip.proto port.proto'],
    ['import "./|";', 'v1/'],
    ['import "../../../../../../usr/include/google/protobuf/|";', ''],
    ['import "net/ip.proto"; import "|";', 'lib/ net/ other.proto shop/ v1/'],
    ['import "|";', 'net/ other.proto shop/ v1/', { libraries: ['lib'] }],
    ['import "|";', 'shop/ v1/', { exclude: ['lib'] }],
  ]) {
    it(`completes ${text}${config ? ` with ${JSON.stringify(config)}` : ''}`, async () => {
      const labels = labelsOf(await complete(text, { ...FILES, 'proto.json': config ?? {} }));
      expect(labels).to.eql(words(expected));
    });
  }

  it('replaces only the last part of a path', async () => {
    const [{ textEdit }] = await complete('import "lib/net/ip.p|";', FILES);
    expect(textEdit).to.eql({ range: range(0, 16, 0, 20), newText: 'ip.proto' });
  });
});
