// Files at the limit on size, under a heap of 1 GiB. Each text is as dense as can be in one thing that costs memory.
import { spawnSync } from 'node:child_process';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { BIN, frame, uriOf } from '../support/client.js';
import { folder } from '../support/folders.js';
import { at, range, VSCODE } from '../support/server.js';

const LIMIT = 16 * 2 ** 20;
/** Unformatted, unsorted, and with something to fix. */
const START = 'var z;var y;var y;var w;';

const TEXTS = {
  variables: () => filled(START, (index) => `var x${((index * 7919) % 2_000_003).toString(36)};`),
  duplicates: () => filled(START, () => 'var a;'),
  functions: () => filled(START, (index) => `def f${index % 5000}(a,b){}`),
  parameters: () => filled(`${START}def f(a`, () => ',a', '){}'),
  comments: () => filled(START, () => '//\n'),
  mistakes: () => filled(START, () => 'var a\n'),
};

function filled(start, pieceAt, end = '') {
  const pieces = [start];
  // There is room left for an edit.
  for (let size = start.length; size < LIMIT - 100; size += pieces.at(-1).length) pieces.push(pieceAt(pieces.length));
  return pieces.join('') + end;
}

/** Runs the program, and gives `use` the descriptor of its output, which may be too long for a string. */
function runCapped(args, cwd, input, use) {
  const output = openSync(join(cwd, '../output'), 'w+');
  const options = { cwd, input, stdio: ['pipe', output, 'pipe'], encoding: 'utf8' };
  try {
    const { status, stderr } = spawnSync(process.execPath, ['--max-old-space-size=1024', BIN, ...args], options);
    expect(status, `${args.join(' ')}: ${stderr}`).to.be.oneOf([0, 1]);
    return use(output);
  } finally {
    closeSync(output);
  }
}

function readAt(descriptor, position, length) {
  const bytes = Buffer.alloc(length);
  return bytes.toString('latin1', 0, readSync(descriptor, bytes, 0, length, position));
}

/** Sends all messages at once, and gives the beginning of the result for each that has an id. */
function converse(root, messages) {
  const capabilities = { ...VSCODE, workspace: { ...VSCODE.workspace, configuration: false } };
  const all = [
    { id: 'initialize', method: 'initialize', params: { processId: null, rootUri: uriOf(root), capabilities } },
    { method: 'initialized', params: {} },
    ...messages,
    { id: 'shutdown', method: 'shutdown' },
    { method: 'exit' },
  ];
  const results = runCapped(['--stdio'], root, all.map(frame).join(''), (output) => {
    const found = {};
    for (let position = 0; position < fstatSync(output).size;) {
      const head = readAt(output, position, 400);
      const [header, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(head);
      const reply = /^\{"jsonrpc":"2.0","id":"([^"]+)","result":(.*)/.exec(head.slice(header.length));
      if (reply) found[reply[1]] = reply[2];
      position += header.length + Number(length);
    }
    return found;
  });
  expect(results).to.have.all.keys(all.flatMap(({ id }) => id ?? []));
  return results;
}

describe('under a heap of 1 GiB', function () {
  this.timeout(900_000);

  for (const [name, makeText] of Object.entries(TEXTS)) {
    it(`the server answers every request on 16 MiB of ${name}`, () => {
      const text = makeText();
      const root = folder({ 'a.foo': text });
      const uri = uriOf(join(root, 'a.foo'));
      const [position, whole, options] = [at(0, 4), range(0, 0, LIMIT, 0), { tabSize: 2, insertSpaces: true }];
      const ask = (id, params = {}) => ({
        id,
        method: `textDocument/${id}`,
        params: { textDocument: { uri }, ...params },
      });
      const resolve = (kind) => ({
        id: kind,
        method: 'codeAction/resolve',
        params: { title: '', kind, data: { uri } },
      });
      const contentChanges = [{ range: range(0, 5, 0, 5), text: 'z' }];
      const results = converse(root, [
        { method: 'textDocument/didOpen', params: { textDocument: { uri, languageId: 'foo', version: 1, text } } },
        ask('prepareRename', { position }),
        { method: 'textDocument/didChange', params: { textDocument: { uri, version: 2 }, contentChanges } },
        ...['documentSymbol', 'foldingRange', 'semanticTokens/full', 'diagnostic'].map((id) => ask(id)),
        ...['hover', 'definition', 'documentHighlight', 'completion'].map((id) => ask(id, { position })),
        ask('selectionRange', { positions: [position] }),
        ask('references', { position, context: { includeDeclaration: true } }),
        ask('rename', { position, newName: 'renamed' }),
        ask('codeAction', { range: whole, context: { diagnostics: [] } }),
        ask('formatting', { options }),
        ask('rangeFormatting', { range: whole, options }),
        ...['source.fixAll', 'source.sortDeclarations'].map(resolve),
        { id: 'destinations', method: 'foo/destinations', params: { uri, position } },
        { id: 'search', method: 'workspace/symbol', params: { query: 'zz' } },
      ]);
      expect([results.documentSymbol, results.search].map((json) => json.slice(0, 13))).to.eql(
        Array(2).fill('[{"name":"zz"'),
      );
      expect(results.rename).to.contain('"newText":"renamed"');
      expect(results['source.fixAll']).to.contain('"edits":[{');
    });

    it(`every command works on 16 MiB of ${name}`, () => {
      const text = makeText();
      const root = folder({ 'a.foo': text, '../b.foo': text.replace(START, 'var x;') });
      for (const [command, expected] of [
        ['check', "Duplicate variable 'y'|Expected ';'"],
        ['symbols --format json', '"name":"z"'],
        ['symbols --format ctags', '\ta\\.foo\t'],
        ['symbols --format etags', '\x7fz\x01'],
        ['symbols --query z --limit 1', 'var z'],
        ['diff a.foo ../b.foo', 'added var x'],
        ['format', name === 'mistakes' ? '^$' : 'a\\.foo'],
      ]) {
        expect(runCapped(command.split(' '), root, '', (output) => readAt(output, 0, 1000))).to.match(RegExp(expected));
      }
    });
  }

  it('search works on several files of 16 MiB', () => {
    const root = folder(
      Object.fromEntries(Object.entries(TEXTS).map(([name, makeText]) => [`${name}.foo`, makeText()])),
    );
    const { search } = converse(root, [{ id: 'search', method: 'workspace/symbol', params: { query: 'z' } }]);
    expect(search).to.match(/^\[\{"name":"z".*comments\.foo/);
    const found = runCapped(['symbols', '--query=z', '--match=exact'], root, '', (output) => readAt(output, 0, 1000));
    expect(found.match(/var z\n/g)).to.have.length(Object.keys(TEXTS).length);
  });
});
