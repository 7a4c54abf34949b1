import { linkSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { eventually, names, rejection } from '../support/checks.js';
import { uriOf } from '../support/client.js';
import { folder, write } from '../support/folders.js';
import { launch, serve, VSCODE } from '../support/server.js';

const manyFiles = (count, name) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`p${index % 30}/f${index}.foo`, `var ${name}${index};`]),
  );
const UNLIMITED = { initializationOptions: { symbolLimit: 0 } };

describe('the workspace', () => {
  it('follows a branch switch by itself, while an open document keeps answering', async () => {
    const { client, root, uri } = await serve(manyFiles(2000, 'old'), UNLIMITED);
    client.open(uri('open.foo'), 'var typed;');
    expect(await client.search('old')).to.have.length(2000);
    write(root, manyFiles(3000, 'new'));
    expect(names(await client.ask('documentSymbol', uri('open.foo')))).to.eql(['typed']);
    await eventually(async () =>
      expect([(await client.search('old')).length, (await client.search('new')).length]).to.eql([0, 3000]),
    );
  });

  const EVENTS = {
    'textDocument/didSave': (uri) => ({ textDocument: { uri } }),
    'workspace/didChangeWatchedFiles': (uri) => ({ changes: [{ uri, type: 2 }] }),
    'workspace/didCreateFiles': (uri) => ({ files: [{ uri }] }),
    'workspace/didDeleteFiles': (uri) => ({ files: [{ uri }] }),
    'workspace/didRenameFiles': (uri) => ({ files: [{ oldUri: `${uri}.old`, newUri: uri }] }),
  };
  it("takes the client's word for changes that no watcher sees", async () => {
    const { client, root, uri } = await serve({ 'a.foo': '' });
    // A write through another name of the file raises no event in its folder.
    linkSync(join(root, 'a.foo'), join(root, '../hidden'));
    await client.search();
    for (const [method, params] of Object.entries(EVENTS)) {
      const name = method.split('/')[1];
      writeFileSync(join(root, '../hidden'), `var ${name};`);
      client.notify(method, params(uri('a.foo')));
      expect(names(await client.search())).to.eql([name]);
    }
    writeFileSync(join(root, '../hidden'), 'var unannounced;');
    expect(names(await client.ask('documentSymbol', uri('a.foo')))).to.eql(['unannounced']);
  });

  it('takes in and lets go of folders, and their open documents stay single', async () => {
    const { client } = await serve({ 'a.foo': 'var a;' }, { capabilities: { workspace: { workspaceFolders: true } } });
    const other = folder({ 'lib/b.foo': 'var b;', 'c.foo': 'var c;' });
    const folders = [{ uri: uriOf(other), name: 'other' }];
    const found = async () => (await client.search()).map(({ name, containerName }) => `${name} ${containerName}`);
    client.open(uriOf(join(other, 'lib/b.foo')), 'var open;');
    client.notify('workspace/didChangeWorkspaceFolders', { event: { added: folders, removed: [] } });
    expect(await found()).to.eql(['a a.foo', 'c c.foo', 'open lib/b.foo']);
    client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: folders } });
    expect(await found()).to.eql(['a a.foo', 'open b.foo']);
  });

  it('is found by rootUri or rootPath alone', async () => {
    const root = folder({ 'a.foo': 'var a;' });
    for (const params of [{ rootUri: uriOf(root) }, { rootPath: root }]) {
      expect(names(await (await launch().initialize(null, params)).search())).to.eql(['a']);
    }
  });

  it('shows a mistake in foo.json, and logs an unreadable file once', async () => {
    const { client, root, uri } = await serve({ 'binary.foo': '\0\0\0' });
    await client.search();
    expect(await client.ask('documentSymbol', uri('binary.foo'))).to.eql([]);
    expect(client.all('window/logMessage').filter(({ message }) => message.includes('binary.foo'))).to.have.length(1);
    write(root, { '../new.json': { exclude: 1 } });
    renameSync(join(root, '../new.json'), join(root, 'foo.json'));
    await eventually(() =>
      expect(client.all('window/showMessage')).to.eql([
        { type: 2, message: `${root}/foo.json: "exclude" must be a list of strings` },
      ]),
    );
  });
});

describe('the first scan', () => {
  const capabilities = { window: { workDoneProgress: true } };
  const progressOf = (client) => client.all('$/progress').map(({ value }) => value.kind);

  it('shows progress, and holds up a search but not an outline', async () => {
    const { client, uri } = await serve(manyFiles(3000, 'v'), { capabilities });
    const order = [];
    await Promise.all([
      client.search('v2999').then((found) => order.push(found[0].name)),
      client.ask('documentSymbol', uri('p0/f0.foo')).then(() => order.push('outline')),
    ]);
    expect(order).to.eql(['outline', 'v2999']);
    await eventually(() => expect(progressOf(client).join(' ')).to.match(/^begin (report )*end$/));
  });

  it('can be cancelled, as can a search, and the next search is complete all the same', async () => {
    const root = folder(manyFiles(6000, 'v'));
    const client = launch();
    client.answers['window/workDoneProgress/create'] = ({ token }) => {
      queueMicrotask(() => client.notify('window/workDoneProgress/cancel', { token }));
      return null;
    };
    await client.initialize(root, { capabilities, ...UNLIMITED });
    await eventually(() => expect(progressOf(client)).to.include('end'));
    expect(client.all('window/logMessage').map(({ message }) => message)).not.to.include('The workspace is indexed');
    const search = client.search();
    client.notify('$/cancelRequest', { id: search.id });
    expect((await rejection(search)).code).to.equal(-32800);
    expect(await client.search()).to.have.length(6000);
  });
});

describe('settings', () => {
  const FILES = { 'a.foo': Array.from({ length: 2500 }, (_, index) => `var v${index};`).join('') };
  const count = async (client) => (await client.search()).length;

  it('cap a search: by default, from the editor, and from foo.json', async () => {
    const { client, root } = await serve(FILES);
    expect(await count(client)).to.equal(100);
    client.notify('workspace/didChangeConfiguration', { settings: { foo: { symbolLimit: 7, limit: 1 } } });
    expect(await count(client)).to.equal(7);
    expect(
      client
        .all('window/logMessage')
        .map(({ message }) => message)
        .join(),
    ).to.contain('"foo.limit" is not an option');
    expect(client.all('window/showMessage')).to.eql([]);
    write(root, { 'foo.json': { options: { symbolLimit: 3 } } });
    await eventually(async () => expect(await count(client)).to.equal(3));
  });

  it('are asked of a client that offers them, and take effect on open documents', async () => {
    const { client, uri } = await serve({}, { capabilities: { workspace: { configuration: true } } });
    const latest = () => client.all('textDocument/publishDiagnostics').at(-1).diagnostics;
    client.open(uri('a.foo'), 'var a; var a;');
    await eventually(() => expect(latest()).to.have.length(1));
    client.answers['workspace/configuration'] = () => [{ ignoredWarnings: ['duplicate-declaration'] }];
    client.notify('workspace/didChangeConfiguration', { settings: null });
    await eventually(() => expect(latest()).to.eql([]));
  });

  it("raise no message for the client's own keys, and one for a mistake however often it is sent", async () => {
    const foo = { trace: { server: 'verbose' }, 'server.path': 'x', parametersInNames: 1 };
    const { client } = await serve({}, { initializationOptions: { foo } });
    client.notify('workspace/didChangeConfiguration', { settings: { foo } });
    await client.search();
    expect(client.all('window/showMessage').map(({ message }) => message)).to.eql([
      'The setting "foo.parametersInNames" must be true or false',
    ]);
  });

  it('are asked for folder by folder, also when one is added', async () => {
    const files = { '.gitignore': 'a.foo', 'a.foo': 'def a(x) {}', 'b.foo': 'def b(x) {}' };
    const [first, second] = [folder(files), folder(files)];
    const client = launch();
    client.answers['workspace/configuration'] = ({ items }) =>
      items.map(({ scopeUri }) => (scopeUri === uriOf(second) ? { useGitignore: false, parametersInNames: true } : {}));
    await client.initialize(first, { capabilities: VSCODE });
    client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [{ uri: uriOf(second) }], removed: [] } });
    await eventually(async () => expect(names(await client.search())).to.have.members(['b', 'a(x)', 'b(x)']));
  });

  it('are not overwritten by the late answer to an earlier question', async () => {
    const client = launch();
    client.answers['workspace/configuration'] = () => undefined;
    await client.initialize(folder(FILES), { capabilities: { workspace: { configuration: true } } });
    client.notify('workspace/didChangeConfiguration', { settings: null });
    await client.search();
    const [earlier, later] = client.received.filter(({ method }) => method === 'workspace/configuration');
    client.send({ id: later.id, result: [{ symbolLimit: 2 }] });
    client.send({ id: earlier.id, result: [{ symbolLimit: 1 }] });
    await client.search();
    expect(await count(client)).to.equal(2);
  });

  it('lift the cap with 0, and results come in parts if the client asks', async () => {
    const { client } = await serve(FILES, { initializationOptions: { foo: { symbolLimit: 0 } } });
    expect(await client.request('workspace/symbol', { query: '', partialResultToken: 'parts' })).to.eql([]);
    const parts = client.all('$/progress').map(({ value }) => value);
    expect([parts.length, parts.flat()]).to.eql([3, await client.search()]);
  });
});
