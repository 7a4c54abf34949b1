import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { eventually, names, rejection } from '../support/checks.js';
import { BIN, frame, unframe, uriOf } from '../support/client.js';
import { folder } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';
import { at, cli, launch, serve } from '../support/server.js';

const initialize = (root, params = {}) => ({
  id: 0,
  method: 'initialize',
  params: { processId: null, rootUri: root && uriOf(root), capabilities: {}, ...params },
});
const search = (id) => ({ id, method: 'workspace/symbol', params: { query: '' } });
const SHUTDOWN = { id: 'end', method: 'shutdown', params: null };
const EXIT = { method: 'exit', params: null };

function piped(input, args = ['--stdio']) {
  const { status, stdout } = cli(args, { input: Buffer.from(input), encoding: 'buffer' });
  const { messages, rest } = unframe(stdout);
  expect(rest).to.have.length(0);
  return { status, messages, replies: messages.filter(({ method }) => !method) };
}

const conversation = (...messages) => messages.map(frame).join('');

describe('a conversation that is piped in whole', () => {
  const ENDINGS = [
    [[SHUTDOWN, EXIT], 0],
    [[SHUTDOWN], 0],
    [[EXIT], 1],
    [[], 1],
  ];
  for (const [ending, expected] of ENDINGS) {
    it(`gets every reply and exits with ${expected} after [${ending.map(({ method }) => method)}]`, () => {
      const root = folder({ 'a.foo': 'var a;' });
      const { status, replies } = piped(
        conversation(initialize(root), { method: 'initialized', params: {} }, search(1), ...ending),
        [],
      );
      expect([status, replies.map(({ id }) => id), names(replies[1].result)]).to.eql([
        expected,
        [0, 1, 'end'].slice(0, 3 - expected),
        ['a'],
      ]);
    });
  }

  it('gets the diagnostics of its last change, and waits for no answer from the client', () => {
    const textDocument = { uri: 'untitled:1', version: 1 };
    const capabilities = {
      window: { workDoneProgress: true },
      workspace: { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } },
    };
    const { messages, replies } = piped(
      conversation(
        initialize(folder(), { capabilities }),
        { method: 'initialized', params: {} },
        search(1),
        { method: 'textDocument/didOpen', params: { textDocument: { ...textDocument, languageId: '', text: '' } } },
        { method: 'textDocument/didChange', params: { textDocument, contentChanges: [{ text: 'var' }] } },
      ),
    );
    expect(replies).to.have.length(2);
    expect(
      messages.findLast(({ method }) => method === 'textDocument/publishDiagnostics').params.diagnostics,
    ).to.have.length(1);
  });

  it('is answered for a document that it closes while a search still waits', () => {
    const textDocument = { uri: 'untitled:1', version: 1, text: 'var open;' };
    const [open, close] = ['didOpen', 'didClose'].map((name) => ({
      method: `textDocument/${name}`,
      params: { textDocument },
    }));
    const { replies } = piped(conversation(initialize(folder({ 'a/b/c.foo': '' })), open, search(1), close));
    expect(replies[1].result.map(({ location }) => location.uri)).to.eql(['untitled:1']);
  });

  it('reaches a slow reader complete', async () => {
    const root = folder({ 'a.foo': Array.from({ length: 20_000 }, (_, index) => `var v${index};`).join('\n') });
    const server = spawn(process.execPath, [BIN, '--stdio']);
    const closed = once(server, 'close');
    server.stdin.end(
      conversation(initialize(root, { initializationOptions: { symbolLimit: 0 } }), search(1), SHUTDOWN, EXIT),
    );
    const chunks = [];
    // The reader takes a little at each turn of its event loop.
    for await (const chunk of server.stdout)
      for (let at = 0; at < chunk.length; at += 64)
        chunks.push(await new Promise((resolve) => setImmediate(resolve, chunk.subarray(at, at + 64))));
    expect(unframe(Buffer.concat(chunks)).messages.find(({ id }) => id === 1).result).to.have.length(20_000);
    expect((await closed)[0]).to.equal(0);
  });

  it('goes on after each kind of bad message', () => {
    const bad = [
      frame('{ not json'),
      'Content-Type: x\r\n\r\n',
      frame('[]'),
      frame('null'),
      frame({ id: 7 }),
      frame({ id: {}, method: 'x' }),
      frame({ method: '$/cancelRequest' }),
      frame({ method: '$/cancelRequest', params: { id: null } }),
    ];
    const { replies } = piped(
      `${frame(initialize(null))}${bad.join('')}\n${conversation(search(1), search('1'))}Content-Length: 99\r\n\r\n{`,
    );
    const errors = replies.filter(({ error }) => error).map(({ id, error }) => `${id} ${error.code}`);
    expect(errors).to.eql([
      'null -32700',
      'null -32700',
      'null -32600',
      'null -32600',
      '7 -32600',
      'null -32600',
      'null -32600',
      'null -32700',
    ]);
    expect(replies.find(({ id }) => id === 1).result).to.eql([]);
  });
});

describe('the server', () => {
  it('refuses requests outside its life', async () => {
    const client = launch('--log-level', 'off');
    const code = async (...request) => (await rejection(client.request(...request))).code;
    client.open('untitled:early', 'var early;');
    expect([
      await code('workspace/symbol', { query: '' }),
      await code('shutdown'),
      await code('initialize', {}),
    ]).to.eql([-32002, -32002, -32602]);
    await client.initialize(null);
    expect([await code('initialize', { capabilities: {} }), await client.search()]).to.eql([-32600, []]);
    await client.request('shutdown');
    expect(await code('workspace/symbol', { query: '' })).to.equal(-32600);
  });

  it('names the method or parameter that is wrong', async () => {
    const { client } = await serve();
    expect((await rejection(client.request('foo/unknown', {}))).code).to.equal(-32601);
    expect((await rejection(client.request('workspace/symbol'))).message).to.equal(
      'workspace/symbol: params must be an object',
    );
    expect(
      await rejection(client.ask('selectionRange', 'untitled:1', { positions: [at(0, 0), at(-1, 0)] })),
    ).to.include({
      code: -32602,
      message: 'textDocument/selectionRange: params.positions[1].line must be a whole number from 0',
    });
  });

  it('finds nothing at a URI that is none, and no name where there is none', async () => {
    const { client } = await serve();
    client.open('no scheme', 'var a; ');
    expect([
      await client.ask('documentSymbol', 'file:////'),
      await client.ask('hover', ':', { position: at(0, 0) }),
    ]).to.eql([[], null]);
    for (const feature of ['hover', 'definition', 'prepareRename'])
      expect(await client.ask(feature, 'no scheme', { position: at(0, 7) })).to.equal(null);
  });

  it('logs notifications that make no sense, and goes on', async () => {
    const { client } = await serve();
    client.change('untitled:1', 2, { text: '' });
    client.close('untitled:1');
    client.notify('textDocument/didOpen', { textDocument: { uri: 'untitled:1', version: 1 } });
    client.open('untitled:1', 'var first;');
    client.open('untitled:1', 'var second;');
    expect(names(await client.search())).to.eql(['second']);
    client.close('untitled:1');
    expect(await client.search()).to.eql([]);
    expect(
      client
        .all('window/logMessage')
        .filter(({ type }) => type === 2)
        .map(({ message }) => message),
    ).to.eql([
      'Ignored a change to untitled:1, which is not open',
      'Ignored the closing of untitled:1, which is not open',
      'Ignored textDocument/didOpen: params.textDocument.text is missing',
      'untitled:1 was open already; its new text replaces the old',
    ]);
  });

  it('ends with a client process that it can see, and outlives one that it cannot', async () => {
    const UNSEEN = 2 ** 30;
    const survivor = await launch(`--clientProcessId=${UNSEEN}`).initialize(null, { processId: UNSEEN });
    // Three deaths, one after the other, take longer than the three seconds after which the library would give up.
    for (const way of ['flag', 'parameter', 'parameter']) {
      const editor = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
      const client = await (way === 'flag'
        ? launch('--clientProcessId', String(editor.pid)).initialize(null)
        : launch().initialize(null, { processId: editor.pid }));
      editor.stdin.end();
      expect(await client.exited).to.equal(1);
    }
    expect(await survivor.stop()).to.equal(0);
  });

  it('writes a log file at the chosen level', async () => {
    const path = join(folder(), 'log');
    await (await launch('--log-level', 'debug', '--log-file', path).initialize(null)).stop();
    expect(readFileSync(path, 'utf8')).to.match(
      /debug: Received initialize \(1\)\n[^]*info: foo-language-server .* serves no folder\n/,
    );
    const quiet = await launch('--log-level', 'error').initialize(null);
    await quiet.stop();
    expect(quiet.received).to.eql([]);
  });
});

describe('other channels', () => {
  const CHANNELS = {
    '--pipe PATH': (path) => ['--pipe', path],
    '--socket=PORT': ({ port }) => [`--socket=${port}`],
    '--socket --port=PORT': ({ port }) => ['--socket', `--port=${port}`],
  };
  for (const [usage, flags] of Object.entries(CHANNELS)) {
    it(`${usage} connects to the client`, async () => {
      const listener = createServer().listen(
        usage.includes('pipe') ? { path: join(folder(), 's') } : { host: '127.0.0.1', port: 0 },
      );
      afterTest(() => listener.close());
      await once(listener, 'listening');
      const exited = once(spawn(process.execPath, [BIN, ...flags(listener.address())], { stdio: 'ignore' }), 'exit');
      const [socket] = await once(listener, 'connection');
      socket.write(conversation(initialize(null), SHUTDOWN, EXIT));
      expect(unframe(await buffer(socket)).messages.flatMap(({ id }) => id ?? [])).to.eql([0, 'end']);
      expect((await exited)[0]).to.equal(0);
    });
  }

  it('--node-ipc talks to the parent, and ends when that lets go', async () => {
    const server = fork(BIN, ['--node-ipc'], { execArgv: [] });
    const received = [];
    server.on('message', (message) => received.push(message));
    server.send({ jsonrpc: '2.0', ...initialize(null) });
    await eventually(() =>
      expect(received.find(({ id }) => id === 0).result.serverInfo.name).to.equal('foo-language-server'),
    );
    server.send({
      jsonrpc: '2.0',
      method: 'textDocument/didOpen',
      params: { textDocument: { uri: 'untitled:1', version: 1, text: 'var a;' } },
    });
    server.send({ jsonrpc: '2.0', ...search(1) });
    await eventually(() => expect(names(received.find(({ id }) => id === 1).result)).to.eql(['a']));
    server.disconnect();
    expect((await once(server, 'exit'))[0]).to.equal(1);
  });

  it('fail with one line', () => {
    const root = folder();
    for (const flags of [
      ['--pipe', join(root, 'none')],
      ['--socket'],
      ['--node-ipc'],
      ['--stdio', '--node-ipc'],
      ['--stdio', '--port=1'],
      ['--log-file', root],
    ]) {
      const { status, stderr } = cli(flags);
      expect([status, stderr.split('\n').length], stderr).to.eql([2, 2]);
    }
  });
});
