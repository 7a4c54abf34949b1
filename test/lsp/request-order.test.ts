import { join } from 'node:path';
import { expect } from 'chai';
import { Client, frame, uriOf } from '../support/client.js';
import { eventually } from '../support/checks.js';
import { folder } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';

const FOLDERS = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`d${index}/a.foo`, 'var a;']));

const open = (uri, text) => ({
  method: 'textDocument/didOpen',
  params: { textDocument: { uri, languageId: 'foo', version: 1, text } },
});
const change = (uri, text) => ({
  method: 'textDocument/didChange',
  params: { textDocument: { uri, version: 2 }, contentChanges: [{ text }] },
});
const ask = (feature, uri, params = {}) => ({
  id: 'asked',
  method: `textDocument/${feature}`,
  params: { textDocument: { uri }, ...params },
});

/** Sends the messages in one write, behind enough file events to make a pull wait, and returns the one answer. */
async function answerTo(text, messagesFor) {
  const root = folder({ ...FOLDERS, 'a.foo': text });
  const client = new Client();
  afterTest(() => client.kill());
  await client.initialize(root, { capabilities: {} });
  await client.search('none');
  const changes = Object.keys(FOLDERS).map((name) => ({ uri: uriOf(join(root, name)), type: 2 }));
  const events = { method: 'workspace/didChangeWatchedFiles', params: { changes } };
  client.process.stdin.write([events, ...messagesFor(uriOf(join(root, 'a.foo')))].map(frame).join(''));
  const reply = () => client.received.find(({ id }) => id === 'asked');
  await eventually(() => expect(reply()).to.have.property('result'));
  return reply().result;
}

describe('a request that has to wait', () => {
  it('pulls the diagnostics from before a later change', async () => {
    const { items } = await answerTo('', (uri) => [open(uri, 'var q'), ask('diagnostic', uri), change(uri, 'var q;')]);
    expect(items.map(({ code }) => code)).to.eql(['missing-token']);
  });

  it('pulls the diagnostics of the stored text if the file is opened later', async () => {
    const { items } = await answerTo('var q', (uri) => [ask('diagnostic', uri), open(uri, 'var q;')]);
    expect(items.map(({ code }) => code)).to.eql(['missing-token']);
  });

  it('reads a large document as it was before a later change', async () => {
    const large = Array.from({ length: 150_000 }, (_, index) => `var v${index};\n`).join('');
    const hover = (uri) => ask('hover', uri, { position: { line: 0, character: 5 } });
    const { contents } = await answerTo('', (uri) => [open(uri, large), hover(uri), change(uri, 'var later;')]);
    expect(contents.value).to.equal('var v0');
  });

  it('reads a large document, and not its file, if it is closed later', async () => {
    const large = Array.from({ length: 150_000 }, (_, index) => `var v${index};\n`).join('');
    const hover = (uri) => ask('hover', uri, { position: { line: 0, character: 5 } });
    const close = (uri) => ({ method: 'textDocument/didClose', params: { textDocument: { uri } } });
    const { contents } = await answerTo('var stored;', (uri) => [open(uri, large), hover(uri), close(uri)]);
    expect(contents.value).to.equal('var v0');
  });

  it('reads the stored text of a large file that is opened later', async () => {
    const large = Array.from({ length: 150_000 }, (_, index) => `var v${index};\n`).join('');
    const position = { line: 0, character: 5 };
    const { contents } = await answerTo(large, (uri) => [ask('hover', uri, { position }), open(uri, 'var later;')]);
    expect(contents.value).to.equal('var v0');
  });
});
