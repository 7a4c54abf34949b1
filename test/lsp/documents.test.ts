import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { eventually, names } from '../support/checks.js';
import { HIERARCHICAL, uriOf } from '../support/client.js';
import { folder, write } from '../support/folders.js';
import { at, launch, range, serve } from '../support/server.js';

const outline = async (client, uri) => names(await client.ask('documentSymbol', uri));

describe('the three requests', () => {
  const FILES = { 'lib/a.foo': 'var x;\n// doc\ndef f(x, y) {}\n' };

  it('documentSymbol works on a file that was never opened', async () => {
    const { client, uri } = await serve(FILES);
    expect(await client.ask('documentSymbol', uri('lib/a.foo'))).to.eql([
      { name: 'x', kind: 13, range: range(0, 0, 0, 6), selectionRange: range(0, 4, 0, 5) },
      { name: 'f', detail: '(x, y)', kind: 12, range: range(2, 0, 2, 14), selectionRange: range(2, 4, 2, 5) },
    ]);
    expect(await client.ask('documentSymbol', uri('missing.foo'))).to.eql([]);
  });

  it('documentSymbol is flat for a client without hierarchy, which also gets no requests', async () => {
    const { client, uri } = await serve(FILES, { capabilities: {} });
    const [first] = await client.ask('documentSymbol', uri('lib/a.foo'));
    expect(first).to.eql({ name: 'x', kind: 13, location: { uri: uri('lib/a.foo'), range: range(0, 0, 0, 6) } });
    await client.search();
    expect(client.received.filter(({ method }) => method !== 'window/logMessage')).to.eql([]);
  });

  it('workspace/symbol gives the name and the path in the project', async () => {
    const { client, uri } = await serve(FILES);
    expect(await client.search('f')).to.eql([
      {
        name: 'f',
        kind: 12,
        containerName: 'lib/a.foo',
        location: { uri: uri('lib/a.foo'), range: range(2, 4, 2, 5) },
      },
    ]);
  });

  it('names carry their parameters if a setting says so', async () => {
    const initializationOptions = { parametersInNames: true };
    const files = { 'a.foo': 'var f; def f() {} def f(x, y) {}' };
    for (const capabilities of [HIERARCHICAL, {}]) {
      const { client, uri } = await serve(files, { capabilities, initializationOptions });
      const symbols = await client.ask('documentSymbol', uri('a.foo'));
      expect([names(symbols), names(await client.search('f'))]).to.eql(Array(2).fill(['f', 'f()', 'f(x, y)']));
      expect(symbols.filter((symbol) => 'detail' in symbol)).to.eql([]);
    }
  });

  it('workspace/symbol takes a name with its caret', async () => {
    const { client } = await serve({ 'a.foo': 'var ^def; def ^def(x) {} var other;' });
    expect([names(await client.search('^def')), names(await client.search('^def/1'))]).to.eql([
      ['def', 'def'],
      ['def'],
    ]);
  });

  it('selectionRange gives one chain for each position, even past the end', async () => {
    const { client, uri } = await serve(FILES);
    const chains = await client.ask('selectionRange', uri('lib/a.foo'), { positions: [at(2, 9), at(99, 99)] });
    const flatten = (link) => (link ? [link.range, ...flatten(link.parent)] : []);
    const file = range(0, 0, 3, 0);
    expect(chains.map(flatten)).to.eql([
      [range(2, 9, 2, 10), range(2, 6, 2, 10), range(2, 5, 2, 11), range(2, 0, 2, 14), range(1, 0, 2, 14), file],
      [file],
    ]);
  });
});

describe('an open document', () => {
  it('is never stale: after a change, a reopening at the same version, or a close without saving', async () => {
    const { client, uri } = await serve({ 'a.foo': 'var disk;' });
    const a = uri('a.foo');
    const both = () => Promise.all([outline(client, a), client.search().then(names)]);
    client.open(a, 'var disk;');
    client.change(a, 2, { range: range(0, 4, 0, 8), text: 'x' }, { range: range(0, 5, 0, 5), text: 'y' });
    const changed = both();
    client.close(a);
    client.open(a, 'var again;', 2);
    const reopened = both();
    client.close(a);
    const answers = await Promise.all([changed, reopened, both()]);
    expect(answers).to.eql(['xy', 'again', 'disk'].map((name) => [[name], [name]]));
  });

  it('takes edits past its end, and whole texts', async () => {
    const { client, uri } = await serve();
    client.open(uri('a.foo'), 'var a;');
    client.change(
      uri('a.foo'),
      2,
      { range: range(9, 0, 9, 0), text: '\nvar b;\n' },
      { range: range(1, 4, 1, 5), text: 'c' },
    );
    expect(await outline(client, uri('a.foo'))).to.eql(['a', 'c']);
    client.change(uri('a.foo'), 3, { range: null, text: 'var whole;' });
    expect(await outline(client, uri('a.foo'))).to.eql(['whole']);
  });

  it('wins over the disk until it is closed', async () => {
    const { client, uri, root } = await serve({ 'a.foo': 'var a;' });
    client.open(uri('a.foo'), 'var buffer;');
    write(root, { 'a.foo': 'var written;', 'b.foo': 'var b;' });
    await eventually(async () => expect(names(await client.search())).to.eql(['b', 'buffer']));
    client.close(uri('a.foo'));
    expect(names(await client.search())).to.eql(['b', 'written']);
  });

  it('is served and searched when it is untitled, unwritten, ignored or outside, but a git: twin is not searched', async () => {
    const { client, uri } = await serve({ 'a.foo': 'var disk;' });
    const uris = {
      a: 'untitled:Untitled-1',
      b: uri('new/b.foo'),
      c: uri('node_modules/c.foo'),
      d: uri('../d.foo'),
      e: uri('no-extension'),
    };
    const twin = `${uri('a.foo').replace('file', 'git')}?HEAD`;
    for (const [name, each] of Object.entries({ ...uris, twin })) {
      client.open(each, `var ${name};`);
      expect(await outline(client, each)).to.eql([name]);
    }
    const found = (await client.search()).map(({ name, location }) => [name, location.uri]);
    expect(Object.fromEntries(found)).to.eql({ ...uris, disk: uri('a.foo') });
  });

  it('is one entry however it is spelled, and is answered in the spelling of the client', async () => {
    const real = folder({ 'é #%[1].foo': 'var disk;', 'other.foo': 'var other;' });
    const link = join(real, '../link');
    symlinkSync(real, link);
    const client = await launch().initialize(link);
    const spelled = `${uriOf(real)}/%c3%a9%20%23%25[1].foo`;
    const found = async () => (await client.search()).map(({ name, location }) => `${name} ${location.uri}`);
    const other = `other ${uriOf(link)}/other.foo`;
    client.open(spelled, 'var one;');
    client.change(`${uriOf(real)}/é %23%25%5B1%5D.foo`, 2, { text: 'var two;' });
    expect(await found()).to.eql([`two ${spelled}`, other]);

    const linked = uriOf(join(link, 'é #%[1].foo'));
    expect(await outline(client, linked)).to.eql(['two']);
    client.open(linked, 'var twin;');
    expect([await outline(client, linked), await found()]).to.eql([['twin'], [`two ${spelled}`, other]]);
    client.close(spelled);
    expect(await found()).to.eql([`twin ${linked}`, other]);
  });

  it('is served with a null root, and nothing is scanned', async () => {
    const root = folder({ 'a.foo': 'var a;', 'b.foo': 'var b;' });
    const client = await launch().initialize(null);
    client.open(uriOf(join(root, 'a.foo')), 'var open;');
    expect([names(await client.search()), await outline(client, uriOf(join(root, 'b.foo')))]).to.eql([['open'], ['b']]);
  });

  it('gets diagnostics as it changes, and has them cleared when it closes', async () => {
    const textDocument = { publishDiagnostics: { versionSupport: true, relatedInformation: true } };
    const { client, uri } = await serve({}, { capabilities: { textDocument } });
    const a = uri('a.foo');
    client.open(a, 'var x');
    client.change(a, 2, { text: 'var x;\nvar x;' });
    await eventually(() => expect(client.all('textDocument/publishDiagnostics').at(-1).version).to.equal(2));
    client.close(a);
    await client.search();
    const relatedInformation = [{ location: { uri: a, range: range(0, 4, 0, 5) }, message: 'First declared' }];
    expect(client.all('textDocument/publishDiagnostics')).to.eql([
      {
        uri: a,
        version: 1,
        diagnostics: [
          {
            range: range(0, 5, 0, 5),
            severity: 1,
            code: 'missing-token',
            source: 'foo',
            message: "Expected ';' after variable 'x'",
          },
        ],
      },
      {
        uri: a,
        version: 2,
        diagnostics: [
          {
            range: range(1, 4, 1, 5),
            severity: 2,
            code: 'duplicate-declaration',
            source: 'foo',
            message: "Duplicate variable 'x'",
            relatedInformation,
          },
        ],
      },
      { uri: a, diagnostics: [] },
    ]);
  });

  it('is not parsed or formatted past the size limit, which one message names', async () => {
    const { client, uri } = await serve({}, { capabilities: HIERARCHICAL });
    client.open(uri('big.foo'), `var  a; // ${'é'.repeat(8 * 2 ** 20)}`);
    expect([await outline(client, uri('big.foo')), await client.ask('formatting', uri('big.foo'))]).to.eql([[], []]);
    const [{ diagnostics }] = client.all('textDocument/publishDiagnostics');
    expect(diagnostics.map(({ message }) => message)).to.eql([
      'big.foo is larger than the limit of 16 MiB, and is not parsed',
    ]);
  });
});
