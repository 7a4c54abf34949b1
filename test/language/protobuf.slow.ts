// docs/protobuf-server.mjs and docs/languages.md, used as their reader would: with the packed package installed.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { exampleLua, needsNeovim, startNeovim } from '../editors/drivers/neovim.js';
import { eventually, names } from '../support/checks.js';
import { Client, uriOf } from '../support/client.js';
import { codeBlocks } from '../support/docs.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { afterTest, runs } from '../support/hooks.js';
import { consumerProject } from '../support/package.js';
import { at, range, VSCODE } from '../support/server.js';
import { inGuide, QUICK_START } from './examples.js';
import { BROKEN, VALID } from './protobuf-samples.js';

const [SHOP] = codeBlocks(QUICK_START, 'proto');
const ORDERS = `import "shop.proto"; message Order {
  shop.v1.Book book = 1;
  enum State { OPEN = 0; }
  shop.v1.Book.State stock = 2;
}
`;

describe('the Protobuf server of the guide', function () {
  this.timeout(300_000);
  let project;
  let program;

  // One installation serves all tests, so it must outlast the folders of the first.
  before(() => {
    project = realpathSync(mkdtempSync(join(tmpdir(), 'foo-test-')));
    program = join(project, 'protobuf-server.mjs');
    cpSync(consumerProject(), project, { recursive: true });
    cpSync(join(project, 'node_modules/foo-language-server/docs/protobuf-server.mjs'), program);
  });
  after(() => rmSync(project, { recursive: true }));

  function command(cwd, ...args) {
    const options = { cwd, encoding: 'utf8', maxBuffer: 1 << 28 };
    const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], options);
    return { status, stdout, stderr };
  }

  /** What `symbols` or `check` says of each text. */
  function recordsOf(name, texts) {
    const root = folder(Object.fromEntries(texts.map((text, index) => [`${index}.proto`, text])));
    const records = JSON.parse(command(root, name, '--format', 'json').stdout);
    return texts.map((_, index) => records.filter(({ path }) => path === `${index}.proto`));
  }

  /** The samples use names and files that they do not declare, which is no matter for the parser. */
  const syntaxProblemsOf = (texts) =>
    recordsOf('check', texts).map((records) => records.filter(({ code }) => !/^unknown-|^wrong-kind/.test(code)));

  const qualified = ({ container, name }) => (container ? `${container}.${name}` : name);

  describe('as a file', () => {
    it('has under 25 lines besides the parser, and the guide shows them', () => {
      const shown = inGuide('js', "id: 'proto'");
      const [importLine, call] = shown.split('\n\n');
      const source = readFileSync(program, 'utf8');
      expect(source).to.contain(importLine);
      expect(source.slice(source.indexOf('\nrun(') + 1)).to.equal(call);
      expect(shown.trim().split('\n').length).to.be.below(25);
    });

    it("passes tsc --checkJs, which finds a kind that is not in 'kinds'", () => {
      write(project, { 'misspelt.mjs': readFileSync(program, 'utf8').replace("rpc: 'Method'", "rcp: 'Method'") });
      const flags = ['--checkJs', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023'];
      const tsc = [join(REPOSITORY, 'node_modules/typescript/bin/tsc'), ...flags, program, 'misspelt.mjs'];
      const { stdout } = spawnSync(process.execPath, tsc, { cwd: project, encoding: 'utf8' });
      expect(stdout.match(/^[^\s(]+/gm), stdout).to.eql(['misspelt.mjs']);
      expect(stdout).to.contain(`Type '"rpc"' is not assignable`);
    });
  });

  describe('as a parser', () => {
    it('reads proto2, proto3 and editions, with any line ends', () => {
      const samples = Object.values(VALID).flatMap(([text, outline]) =>
        ['\n', '\r\n', '\r'].map((lineEnd) => [text.replaceAll('\n', lineEnd), outline]),
      );
      const texts = samples.map(([text]) => text);
      const line = ({ container, kind, name, detail }) =>
        `${'  '.repeat(container?.split('.').length ?? 0)}${kind} ${name}${detail ? `: ${detail}` : ''}`;
      expect(syntaxProblemsOf(texts).flat()).to.eql([]);
      expect(recordsOf('symbols', texts).map((records) => records.map(line))).to.eql(samples.map(([, lines]) => lines));
    });

    it('reports a mistake and keeps the declarations around it', () => {
      const texts = BROKEN.map(([text]) => text);
      const [problems, symbols] = [syntaxProblemsOf(texts), recordsOf('symbols', texts)];
      const seen = texts.map((text, index) => [
        text,
        problems[index].map(({ message }) => message),
        symbols[index].map(qualified).join(' '),
      ]);
      expect(seen).to.eql(BROKEN);
    });

    it('returns a sound outline for every prefix of a text, and for its words in any order', () => {
      const whole = Object.values(VALID).map(([text]) => text.replace(/\n +/g, '\n'));
      const prefixes = whole.flatMap((text) => Array.from(text, (_, length) => text.slice(0, length)));
      const words = fc.array(fc.constantFrom(...whole.join('').match(/\w+|[^ ]/g)), { maxLength: 40, size: 'max' });
      const texts = [...prefixes, ...fc.sample(words, runs(500)).map((some) => some.join(' '))];
      const codes = new Set(syntaxProblemsOf(texts).flatMap((records) => records.map(({ code }) => code)));
      // A wrong outline or an exception would add `parser-failed`.
      expect([...codes]).to.have.members(['syntax', 'unclosed-block', 'unclosed-comment', 'unclosed-string']);
    });

    it('does not overflow the stack', () => {
      const [blocks, option, messages] = syntaxProblemsOf([
        'message {\n'.repeat(50_000),
        `option (a) = ${'{'.repeat(50_000)}${'}'.repeat(50_000)};`,
        `${'message M {'.repeat(50_000)}${'}'.repeat(50_000)}`,
      ]);
      expect(blocks[0].message).to.equal('Expected a name');
      expect(option).to.eql([]);
      expect(messages[0].message).to.contain('nest more than 1000 deep');
    });
  });

  describe('as a command', () => {
    it('lists one kind, reports a syntax error, and shows a changed detail', () => {
      const root = folder({
        'shop.proto': SHOP,
        'new/shop.proto': SHOP.replace('title = 1', 'title = 3'),
        'broken.proto': 'message Book { string title = }',
      });
      expect(command(root, 'symbols', '--kind', 'rpc', 'shop.proto').stdout).to.equal(
        'shop.proto:15:7: rpc Catalog.Watch(Book) returns (stream Book)\n',
      );
      expect(command(root, 'check', 'broken.proto').stdout).to.contain(':1:31: error: Expected a field number\n');
      expect(command(root, 'diff', 'shop.proto', 'new/shop.proto').stdout).to.equal(
        'new/shop.proto:10:10: changed field Book.title: string = 1 -> Book.title: string = 3\n',
      );
    });

    it('writes tags with their scopes, and leaves out what proto.json excludes', () => {
      const root = folder({ 'orders.proto': ORDERS, 'shop.proto': SHOP, 'proto.json': { exclude: ['shop.proto'] } });
      expect(command(root, 'symbols', '--format', 'ctags').stdout.match(/^\w.*/gm)).to.eql([
        'OPEN\torders.proto\t3;"\tvalue\tenum:Order.State',
        'Order\torders.proto\t1;"\tmessage',
        'State\torders.proto\t3;"\tenum\tmessage:Order',
        'book\torders.proto\t2;"\tfield\tmessage:Order',
        'stock\torders.proto\t4;"\tfield\tmessage:Order',
      ]);
    });

    it('speaks of its own language, and never of Foo', () => {
      const root = folder();
      const calls = [['--help'], ['symbols', '--help'], ['check', '--help'], ['diff', '--help'], ['check'], ['format']];
      for (const { stdout, stderr } of calls.map((args) => command(root, ...args))) {
        expect(stdout + stderr).to.contain('proto-language-server');
        expect(stdout + stderr).not.to.match(/foo(?!-test-)/i);
      }
      expect(command(root, '--version')).to.eql({ status: 0, stdout: '1.0.0\n', stderr: '' });
    });
  });

  describe('as a server', () => {
    async function serve() {
      const root = folder({ 'shop.proto': SHOP, 'orders.proto': ORDERS });
      const client = new Client([process.execPath, program, '--stdio']);
      afterTest(() => client.stop());
      await client.initialize(root, { capabilities: VSCODE });
      return { root, client, shop: uriOf(join(root, 'shop.proto')), orders: uriOf(join(root, 'orders.proto')) };
    }

    it('outlines, folds, selects and hovers', async () => {
      const { client, shop } = await serve();
      client.open(shop, SHOP);
      const [, book] = await client.ask('documentSymbol', shop);
      expect(book).to.deep.include({ name: 'Book', kind: 23, range: range(4, 0, 11, 1) });
      expect(names(book.children[0].children)).to.eql(['IN_STOCK', 'SOLD_OUT']);
      expect(book.children[1]).to.deep.include({ detail: 'string = 1', selectionRange: range(9, 9, 9, 14) });

      const folds = await client.ask('foldingRange', shop);
      expect(folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`)).to.eql(['4-11', '5-8', '13-15']);

      const [{ range: name, parent }] = await client.ask('selectionRange', shop, { positions: [at(6, 6)] });
      expect([name, parent.range, parent.parent.range]).to.eql([
        range(6, 4, 6, 12),
        range(6, 4, 6, 17),
        range(5, 2, 8, 3),
      ]);

      const { contents } = await client.ask('hover', shop, { position: at(4, 9) });
      expect(contents.value).to.match(/^```proto\nmessage Book\n```\n\nA book in the catalog\\?\.$/);
    });

    it('goes to the definition of a type in another file', async () => {
      const { client, shop, orders } = await serve();
      const targets = async (position) =>
        (await client.ask('definition', orders, { position })).map((link) => [
          link.targetUri,
          link.targetSelectionRange,
        ]);
      expect(await targets(at(1, 11))).to.eql([[shop, range(4, 8, 4, 12)]]);
      expect(await targets(at(3, 16))).to.eql([[shop, range(5, 7, 5, 12)]]);
    });

    it('searches by qualified name and by kind, and follows the disk', async () => {
      const { root, client } = await serve();
      expect(names(await client.search('Order.State'))).to.eql(['Order.State']);
      expect(names(await client.search('book'))).to.eql(['Book', 'book']);
      write(root, { 'new/author.proto': 'message Author {}' });
      await eventually(async () => expect(names(await client.search('Author'))).to.eql(['Author']));
    });

    it('shows a problem until it is mended', async () => {
      const { client, orders } = await serve();
      const shown = () => client.all('textDocument/publishDiagnostics').at(-1)?.diagnostics;
      client.open(orders, ORDERS.replace('1;', '1'));
      const problem = { source: 'proto', code: 'syntax', severity: 1, message: "Expected ';'" };
      await eventually(() => expect(shown()).to.eql([{ ...problem, range: range(1, 23, 1, 23) }]));
      client.change(orders, 2, { range: range(1, 23, 1, 23), text: ';' });
      await eventually(() => expect(shown()).to.eql([]));
    });
  });

  describe('in Neovim', () => {
    needsNeovim();

    it("outlines, searches, shows a problem and goes to a definition, set up by the guide's lines", async () => {
      const init = exampleLua(program);
      const editor = startNeovim(folder({ 'proto.json': {}, 'shop.proto': SHOP, 'orders.proto': ORDERS }), init);
      await editor.open('orders.proto');
      expect(await editor.outline()).to.eql(['Order', 'book', 'State', 'OPEN', 'stock']);
      expect(await editor.search('Book.SOLD')).to.eql(['Book.State.SOLD_OUT']);

      await editor.insertLine(2, 'string note = 3');
      await eventually(async () => expect(await editor.diagnostics()).to.eql(["Expected ';'"]));
      expect(await editor.outline()).to.include('note');

      await editor.save();
      await editor.moveTo('Book book');
      await editor.command('lua vim.lsp.buf.definition()');
      const place = () => editor.evaluate(`vim.fn.expand('%:t') .. ':' .. vim.fn.line('.')`);
      await eventually(async () => expect(await place()).to.equal('shop.proto:5'));
    });
  });
});
