import { expect } from 'chai';
import { eventually, rejection } from '../support/checks.js';
import { at, edited, EGLOT, NEOVIM, range, serve, VSCODE } from '../support/server.js';

const MODERN = {
  window: { showDocument: { support: true } },
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ['create'] },
  },
  textDocument: {
    ...NEOVIM.textDocument,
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
});

describe('null counts as absent', () => {
  it('in the optional fields of a request', async () => {
    const { client, ask } = await opened('var b; var b;', VSCODE);
    const tokens = { partialResultToken: null, workDoneToken: null };
    const REQUESTS = [
      [(more) => client.request('workspace/symbol', { query: 'b', ...more })],
      [(more) => client.request('workspace/diagnostic', more), { previousResultIds: null, identifier: null }],
      [(more) => ask('diagnostic', more), { previousResultId: null, identifier: null }],
      [(more) => ask('documentSymbol', more)],
      [(more) => ask('completion', { position: at(0, 0), ...more }), { context: null }],
      [
        (more) => ask('codeAction', { range: range(0, 0, 0, 0), context: {}, ...more }),
        { context: { only: null, triggerKind: null } },
      ],
    ];
    for (const [request, nulls] of REQUESTS) expect(await request({ ...tokens, ...nulls })).to.eql(await request({}));
    expect(client.all('$/progress').filter(({ token }) => token === null)).to.eql([]);
  });

  it('in capabilities, at any depth', async () => {
    const cut = (value, depth, filler) => {
      if (depth === 0 || value?.constructor !== Object) return filler;
      return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, cut(each, depth - 1, filler)]));
    };
    const params = { position: at(1, 4), range: range(0, 0, 2, 0), context: {}, newName: 'c' };
    const FEATURES = 'documentSymbol hover foldingRange definition codeAction rename diagnostic semanticTokens/full';
    const answers = async (capabilities) => {
      const { client } = await serve({}, { capabilities });
      client.open('untitled:1', 'var b;\nvar b;\n');
      const replies = FEATURES.split(' ').map((feature) => client.ask(feature, 'untitled:1', params));
      return [client.capabilities, await Promise.all(replies), await client.search()];
    };
    for (const depth of [1, 2, 3, 4])
      expect(await answers(cut(VSCODE, depth, null))).to.eql(await answers(cut(VSCODE, depth, undefined)));
  });
});

describe('a file name in a message', () => {
  it('makes no link in VS Code, and is left as it is if it would make none', async () => {
    const { client, uri, a, run } = await opened('var x;', MODERN);
    const messagesAbout = async (name) => {
      client.open(uri(name), 'var x; var');
      await client.ask('formatting', uri(name));
      const error = await rejection(run('foo.copyDeclaration', { uri: a, position: at(0, 4) }, uri(name)));
      return [client.all('window/showMessage').at(-1).message, error.message];
    };
    for (const message of await messagesAbout('[a](command:quit) [b](FILE:c).foo'))
      expect(message).to.contain('[a]\u200b(command:quit) [b]\u200b(FILE:c).foo');
    for (const message of await messagesAbout('list[1](2).foo')) expect(message).to.contain('list[1](2).foo');
  });
});

describe('formatting requests', () => {
  it('format a document or some of its lines', async () => {
    const text = 'var  a;\nvar  b;\n';
    const { ask } = await opened(text, NEOVIM);
    expect(edited(text, await ask('formatting'))).to.equal('var a;\nvar b;\n');
    expect(edited(text, await ask('rangeFormatting', { range: range(0, 0, 1, 0) }))).to.equal('var a;\nvar  b;\n');
  });

  it('say why they leave a broken file as it is', async () => {
    const { client, ask } = await opened('var  a;\nvar b', NEOVIM);
    expect(await ask('formatting')).to.eql([]);
    expect(client.all('window/showMessage').map(({ message }) => message)).to.eql([
      "Cannot format a.foo: it has a syntax error on line 2. Expected ';' after variable 'b'",
    ]);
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

  it('foo.copyDeclaration creates a missing file', async () => {
    const { client, run, uri } = await opened(TEXT, MODERN);
    client.answers['workspace/applyEdit'] = () => ({ applied: false, failureReason: 'busy' });
    await run('foo.copyDeclaration', '=root{a.foo^y', uri('new.foo'));
    const [creation, { edits }, ...rest] = client.all('workspace/applyEdit')[0].edit.documentChanges;
    expect([creation, edited('', edits), rest]).to.eql([{ kind: 'create', uri: uri('new.foo') }, 'var y;\n', []]);
    await eventually(() =>
      expect(client.all('window/showMessage')[0].message).to.equal('The editor did not apply the change: busy'),
    );
  });
});
