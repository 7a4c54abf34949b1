import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { eventually } from '../support/checks.js';
import { write } from '../support/folders.js';
import { lowerThresholds } from '../support/hooks.js';
import { CLIENTS, serve, VSCODE } from '../support/server.js';

const PUSH = 'textDocument/publishDiagnostics';
const ONLY_PULLS = { workspace: { diagnostics: { refreshSupport: true } }, textDocument: { diagnostic: {} } };
const EVERYWHERE = { capabilities: VSCODE, initializationOptions: { workspaceDiagnostics: true } };

const latest = (client, uri) => client.all(PUSH).findLast((params) => params.uri === uri)?.diagnostics;

describe('pushed diagnostics', () => {
  it('go to every recorded editor, which is offered no pulling but has its pulls answered in full', async () => {
    for (const [name, capabilities] of Object.entries(CLIENTS)) {
      const { client, uri } = await serve({ 'closed.foo': '?' }, { capabilities });
      client.open(uri('a.foo'), 'var a');
      const first = await client.ask('diagnostic', uri('a.foo'));
      expect(await client.ask('diagnostic', uri('a.foo'), { previousResultId: first.resultId })).to.eql(first);
      await client.search();
      expect(
        client.all(PUSH).map(({ diagnostics }) => diagnostics),
        name,
      ).to.eql([first.items]);
      expect([first.items.length, client.capabilities.diagnosticProvider], name).to.eql([1, undefined]);
    }
  });

  it('come for the last version of a large document, at the latest when the server ends', async () => {
    const { client, uri } = await serve({}, { capabilities: VSCODE });
    const text = Array.from({ length: 10_000 }, (_, index) => `var v${index};\n`).join('');
    const messages = () => latest(client, uri('a.foo'))?.map(({ message }) => message);
    const retype = (version, name) => {
      client.change(uri('a.foo'), version, { text: `${text}var ${name};` });
      return client.ask('selectionRange', uri('a.foo'), { positions: [{ line: 0, character: 0 }] });
    };
    client.open(uri('a.foo'), text);
    await eventually(() => expect(messages()).to.eql([]));
    await Promise.all([retype(2, 'v2'), retype(3, 'v3'), retype(4, 'v3')]);
    await eventually(() => expect(messages()).to.eql(["Duplicate variable 'v3'"]));
    await Promise.all([retype(5, 'v5'), client.stop()]);
    expect(messages()).to.eql(["Duplicate variable 'v5'"]);
  });

  it('never give the problems of an earlier text under a later version', async () => {
    lowerThresholds();
    const textDocument = { publishDiagnostics: { versionSupport: true, relatedInformation: true } };
    const { client, uri } = await serve({}, { capabilities: { textDocument } });
    const text = Array.from({ length: 100 }, (_, index) => `var v${index};\n`).join('');
    client.open(uri('a.foo'), '');
    await client.atOnce(() => {
      client.change(uri('a.foo'), 2, { text: `${text}var v2;` });
      // This request parses at once, and leaves the validation for later.
      const action = { title: '', kind: 'source.sortDeclarations', data: { uri: uri('a.foo') } };
      const resolved = client.request('codeAction/resolve', action);
      client.change(uri('a.foo'), 3, { text: `${text}var v3;` });
      return resolved;
    });
    const pushed = () => client.all(PUSH).filter(({ version }) => version === 3);
    await eventually(() => expect(pushed()).not.to.eql([]));
    expect(pushed()[0].diagnostics.map(({ message }) => message)).to.eql(["Duplicate variable 'v3'"]);
  });

  it('for the workspace leave the old path of a renamed folder, and go when the setting is turned off', async () => {
    const { client, root, uri } = await serve({ 'src/old/in/a.foo': '?' }, EVERYWHERE);
    const counts = () => ['old', 'new'].map((name) => latest(client, uri(`src/${name}/in/a.foo`))?.length);
    await eventually(() => expect(counts()).to.eql([1, undefined]));
    renameSync(join(root, 'src/old'), join(root, 'src/new'));
    await eventually(() => expect(counts()).to.eql([0, 1]));
    client.notify('workspace/didChangeConfiguration', { settings: { foo: { workspaceDiagnostics: false } } });
    await eventually(() => expect(counts()).to.eql([0, 0]));
  });

  it('for the workspace name only the files whose problems have changed', async () => {
    const files = {
      'a.foo': '?',
      'b.foo': '?',
      'clean.foo': '',
      'foo.json': { requires: ['../lib'] },
      '../lib/l.foo': '?',
    };
    const { client, root, uri } = await serve(files, EVERYWHERE);
    await eventually(() => expect(client.all(PUSH)).to.have.length(2));
    write(root, { 'a.foo': '? // the same problem', 'clean.foo': 'var clean;', 'b.foo': '' });
    await eventually(() => expect(latest(client, uri('b.foo'))).to.eql([]));
    await client.search();
    expect(client.all(PUSH).map((params) => params.uri)).to.eql(['a.foo', 'b.foo', 'b.foo'].map(uri));
  });

  it('for the workspace show a file once while it is open through a link', async () => {
    const { client, root, uri } = await serve({ 'a.foo': '?' }, EVERYWHERE);
    symlinkSync(root, join(root, '../link'));
    const uris = [uri('a.foo'), uri('../link/a.foo')];
    const shows = (...counts) =>
      eventually(() => expect(uris.map((each) => latest(client, each)?.length)).to.eql(counts));
    await shows(1, undefined);
    client.open(uris[1], '?');
    await shows(0, 1);
    client.close(uris[1]);
    await shows(1, 0);
  });
});

describe('a mistake in foo.json', () => {
  const MISTAKES = [
    ['{\r\n  "exclude": [1 22]\r\n}', '22', 1, 'invalid JSON at line 2, column 17: comma expected'],
    ['\ufeff/* 😀 */ []', '[]', 1, 'the top level must be an object'],
    ['{ "excludes": [] }', '"excludes"', 1, '"excludes" is not a key'],
    ['{ "exclude": [], "exclude": ["a", 7] }', '7', 1, '"exclude" must be a list of strings'],
    ['{ "options": { "symbolLimit": "5" } }', '"5"', 1, '"options.symbolLimit" must be a whole number'],
    ['{ "options": { "parametersInNames": true } }', '"parametersInNames"', 1, '"options.parametersInNames" is not'],
    ['{ "sourceRoots": ["a", "a/b"] }', '"a/b"', 1, `"sourceRoots" has 'a' and 'a/b'`],
    ['{ "sourceRoots": ["a", "gone"] }', '"gone"', 2, '"sourceRoots" names'],
    ['{ "requires": ["a", "./a", "../gone"] }', '"../gone"', 2, '"requires" names'],
    ['{ "requires": ["a", "../way-back"] }', '"../way-back"', 2, '"requires" forms a cycle'],
    ['\0\0\0', '', 1, 'Cannot read'],
  ];

  it('is a diagnostic on the text at fault, until it is mended', async () => {
    const files = { 'a/': '', '../way-back/foo.json': { requires: ['../root'] } };
    const { client, root, uri } = await serve(files, { capabilities: VSCODE });
    for (const [text, culprit, severity, message] of MISTAKES) {
      write(root, { 'foo.json': text });
      const document = TextDocument.create('', '', 0, text.replace('\ufeff', ''));
      await eventually(() => {
        const found = client.all(PUSH).at(-1);
        const shown = found.diagnostics.map((each) => [
          document.getText(each.range),
          each.severity,
          each.message.slice(0, message.length),
        ]);
        expect([found.uri, shown]).to.eql([uri('foo.json'), [[culprit, severity, message]]]);
      });
    }
    write(root, { 'foo.json': {} });
    await eventually(() => expect(latest(client, uri('foo.json'))).to.eql([]));
  });

  it('is shown from the start, follows its text, and goes with the file', async () => {
    const { client, root, uri } = await serve({ 'foo.json': '{ "x": 1 }' }, { capabilities: VSCODE });
    const isOnLines = (...lines) =>
      eventually(() => expect(latest(client, uri('foo.json')).map(({ range }) => range.start.line)).to.eql(lines));
    await isOnLines(0);
    write(root, { 'foo.json': '\n{ "x": 1 }' });
    await isOnLines(1);
    rmSync(join(root, 'foo.json'));
    await isOnLines();
  });
});

describe('a client that can only pull diagnostics', () => {
  it('is offered that, and is sent none', async () => {
    const { client, uri } = await serve({ 'foo.json': '[]' }, { capabilities: ONLY_PULLS });
    client.open(uri('a.foo'), 'var a');
    const codes = async (name) => (await client.ask('diagnostic', uri(name))).items.map(({ code }) => code);
    expect([await codes('a.foo'), await codes('foo.json')]).to.eql([['missing-token'], ['invalid-configuration']]);
    expect([client.all(PUSH), client.capabilities.diagnosticProvider.workspaceDiagnostics]).to.eql([[], true]);
  });

  it('gets those of the workspace anew when foo.json hides a warning', async () => {
    const { client, root } = await serve({ 'a.foo': 'def f(,a) {}', 'foo.json': {} }, { capabilities: ONLY_PULLS });
    const pull = async () => (await client.request('workspace/diagnostic', {})).items;
    expect(await pull()).to.have.length(1);
    write(root, { 'foo.json': { options: { ignoredWarnings: ['leading-comma'] } } });
    await eventually(async () => expect(await pull()).to.eql([]));
  });

  it('gets those of the workspace, cleared for files that are mended or gone', async () => {
    const files = { 'a.foo': '', 'b.foo': '?', 'c.foo': '?', 'clean.foo': '', 'foo.json': '[]' };
    const { client, root, uri } = await serve(files, { capabilities: ONLY_PULLS });
    client.open(uri('a.foo'), 'var a', 5);
    const pull = async (previousResultIds) =>
      (await client.request('workspace/diagnostic', { previousResultIds })).items;
    const show = (reports) =>
      reports.map(({ uri, version, kind, items }) => `${uri.split('/').at(-1)} ${version} ${kind} ${items?.length}`);
    const first = await pull([]);
    expect(show(first)).to.eql(['a.foo 5 full 1', 'b.foo null full 1', 'c.foo null full 1', 'foo.json null full 1']);
    const refreshes = client.all('workspace/diagnostic/refresh').length;
    write(root, { 'b.foo': '', 'foo.json': {} });
    rmSync(join(root, 'c.foo'));
    const previous = first.map(({ uri, resultId }) => ({ uri, value: resultId }));
    await eventually(async () =>
      expect(show(await pull(previous))).to.eql([
        'a.foo 5 unchanged undefined',
        'b.foo null full 0',
        'c.foo null full 0',
        'foo.json null full 0',
      ]),
    );
    expect(client.all('workspace/diagnostic/refresh').length).to.be.above(refreshes);
  });
});
