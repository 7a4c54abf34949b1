import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { toTextEdits } from '../../server/lsp/convert.js';
import { smallEdits } from '../../shared/text/diff.js';
import { Snapshot } from '../../shared/text/snapshot.js';
import { runs } from '../support/hooks.js';
import { eventually } from '../support/checks.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { documentedLua, needsNeovim, exampleLua, startNeovim } from './drivers/neovim.js';
import { editing, expectFixesOnSave, tellCommonStories, tellLineEndStories, tellRootStories } from './stories.js';

const withSettings = (lua) => `${lua}\n${documentedLua('runtimepath')}`;

/**
 * Stands in for lazy.nvim, which neither Debian nor npm has. Like it, this resets 'runtimepath', turns off Neovim's own
 * loading of plugins, and sources each plugin's files while init.lua is still running.
 */
const LAZY = `
  package.loaded.lazy = { setup = function(specs)
    vim.opt.runtimepath = { vim.fn.stdpath('config'), vim.env.VIMRUNTIME }
    vim.o.loadplugins = false
    vim.cmd('runtime filetype.lua')
    for _, spec in ipairs(specs) do
      vim.opt.runtimepath:append(spec.dir)
      for _, file in ipairs(vim.fn.glob(spec.dir .. '/plugin/*', true, true)) do vim.cmd('source ' .. file) end
      vim.cmd('augroup filetypedetect')
      for _, file in ipairs(vim.fn.glob(spec.dir .. '/ftdetect/*', true, true)) do vim.cmd('source ' .. file) end
      vim.cmd('augroup END')
    end
  end }
`;

describe('Neovim', () => {
  needsNeovim();
  tellCommonStories(startNeovim);
  tellRootStories(startNeovim);
  tellLineEndStories(
    startNeovim,
    (
      command,
    ) => `local config = { cmd = vim.json.decode([==[${JSON.stringify(command)}]==]), root_dir = vim.fn.getcwd() }
      local function attach(event)
        if vim.lsp.start then return vim.lsp.start(config) and nil end
        vim.lsp.buf_attach_client(event.buf, vim.lsp.start_client(config))
      end
      vim.api.nvim_create_autocmd('BufRead', { pattern = '*.nest', callback = attach })`,
  );

  it("applies a formatter's edits to give its text, whichever line ends each of them has", async () => {
    const lines = fc
      .array(fc.constantFrom('a', 'bc', ' ', '\n', '\n', '😀', ';'), { maxLength: 8 })
      .map((all) => `${all.join('')}\n`);
    const lineEnd = fc.constantFrom('\n', '\r\n');
    const samples = fc.sample(fc.tuple(lines, fc.option(lines), lineEnd, lineEnd), runs(500));
    const cases = samples.map(([text, other, oldEnd, newEnd]) => {
      const wanted = other ?? text.replaceAll(' ', '');
      const before = new Snapshot(text.replaceAll('\n', oldEnd));
      return { text, wanted, edits: toTextEdits(before, smallEdits(before.text, wanted.replaceAll('\n', newEnd))) };
    });
    const results = await startNeovim(folder({ 'cases.json': JSON.stringify(cases) }))
      .evaluate(`vim.tbl_map(function(case)
      local buffer = vim.api.nvim_create_buf(false, false)
      vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(case.text:sub(1, -2), '\\n', { plain = true }))
      vim.lsp.util.apply_text_edits(case.edits, buffer, 'utf-16')
      return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\\n') .. '\\n'
    end, vim.json.decode(vim.fn.readfile('cases.json')[1]))`);
    expect(results).to.eql(cases.map(({ wanted }) => wanted));
  });

  const expectMessage = (editor, text) => eventually(() => expect(editor.messages()).to.contain(text));

  it('knows comments and highlights', async () => {
    const { editor } = await editing(startNeovim, { 'a.FOO': '/* 😀 */ def f() {}\n' });
    expect(await editor.appearance(['/*', 'def', 'f('])).to.eql({
      comment: '// %s',
      highlights: ['fooComment', 'fooKeyword', 'fooFunction'],
    });
  });

  it("starts from the manual's lazy.nvim spec", async () => {
    const init = `${LAZY} require('lazy').setup({ ${documentedLua('dir =')} })`;
    const { editor, onDisk } = await editing(startNeovim, { 'a.foo': 'def   f(a) {}' }, init);
    expect(await editor.outline()).to.eql(['f(a)']);
    await editor.format();
    await editor.save();
    expect(onDisk('a.foo')).to.equal('def f(a) {}\n');
  });

  it("fixes and formats on saving, with the manual's recipe", async () => {
    const init = withSettings(documentedLua('BufWritePre'));
    const { editor, onDisk } = await editing(startNeovim, { 'a.foo': 'def   f(a,) {}\n' }, init);
    await expectFixesOnSave(editor, onDisk);
  });

  it('formats without a blank last line after a reload, also one that the disk caused', async () => {
    const { root, editor } = await editing(startNeovim, { 'a.foo': 'var   a;' });
    await editor.reload();
    await editor.format();
    expect(await editor.text()).to.equal('var a;\n');
    await editor.save();
    write(root, { 'a.foo': 'var   changed;' });
    await editor.command('checktime');
    await eventually(async () => expect(await editor.outline()).to.eql(['changed']));
    await editor.format();
    expect(await editor.text()).to.equal('var changed;\n');
  });

  it('copies and moves into any kind of file without a blank last line, and says so', async () => {
    const declaration = '/* 😀 */ def f(x) {}\n';
    const { editor, onDisk } = await editing(startNeovim, {
      'a.foo': `var x;\n${declaration}`,
      'empty.foo': '',
      'opened.foo': '',
      'unended.foo': 'var u;',
      'other file.foo': 'var other;\n',
    });
    await editor.open('opened.foo');
    await editor.open('a.foo');
    await editor.moveTo('f(');
    for (const name of ['new.foo', 'empty.foo', 'opened.foo', 'unended.foo']) {
      await editor.command(`FooCopy ${name}`);
      await expectMessage(editor, `Copied the declaration to ${name}`);
    }
    await editor.command('FooMove other\\ file.foo');
    await expectMessage(editor, 'Moved the declaration to other file.foo');
    await editor.command('wall');
    expect(['new.foo', 'empty.foo', 'opened.foo', 'unended.foo', 'other file.foo', 'a.foo'].map(onDisk)).to.eql([
      ...Array(3).fill(declaration),
      `var u;\n${declaration}`,
      `var other;\n${declaration}`,
      'var x;\n',
    ]);
  });

  it('keeps the declaration, and claims no success, when a move is refused or cannot be applied', async () => {
    const { editor } = await editing(startNeovim, { 'locked.foo': 'var b;\n', 'a.foo': 'var a;\n' });
    await editor.command('setlocal nomodifiable');
    await editor.open('a.foo');
    await editor.command('FooMove notes.txt');
    await expectMessage(editor, 'notes.txt');
    await editor.command('FooMove locked.foo');
    await expectMessage(editor, 'modifiable');
    expect(await editor.text()).to.equal('var a;\n');
    expect(editor.messages()).not.to.contain('Moved');
  });

  it('says when the server is not on PATH', async () => {
    const editor = startNeovim(folder({ 'a.foo': 'var a;\n' }), withSettings(`vim.env.PATH = '/nowhere'`));
    await editor.command('edit a.foo');
    await expectMessage(editor, 'foo-language-server was not found');
    await editor.command('FooMove b.foo');
    await expectMessage(editor, 'is not running');
  });

  it('names the server by its full path on Windows, where a bare name finds no .cmd file', async () => {
    const program = await startNeovim(folder()).evaluate(`(function()
      local has = vim.fn.has
      vim.fn.has = function(feature) return feature == 'win32' and 1 or has(feature) end
      return dofile(vim.api.nvim_get_runtime_file('lsp/foo.lua', false)[1]).cmd[1]
    end)()`);
    expect(program).to.match(/^\/.*\/bin\/foo-language-server$/);
  });

  it('takes settings and root markers from vim.g.foo_lsp, and leaves out its key on request', async () => {
    const { editor } = await editing(
      startNeovim,
      { 'in/a.foo': 'def seen(a) {}\n', 'in/foo.json': {}, 'b.foo': 'var seenB;\nvar seenLonger;\n', top: '' },
      withSettings(`vim.g.foo_no_mappings = true
        vim.g.foo_lsp = { root_markers = { 'top', 'foo.json' }, settings = { foo = { symbolLimit = 2 } } }`),
    );
    expect(await editor.search('seen')).to.eql(['seen(a)', 'seenB']);
    expect(await editor.evaluate(`vim.fn.maparg('<M-o>', 'n')`)).to.equal('');
  });

  it('shows a mistake in foo.json in that file', async () => {
    const { editor } = await editing(startNeovim, { 'a.foo': 'var a;\n', 'foo.json': '{ "sourceRoots": 1 }' });
    await editor.command('edit foo.json');
    await eventually(async () => expect((await editor.diagnostics()).join()).to.contain('sourceRoots'));
  });

  it('finds references and renames in a closed file and in unsaved text, with the Protobuf example', async () => {
    const root = folder({
      'proto.json': {},
      'book.proto': 'package shop;\nmessage Book { enum State { SOLD = 0; } }\n',
      'closed.proto': 'import "book.proto";\n/* 😀 Book */ message Stock { optional shop.Book.State state = 1; }\n',
      'other.proto': 'package other;\nmessage Book { optional Book next = 1; }\n',
      'unsaved.proto': 'import "book.proto";\nmessage Empty {}\n',
    });
    const onDisk = (name) => readFileSync(join(root, name), 'utf8');
    const editor = startNeovim(root, exampleLua(join(REPOSITORY, 'docs/protobuf-server.mjs')));
    await editor.open('unsaved.proto');
    await editor.insertLine(2, 'message Order { optional shop.Book book = 1; }');
    await editor.open('book.proto');
    // Neovim counts columns in bytes.
    expect(await editor.references('Book')).to.have.members([
      'book.proto:2:9',
      'closed.proto:2:47',
      'unsaved.proto:2:31',
    ]);

    await editor.command(`lua vim.lsp.buf.rename('string')`);
    await expectMessage(editor, "'string' is a keyword");

    await editor.rename('Book', 'Volume');
    expect(onDisk('unsaved.proto')).not.to.contain('shop.');
    await editor.command('wall');
    expect(['book.proto', 'closed.proto', 'other.proto', 'unsaved.proto'].map(onDisk)).to.eql([
      'package shop;\nmessage Volume { enum State { SOLD = 0; } }\n',
      'import "book.proto";\n/* 😀 Book */ message Stock { optional shop.Volume.State state = 1; }\n',
      'package other;\nmessage Book { optional Book next = 1; }\n',
      'import "book.proto";\nmessage Order { optional shop.Volume book = 1; }\nmessage Empty {}\n',
    ]);
  });
});
