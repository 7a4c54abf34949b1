import { once } from 'node:events';
import { expect } from 'chai';
import { eventually, names, rejection } from '../support/checks.js';
import { BIN, Client, frame, uriOf } from '../support/client.js';
import { folder } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';
import { cli, range } from '../support/server.js';

const MIB = 2 ** 20;
const LIMIT = 128 * MIB;
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const refusals = (client) => client.received.filter(({ error }) => error).map(({ id, error }) => [id, error.message]);
const texts = (client, method) => client.all(method).map(({ message }) => message);

async function serveUnderCap(files = {}) {
  const root = folder({ 'a.foo': 'var stored;', ...files });
  const client = new Client([process.execPath, '--max-old-space-size=1024', BIN, '--stdio']);
  afterTest(() => client.kill());
  return { client: await client.initialize(root), uri: uriOf(`${root}/a.foo`) };
}

/** Sends a message of exactly `length` bytes, by repeating `filler` in the place of its `…`. */
async function sendPadded({ process: { stdin } }, message, length, filler = 'x') {
  const [head, tail] = JSON.stringify({ jsonrpc: '2.0', ...message }).split('…');
  const room = length - Buffer.byteLength(head + tail);
  const chunk = Buffer.from(filler.repeat(MIB));
  stdin.write(`Content-Length: ${length}\r\n\r\n${head}${' '.repeat(room % filler.length)}`);
  for (let left = room - (room % filler.length); left > 0; left -= chunk.length)
    if (!stdin.write(chunk.subarray(0, left))) await once(stdin, 'drain');
  stdin.write(tail);
}

const didOpen = (uri, text) => ({
  method: 'textDocument/didOpen',
  params: { textDocument: { uri, version: 1, text } },
});

describe('under a heap of 1 GiB, the server', () => {
  it('opens a document of 16 MiB in which every character is escaped', async () => {
    const { client, uri } = await serveUnderCap();
    client.open(uri, `var a;/*${'\x01'.repeat(16 * MIB - 10)}*/`);
    expect(names(await client.search())).to.eql(['a']);
  });

  for (const filler of ['x', '\\n']) {
    it(`takes a message at the limit on size, full of ${filler}`, async () => {
      const { client, uri } = await serveUnderCap();
      // One character beyond Latin-1 doubles the memory that a string takes.
      await sendPadded(client, didOpen(uri, '€…'), LIMIT, filler);
      expect([await client.ask('documentSymbol', uri), refusals(client)]).to.eql([[], []]);
      await eventually(() => expect(JSON.stringify(client.received)).to.contain('file-too-large'));
    });
  }

  it('refuses an absurd length before any of its body, and finds the next message', async () => {
    const { client } = await serveUnderCap();
    const reason = 'A message of 99999999999 bytes is larger than the limit of 128 MiB';
    client.process.stdin.write('Content-Length: 99999999999\r\n\r\n');
    await eventually(() => expect(refusals(client)).to.eql([[null, reason]]));
    expect(names(await client.search())).to.eql(['stored']);
    expect(texts(client, 'window/logMessage')).to.include(reason);
  });

  it('skips a request of 520 MiB without keeping it, and answers it', async () => {
    const { client } = await serveUnderCap();
    await sendPadded(client, { method: 'workspace/symbol', params: { query: '…' }, id: 'big' }, 520 * MIB);
    expect(names(await client.search())).to.eql(['stored']);
    expect(refusals(client).map(([id]) => id)).to.eql([null, 'big']);
    if (process.platform === 'linux') expect(client.memory()).to.be.below(400);
  });

  it('answers nothing about a document whose change it has refused, until it has the whole text', async () => {
    const { client, uri } = await serveUnderCap();
    client.open(uri, 'var   before;');
    client.open('untitled:other', 'var other;');
    const contentChanges = [{ range: range(0, 0, 0, 0), text: '…' }];
    const params = { contentChanges, textDocument: { uri, version: 2 } };
    await sendPadded(client, { params, method: 'textDocument/didChange' }, LIMIT + 1);
    client.change(uri, 3, { range: range(0, 0, 0, 0), text: 'var part;' });
    const error = await rejection(client.ask('formatting', uri));
    expect([error.code, names(await client.search())]).to.eql([-32801, ['other']]);
    expect(texts(client, 'window/showMessage')).to.eql([error.message]);
    client.change(uri, 4, { text: 'var whole;' });
    expect(names(await client.ask('documentSymbol', uri))).to.eql(['whole']);
  });

  it('does not let the file stand in for a document whose opening it could not read', async () => {
    const { client, uri } = await serveUnderCap();
    client.process.stdin.write(frame(JSON.stringify(didOpen(uri, 'var typed;')).slice(0, -1)));
    expect([(await rejection(client.ask('documentSymbol', uri))).code, await client.search()]).to.eql([-32801, []]);
    client.close(uri);
    expect(names(await client.ask('documentSymbol', uri))).to.eql(['stored']);
  });

  it('takes JSON up to the limits on depth and values, and refuses more', async () => {
    const { client } = await serveUnderCap();
    const objects = (count) => `[${Array.from({ length: count }, (_, index) => `{"k${index}":0}`).join()}]`;
    const send = (id, method, extra) =>
      client.process.stdin.write(
        frame(`{"id":"${id}","method":"${method}","params":{"title":"","query":"","x":${extra}}}`),
      );
    send('deep', 'codeAction/resolve', nested(498));
    send('deeper', 'codeAction/resolve', nested(1_000_000));
    send('many', 'workspace/symbol', objects(999_990));
    send('more', 'workspace/symbol', `[${'{},'.repeat(40_000_000)}0]`);
    await client.search();
    await eventually(() => expect(client.received.filter(({ result }) => result)).to.have.length(2));
    expect(refusals(client)).to.eql([
      ['deeper', 'A message is nested deeper than the limit of 500 levels'],
      ['more', 'A message has more than the limit of 2000000 values'],
    ]);
  });

  it('names a foo.json that is nested too deep, as the commands do', async () => {
    const files = { 'foo.json': `{ "exclude": ${nested(100_000)} }` };
    const reason = 'foo.json: the JSON is nested deeper than the limit of 500 levels';
    const { client } = await serveUnderCap(files);
    expect(names(await client.search())).to.eql(['stored']);
    expect(texts(client, 'window/showMessage').join()).to.contain(reason);
    const { status, stderr } = cli(['check', folder(files)]);
    expect([status, stderr.trim().endsWith(reason)], stderr).to.eql([2, true]);
  });
});
