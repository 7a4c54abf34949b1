import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { rejection } from '../support/checks.js';
import { lowerThresholds } from '../support/hooks.js';
import { at, edited, range, serve } from '../support/server.js';

const CONTENT_MODIFIED = -32801;
const VERSIONED = {
  workspace: { applyEdit: true, workspaceEdit: { documentChanges: true, resourceOperations: ['create'] } },
  textDocument: { codeAction: { codeActionLiteralSupport: {} } },
};
const UNVERSIONED = { workspace: { applyEdit: true } };
/** With low thresholds, a request waits for hundreds of turns while this is parsed. */
const STORED = Array.from({ length: 500 }, (_, index) => `var v${index};\n`).join('');
const UNSAVED = `var unsaved;\n${STORED}`;

async function start(capabilities) {
  lowerThresholds();
  const { client, root, uri } = await serve({ 'a.foo': STORED }, { capabilities });
  symlinkSync(root, join(root, '../link'));
  // A search without hits waits for the index, and leaves no file parsed.
  await client.search('nothing');
  const rename = (target) => client.ask('rename', target, { position: at(0, 4), newName: 'renamed' });
  /** Sends the request of `ask`, and the messages of `then` right behind it. */
  const overtaken = (ask, then) => client.atOnce(() => [ask(), then()][0]);
  return { client, a: uri('a.foo'), linked: uri('../link/a.foo'), rename, overtaken };
}

const targets = ({ documentChanges }) => documentChanges.map(({ textDocument }) => textDocument);

describe('an edit for a document that', () => {
  const SEQUELS = {
    'is closed': (client, uri) => client.close(uri),
    'is changed': (client, uri) => client.change(uri, 8, { text: STORED }),
    'is opened again': (client, uri) => client.open(uri, STORED, 1),
  };
  for (const [title, sequel] of Object.entries(SEQUELS)) {
    it(`${title} while the request waits carries the URI and version that it was made for`, async () => {
      const { client, a, linked, rename, overtaken } = await start(VERSIONED);
      const sort = async (uri) => {
        const context = { only: ['source.sortDeclarations'] };
        return (await client.ask('codeAction', uri, { range: range(0, 0, 0, 0), context }))[0].edit;
      };
      for (const uri of [a, linked, 'untitled:U1', `${a.replace('file', 'git')}?HEAD`]) {
        for (const [ask, firstLines] of [
          [rename, 'var renamed;\nvar v0;\nvar v1;\nvar v2;'],
          [sort, 'var unsaved;\nvar v0;\nvar v1;\n'],
        ]) {
          const request = () => (client.open(uri, UNSAVED, 7), ask(uri));
          const edit = await overtaken(request, () => sequel(client, uri));
          expect(targets(edit)).to.eql([{ uri, version: 7 }]);
          expect(edited(UNSAVED, edit.documentChanges[0].edits).startsWith(firstLines)).to.equal(true);
        }
      }
    });

    it(`${title} while the request waits is refused to a client that takes no versions`, async () => {
      const { client, a, rename, overtaken } = await start(UNVERSIONED);
      const request = () => (client.open(a, UNSAVED, 7), rename(a));
      expect((await rejection(overtaken(request, () => sequel(client, a)))).code).to.equal(CONTENT_MODIFIED);
      client.open(a, UNSAVED);
      client.change(a, 2, { text: STORED });
      expect((await rename(a)).changes).to.have.keys(a);
    });
  }

  it('is opened while the request waits is refused, unless it has the stored text', async () => {
    for (const name of ['a', 'linked']) {
      for (const text of [UNSAVED, STORED]) {
        const { client, rename, overtaken, ...uris } = await start(VERSIONED);
        const reply = overtaken(
          () => rename(uris.a),
          () => client.open(uris[name], text, 3),
        );
        if (text === STORED) expect(targets(await reply)).to.eql([{ uri: uris[name], version: 3 }]);
        else expect((await rejection(reply)).code).to.equal(CONTENT_MODIFIED);
      }
    }
  });

  it('is open under another URI names that one, or else fits the stored text', async () => {
    const { client, a, linked, rename, overtaken } = await start(VERSIONED);
    const request = () => (client.open(a, UNSAVED, 7), rename(linked));
    expect(targets(await overtaken(request, () => client.close(a)))).to.eql([{ uri: a, version: 7 }]);
    client.open(a, 'var     unsaved;');
    expect(await client.ask('formatting', linked)).to.eql([]);
    expect(await client.ask('rangeFormatting', linked, { range: range(0, 0, 1, 0) })).to.eql([]);
  });

  it('is closed and has a guessed encoding is refused behind its non-ASCII text', async () => {
    const { client, uri } = await serve(
      { 'a.foo': Buffer.from('/* \x92\x98 */ var   x', 'latin1') },
      { capabilities: VERSIONED },
    );
    for (const [feature, params] of Object.entries({
      rename: { position: at(0, 15), newName: 'y' },
      codeAction: { range: range(0, 0, 0, 0), context: {} },
    }))
      expect((await rejection(client.ask(feature, uri('a.foo'), params))).message).to.contain('encoding is not known');
    const other = await serve({ 'a.foo': Buffer.from('/* \x92\x98 */ var   x;', 'latin1') });
    expect((await rejection(other.client.ask('formatting', other.uri('a.foo')))).message).to.contain(
      'encoding is not known',
    );
  });

  it('has changed since a command offered it is not applied', async () => {
    const { client, a } = await start(UNVERSIONED);
    client.open(a, 'var b');
    const [command] = await client.ask('codeAction', a, { range: range(0, 0, 0, 0), context: {} });
    client.change(a, 2, { text: 'var longer' });
    expect((await rejection(client.request('workspace/executeCommand', command))).code).to.equal(CONTENT_MODIFIED);
    expect(client.all('workspace/applyEdit')).to.eql([]);
  });
});
