import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { names, rejection } from '../support/checks.js';
import { frame } from '../support/client.js';
import { at, range, serve } from '../support/server.js';

const [DID_OPEN, DID_CHANGE] = ['textDocument/didOpen', 'textDocument/didChange'];
const INSERTION = { range: range(0, 0, 0, 0), text: 'var part;' };

async function start() {
  const files = { 'a.foo': 'var stored;', 'b.foo': 'var b;' };
  const { client, root, uri } = await serve(files, { capabilities: { workspace: { applyEdit: true } } });
  /** The names in a document, or the code of the error. */
  const outline = (target) => client.ask('documentSymbol', target).then(names, ({ code }) => code);
  return { client, root, uri, a: uri('a.foo'), outline };
}

describe('the server answers nothing about a document, until it has the whole text, after', () => {
  const change = (uri, contentChanges, version = 2) => ({
    method: DID_CHANGE,
    params: { textDocument: { uri, version }, contentChanges },
  });
  const MESSAGES = {
    'a negative position': (uri) => change(uri, [{ range: range(-1, 0, 0, 0), text: '' }]),
    'a change without a text': (uri) => change(uri, [{}]),
    'changes that are no list': (uri) => change(uri, { text: '' }),
    'a version that is no number': (uri) => change(uri, [{ text: 'var x;' }], '2'),
    'an invalid change to another spelling of its URI': (uri) => change(uri.replace('a.foo', '%61.foo'), null),
    'a change with an id': (uri) => ({ id: 'x', ...change(uri, [INSERTION]) }),
    'a change with an invalid id': (uri) => ({ id: {}, ...change(uri, [INSERTION]) }),
    'a change that is no JSON': (uri) => JSON.stringify(change(uri, [INSERTION])).slice(0, -1),
    'an opening without a text': (uri) => ({ method: DID_OPEN, params: { textDocument: { uri, version: 2 } } }),
  };
  for (const [title, message] of Object.entries(MESSAGES)) {
    it(title, async () => {
      const { client, a, outline } = await start();
      const respelled = a.replace('a.foo', 'a.f%6Fo');
      for (const isOpen of [true, false]) {
        if (isOpen) client.open(a, 'var before;');
        client.process.stdin.write(frame(message(a)));
        client.change(respelled, 3, INSERTION);
        client.change(a, 4, { text: 4 });
        expect([await outline(a), await outline(respelled), names(await client.search())]).to.eql([
          -32801,
          -32801,
          ['b'],
        ]);
        client.change(respelled, 5, { text: 'var whole;' }, INSERTION);
        expect(await outline(a)).to.eql(['part', 'whole']);
        client.close(a);
        expect(await outline(a)).to.eql(['stored']);
      }
      const shown = client.all('window/showMessage').map((params) => params.message.slice(0, 33));
      expect(shown).to.eql(Array(2).fill('The server does not have the text'));
    });
  }
});

describe('a refused text', () => {
  it('takes no declaration, by whatever URI, and is not offered as a destination', async () => {
    const { client, root, uri, a } = await start();
    symlinkSync(root, join(root, '../link'));
    client.open(a, 'var before;');
    client.change(a, 2, {});
    const source = { uri: uri('b.foo'), position: at(0, 4) };
    for (const destination of [a, uri('../link/a.foo')]) {
      const params = { command: 'foo.moveDeclaration', arguments: [source, destination] };
      expect((await rejection(client.request('workspace/executeCommand', params))).code).to.equal(-32801);
    }
    expect(await client.request('foo/destinations', source)).to.eql([]);
    expect(await client.ask('codeAction', source.uri, { range: range(0, 4, 0, 4), context: {} })).to.eql([]);
  });

  it('without a URI counts for a document whose next change shows that a message is missing', async () => {
    const { client, uri, a, outline } = await start();
    const uris = [a, 'untitled:intact', uri('b.foo')];
    for (const each of uris.slice(0, 2)) client.open(each, 'var before;');
    client.notify(DID_CHANGE, { textDocument: { version: 2 }, contentChanges: [INSERTION] });
    expect([await outline(uris[1]), client.all('window/showMessage').length]).to.eql([['before'], 1]);
    for (const each of uris) client.change(each, each === a ? 3 : 2, INSERTION);
    expect(await Promise.all(uris.map(outline))).to.eql([-32801, ['part', 'before'], -32801]);
  });
});
