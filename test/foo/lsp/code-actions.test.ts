import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { rejection } from '../../support/checks.js';
import { uriOf } from '../../support/client.js';
import { folder } from '../../support/folders.js';
import { at, edited, EGLOT, launch, range, serve, VSCODE } from '../../support/server.js';

const AUTOMATIC = 2;
const titles = (actions) => actions.map(({ title }) => title);
const applied = (text, { edit }) => edited(text, edit.documentChanges[0].edits);

async function opened(text, capabilities = VSCODE, files = {}) {
  const { client, uri, root } = await serve(files, { capabilities });
  client.answers['workspace/applyEdit'] = () => ({ applied: true });
  const a = uri('a.foo');
  client.open(a, text);
  return {
    client,
    uri,
    root,
    a,
    list: (context = {}, where = range(0, 0, 0, 0)) =>
      client.ask('codeAction', a, { range: where, context: { diagnostics: [], ...context } }),
    resolve: (action) => client.request('codeAction/resolve', action),
    run: ({ command, arguments: args }) => client.request('workspace/executeCommand', { command, arguments: args }),
  };
}

describe('code actions', () => {
  it('come with their edits for a client that cannot resolve them, and as commands for an older one', async () => {
    const text = 'var b\nvar a;';
    const [eglot, old] = [await opened(text, EGLOT), await opened(text, { workspace: { applyEdit: true } })];
    const [fix, all] = await eglot.list();
    expect([fix.kind, fix.diagnostics[0].code, all.kind]).to.eql(['quickfix', 'missing-token', 'source.fixAll']);
    expect([fix, all].map((action) => applied(text, action))).to.eql(Array(2).fill('var b;\nvar a;'));
    expect(eglot.client.capabilities.codeActionProvider).not.to.have.property('resolveProvider');

    await old.run((await old.list())[0]);
    expect(edited(text, old.client.all('workspace/applyEdit')[0].edit.changes[old.a])).to.equal('var b;\nvar a;');
  });

  it('for the whole file are left out of an automatic request, unless it names them', async () => {
    const { list } = await opened('var b; var b;\nvar a;');
    const [fix, ...source] = ["Remove the duplicate 'b'", 'Fix all problems', 'Sort declarations'];
    expect(titles(await list())).to.eql([fix, ...source]);
    expect(titles(await list({ triggerKind: AUTOMATIC }))).to.eql([fix]);
    expect(titles(await list({ triggerKind: AUTOMATIC, only: [''] }))).to.eql([fix]);
    expect(titles(await list({ triggerKind: AUTOMATIC, only: ['source'] }))).to.eql(source);
    expect(titles(await list({ only: ['source.fixAll'] }))).to.eql([source[0]]);
    expect(await (await opened('var a;\nvar b;')).list()).to.eql([]);
  });

  it('get the same titles and edits on resolving as a client that cannot resolve gets at once', async () => {
    const text = 'var b;\nvar b;\n// note\nvar b;\ndef f(,p) {}\nvar a;\n';
    const [late, early] = [await opened(text), await opened(text, EGLOT)];
    const listed = await late.list({}, range(0, 0, 6, 0));
    expect(late.client.capabilities.codeActionProvider.resolveProvider).to.equal(true);
    expect(listed.map(({ edit }) => edit)).to.eql(Array(6).fill(undefined));
    const outcome = (action) => [action.title, applied(text, action)];
    expect((await Promise.all(listed.map(late.resolve))).map(outcome)).to.eql(
      (await early.list({}, range(0, 0, 6, 0))).map(outcome),
    );
  });

  it('never resolve to an edit for a text that has changed, even at the same version', async () => {
    const { client, a, list, resolve } = await opened('var b\nvar a;');
    const [fix, all] = await list();
    client.close(a);
    client.open(a, 'var longer\nvar a;');
    expect((await rejection(resolve(fix))).code).to.equal(-32801);
    expect(applied('var longer\nvar a;', await resolve(all))).to.equal('var longer;\nvar a;');
    client.change(a, 2, { text: 'var a;' });
    expect((await resolve(all)).edit).to.eql({ documentChanges: [] });
  });

  it('refuse to resolve what they did not offer', async () => {
    const { a, uri, resolve } = await opened('var a');
    const failures = [
      { title: '', kind: 'quickfix', data: 1 },
      { title: '', kind: 'constructor', data: { uri: a } },
      { title: '', kind: 'source.fixAll', data: { uri: uri('gone.foo') } },
    ].map((action) => rejection(resolve(action)));
    expect((await Promise.all(failures)).map(({ code }) => code)).to.eql([-32602, -32602, -32803]);
  });
});

describe('the destinations of a declaration', () => {
  const TARGETS = {
    'clash.foo': 'var x;',
    'overload.foo': 'def x() {}',
    'broken.foo': 'var y',
    'swallows.foo': '/* unclosed',
  };

  it('in a menu are the open documents that would take it', async () => {
    const { client, uri, list, run, resolve } = await opened('var x;');
    for (const [name, text] of Object.entries(TARGETS)) client.open(uri(name), text);
    const actions = await list({ only: ['refactor'] }, range(0, 4, 0, 4));
    expect(titles(actions)).to.include.members(["Move 'x' to overload.foo", "Copy 'x' to overload.foo"]);
    expect(await resolve(actions[0])).to.eql(actions[0]);
    for (const name of Object.keys(TARGETS)) {
      const attempt = run({ command: 'foo.moveDeclaration', arguments: [actions[0].command.arguments[0], uri(name)] });
      const isTaken = await attempt.then(
        () => true,
        () => false,
      );
      expect(titles(actions).includes(`Move 'x' to ${name}`), name).to.equal(isTaken);
    }
  });

  it('on request are all files and open documents that the command would not refuse', async () => {
    const files = { ...TARGETS, 'lib/b.foo': '', 'locked.foo': '', 'binary.foo': '\0\0\0', 'a.foo': '' };
    const { client, a, uri, root, run } = await opened('var x;', VSCODE, files);
    chmodSync(join(root, 'locked.foo'), 0o444);
    client.open('untitled:Untitled-1', '');
    const source = { uri: a, position: at(0, 0) };
    const taken = ['untitled:Untitled-1'];
    for (const each of Object.keys(files).map(uri)) {
      await run({ command: 'foo.copyDeclaration', arguments: [source, each] }).then(
        () => taken.push(each),
        () => {},
      );
    }
    const destinations = await client.request('foo/destinations', source);
    expect(destinations.map((each) => each.uri)).to.have.members(taken);
    expect(destinations).to.deep.include({ uri: uri('lib/b.foo'), label: 'lib/b.foo' });
    client.change(a, 2, { text: '' });
    expect((await rejection(client.request('foo/destinations', source))).message).to.equal(
      'There is no declaration here',
    );
  });

  it('have labels that differ from each other and from the source', async () => {
    const root = folder({ 'p/a.foo': 'var x;', 'p/b.foo': '', 'q/a.foo': '', 'q/c.foo': '', 'r/p/b.foo': '' });
    const workspaceFolders = ['p', 'q', 'r/p'].map((name) => ({ uri: uriOf(join(root, name)), name }));
    const client = await launch().initialize(root, { capabilities: VSCODE, workspaceFolders });
    const source = { uri: uriOf(join(root, 'p/a.foo')), position: at(0, 4) };
    const labels = (await client.request('foo/destinations', source)).map(({ label }) => label);
    expect(labels).to.eql([join(root, 'p/b.foo'), join(root, 'r/p/b.foo'), 'c.foo', 'q/a.foo']);
    client.open(source.uri, 'var x;');
    client.open(uriOf(join(root, 'q/a.foo')), '');
    const actions = await client.ask('codeAction', source.uri, { range: range(0, 4, 0, 4), context: {} });
    expect(titles(actions)).to.eql(["Move 'x' to q/a.foo", "Copy 'x' to q/a.foo"]);
  });

  it('that refuse it give a message, and no data that an editor would print as an object', async () => {
    const { a, uri, run } = await opened('var x;', VSCODE, TARGETS);
    const args = [{ uri: a, position: at(0, 0) }, uri('clash.foo')];
    const { code, message, data } = await rejection(run({ command: 'foo.moveDeclaration', arguments: args }));
    expect([code, message, data]).to.eql([-32803, "clash.foo already has a variable 'x'", undefined]);
  });
});
