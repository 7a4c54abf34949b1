import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { eventually, rejection } from '../support/checks.js';
import { write } from '../support/folders.js';
import { at, edited, EGLOT, NEOVIM, range, serve } from '../support/server.js';

const MODERN = {
  window: { showDocument: { support: true } },
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ['create'] },
    diagnostics: { refreshSupport: true },
  },
  textDocument: {
    ...NEOVIM.textDocument,
    diagnostic: {},
    completion: { completionItem: { snippetSupport: true } },
    foldingRange: { rangeLimit: 1 },
    semanticTokens: { tokenTypes: ['function', 'keyword'], tokenModifiers: [] },
  },
};

async function opened(text, capabilities, files = {}) {
  const { client, uri, root } = await serve(files, { capabilities });
  client.answers['workspace/applyEdit'] = () => ({ applied: true });
  const a = uri('a.foo');
  client.open(a, text, 5);
  const run = (command, ...args) => client.request('workspace/executeCommand', { command, arguments: args });
  return { client, uri, root, a, run, ask: (feature, params) => client.ask(feature, a, params) };
}

describe('what a client gets depends on what it offers:', () => {
  const TEXT = '// *Not* <b>bold</b> [x](y) a_b _c_\n// # 1. `d`\n// 1. e\ndef f(\n  p\n) {}\n';
  const position = at(3, 4);

  it('hover as escaped Markdown, or as plain text', async () => {
    const [rich, plain] = [await opened(TEXT, EGLOT), await opened(TEXT, {})];
    expect(await rich.ask('hover', { position })).to.eql({
      range: range(3, 4, 3, 5),
      contents: {
        kind: 'markdown',
        value:
          '```foo\ndef f(p)\n```\n\n\\*Not\\* \\<b\\>bold\\</b\\> \\[x\\](y) a_b \\_c\\_  \n\\# 1. \\`d\\`  \n1\\. e',
      },
    });
    expect((await plain.ask('hover', { position })).contents).to.eql({
      kind: 'plaintext',
      value: 'def f(p)\n\n*Not* <b>bold</b> [x](y) a_b _c_\n# 1. `d`\n1. e',
    });
  });

  it('links or locations, and references only with the declaration', async () => {
    const [rich, plain] = [await opened(TEXT, NEOVIM), await opened(TEXT, {})];
    const name = range(3, 4, 3, 5);
    expect(await rich.ask('definition', { position })).to.eql([
      { targetUri: rich.a, targetRange: range(3, 0, 5, 4), targetSelectionRange: name, originSelectionRange: name },
    ]);
    expect(await plain.ask('definition', { position })).to.eql([{ uri: plain.a, range: name }]);
    expect(await plain.ask('references', { position, context: { includeDeclaration: true } })).to.eql([
      { uri: plain.a, range: name },
    ]);
    expect(await plain.ask('references', { position, context: { includeDeclaration: false } })).to.eql([]);
    expect(await plain.ask('documentHighlight', { position })).to.eql([{ range: name, kind: 1 }]);
  });

  it('snippets or keywords, as many folds as it takes, and the token types that it knows', async () => {
    const [rich, plain] = [await opened(TEXT, MODERN), await opened(TEXT, NEOVIM)];
    const inserted = async ({ ask }) =>
      (await ask('completion', { position: at(6, 0) })).map(({ textEdit }) => textEdit.newText);
    expect([await inserted(rich), await inserted(plain)]).to.eql([['def ${1:name}($2) {}$0'], ['def']]);
    expect(await plain.ask('foldingRange')).to.eql([
      { startLine: 0, endLine: 2, kind: 'comment' },
      { startLine: 3, endLine: 5 },
    ]);
    expect(await rich.ask('foldingRange')).to.have.length(1);
    expect(rich.client.capabilities.semanticTokensProvider.legend).to.eql({
      tokenTypes: ['keyword', 'function'],
      tokenModifiers: [],
    });
    expect(await rich.ask('semanticTokens/full')).to.eql({ data: [3, 0, 3, 0, 0, 0, 4, 1, 1, 0] });
    expect(await plain.ask('semanticTokens/range', { range: range(4, 0, 5, 0) })).to.eql({ data: [4, 2, 1, 3, 1] });
  });

  it('versioned edits or plain ones, and prepareRename', async () => {
    const [eglot, neovim] = [await opened(TEXT, EGLOT), await opened(TEXT, NEOVIM)];
    const edits = [{ range: range(3, 4, 3, 5), newText: '^var' }];
    expect(await eglot.ask('rename', { position, newName: 'var' })).to.eql({
      documentChanges: [{ textDocument: { uri: eglot.a, version: 5 }, edits }],
    });
    expect(await neovim.ask('rename', { position, newName: 'var' })).to.eql({ changes: { [neovim.a]: edits } });
    expect([eglot, neovim].map(({ client }) => client.capabilities.renameProvider)).to.eql([
      true,
      { prepareProvider: true },
    ]);
    expect(await neovim.ask('prepareRename', { position })).to.eql({ range: range(3, 4, 3, 5), placeholder: 'f' });
    expect(await rejection(neovim.ask('rename', { position, newName: 'a b' }))).to.deep.include({
      code: -32803,
      data: { code: 'INVALID_NAME' },
    });
  });

  it('code actions as literals of the kinds that it asks for, or as commands', async () => {
    const text = 'var b\nvar a;';
    const [rich, old] = [await opened(text, NEOVIM), await opened(text, { workspace: { applyEdit: true } })];
    const actions = ({ ask }, only) =>
      ask('codeAction', { range: range(0, 0, 0, 0), context: { diagnostics: [], only } });
    const [fix, all] = await actions(rich);
    expect([fix.kind, fix.diagnostics[0].code, all.kind]).to.eql(['quickfix', 'missing-token', 'source.fixAll']);
    expect([fix, all].map(({ edit }) => edited(text, edit.changes[rich.a]))).to.eql(Array(2).fill('var b;\nvar a;'));
    rich.client.change(rich.a, 6, { text: 'var b;\nvar a;' });
    expect([(await actions(rich, ['source'])).map(({ title }) => title), await actions(rich, ['quickfix'])]).to.eql([
      ['Sort declarations'],
      [],
    ]);

    const [command] = await actions(old);
    await old.run(command.command, ...command.arguments);
    expect(edited(text, old.client.all('workspace/applyEdit')[0].edit.changes[old.a])).to.equal('var b;\nvar a;');
  });
});

describe('formatting requests', () => {
  it('format a document or some of its lines', async () => {
    const text = 'var  a;\nvar  b;\n';
    const { ask } = await opened(text, NEOVIM);
    expect(edited(text, await ask('formatting'))).to.equal('var a;\nvar b;\n');
    expect(edited(text, await ask('rangeFormatting', { range: range(0, 0, 1, 0) }))).to.equal('var a;\nvar  b;\n');
  });
});

describe('pulled diagnostics', () => {
  it('replace pushed ones, and say when nothing has changed', async () => {
    const { client, ask } = await opened('var a', MODERN);
    const { kind, items, resultId } = await ask('diagnostic');
    expect([kind, items.length, await ask('diagnostic', { previousResultId: resultId })]).to.eql([
      'full',
      1,
      { kind: 'unchanged', resultId },
    ]);
    expect([
      client.all('textDocument/publishDiagnostics'),
      client.capabilities.diagnosticProvider.workspaceDiagnostics,
    ]).to.eql([[], true]);
  });

  it('cover the workspace, and are cleared for files that are mended or gone', async () => {
    const { client, root } = await opened('var a', MODERN, {
      'a.foo': '',
      'b.foo': '?',
      'c.foo': '?',
      'clean.foo': '',
    });
    const pull = async (previousResultIds) =>
      (await client.request('workspace/diagnostic', { previousResultIds })).items;
    const show = (reports) =>
      reports.map(({ uri, version, kind, items }) => `${uri.split('/').at(-1)} ${version} ${kind} ${items?.length}`);
    const first = await pull([]);
    expect(show(first)).to.eql(['a.foo 5 full 1', 'b.foo null full 1', 'c.foo null full 1']);
    const refreshes = client.all('workspace/diagnostic/refresh').length;
    write(root, { 'b.foo': '' });
    rmSync(join(root, 'c.foo'));
    const previous = first.map(({ uri, resultId }) => ({ uri, value: resultId }));
    await eventually(async () =>
      expect(show(await pull(previous))).to.eql([
        'a.foo 5 unchanged undefined',
        'b.foo null full 0',
        'c.foo null full 0',
      ]),
    );
    expect(client.all('workspace/diagnostic/refresh').length).to.be.above(refreshes);
  });
});

describe('commands', () => {
  const TEXT = '// doc\nvar x;\nvar y;\n';

  it('foo.reveal shows the name that a memento stands for', async () => {
    const { client, run, uri } = await opened(TEXT, MODERN, { 'lib/b.foo': '\ndef f(p) {}' });
    await run('foo.reveal', '=root/lib{b.foo~f~1');
    expect(client.all('window/showDocument')).to.eql([
      { uri: uri('lib/b.foo'), selection: range(1, 4, 1, 5), takeFocus: true },
    ]);
    const failures = [
      run('foo.reveal', 'junk'),
      run('foo.reveal'),
      run('foo.nothing'),
      run('foo.reveal', '=root{a.foo^z'),
    ].map(rejection);
    expect((await Promise.all(failures)).map(({ code }) => code)).to.eql([-32602, -32602, -32602, -32803]);
    expect((await rejection((await opened(TEXT, NEOVIM)).run('foo.reveal', '=root{a.foo^x'))).message).to.contain(
      'cannot show a document',
    );
  });

  it('foo.moveDeclaration adds to the new file before it takes from the old', async () => {
    const { client, run, uri, a } = await opened(TEXT, EGLOT, { 'b.foo': 'def f() {}\r\n' });
    await run('foo.moveDeclaration', { uri: a, position: at(1, 0) }, uri('b.foo'));
    const [gain, loss] = client.all('workspace/applyEdit')[0].edit.documentChanges;
    expect([gain.textDocument, loss.textDocument]).to.eql([
      { uri: uri('b.foo'), version: null },
      { uri: a, version: 5 },
    ]);
    expect([edited('def f() {}\r\n', gain.edits), edited(TEXT, loss.edits)]).to.eql([
      '// doc\r\nvar x;\r\ndef f() {}\r\n',
      'var y;\n',
    ]);
    expect((await rejection(run('foo.moveDeclaration', '=root{a.foo^x', uri('new.foo')))).message).to.contain(
      'cannot create files',
    );
    expect((await rejection(run('foo.moveDeclaration', '=root{a.foo^x', uri('no/b.foo')))).message).to.contain(
      'There is no folder',
    );
    expect((await rejection(run('foo.moveDeclaration', '=root{a.foo^x', uri('notes.txt')))).code).to.equal(-32602);
  });

  it('foo.copyDeclaration creates a missing file, and is offered for open ones', async () => {
    const { client, run, uri, ask } = await opened(TEXT, MODERN);
    client.answers['workspace/applyEdit'] = () => ({ applied: false, failureReason: 'busy' });
    await run('foo.copyDeclaration', '=root{a.foo^y', uri('new.foo'));
    const [creation, { edits }, ...rest] = client.all('workspace/applyEdit')[0].edit.documentChanges;
    expect([creation, edited('', edits), rest]).to.eql([{ kind: 'create', uri: uri('new.foo') }, 'var y;\n', []]);
    await eventually(() =>
      expect(client.all('window/showMessage')[0].message).to.equal('The editor did not apply the change: busy'),
    );

    client.open(uri('b.foo'), 'var y;');
    const actions = await ask('codeAction', {
      range: range(2, 4, 2, 4),
      context: { diagnostics: [], only: ['refactor'] },
    });
    expect(actions.map(({ title }) => title)).to.eql(["Move 'y' to b.foo", "Copy 'y' to b.foo"]);
    const { command } = actions[1];
    expect((await rejection(run(command.command, ...command.arguments))).message).to.equal(
      "b.foo already has a variable 'y'",
    );
  });
});
