// What must hold in every editor. `start` opens one in a folder, with the actions of drivers/remote-control.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { VARIANTS_PROGRAM } from '../language/variants.js';
import { eventually } from '../support/checks.js';
import { folder, write } from '../support/folders.js';
import { cli } from '../support/server.js';

const MISSING_SEMICOLON = "Expected ';' after variable 'q'";

/**
 * A request comes first, so that what the editor shows is not left over from before the last step. Each try repeats
 * it, because Emacs 28 leaves a notification that arrives together with a reply unread until more input comes.
 */
function expectDiagnostics(editor, messages) {
  return eventually(async () => {
    await editor.outline();
    expect(await editor.diagnostics()).to.eql(messages);
  });
}

/** Starts an editor on a new folder of `files`, and opens the first of them. */
export async function editing(start, files, ...settings) {
  const root = folder(files);
  const editor = await start(root, ...settings);
  await editor.open(Object.keys(files)[0]);
  return { root, editor, onDisk: (name) => readFileSync(join(root, name), 'utf8') };
}

/** Saves `a.foo`, which holds `def   f(a,) {}`, once with problems to fix and once with none. */
export async function expectFixesOnSave(editor, onDisk) {
  await editor.insertLine(1, 'var x');
  await editor.save();
  expect(onDisk('a.foo')).to.equal('var x;\ndef f(a) {}\n');
  await editor.insertLine(1, 'var   y;');
  await editor.save();
  expect(onDisk('a.foo')).to.equal('var y;\nvar x;\ndef f(a) {}\n');
}

/** `commentFor` gives the text of a comment that the editor must count its way past. */
export function tellCommonStories(start, commentFor?) {
  it('outlines and searches, unsaved text too, tells overloads apart, and ends the server on quitting', async () => {
    const { editor } = await editing(start, {
      'src/main.foo': 'var x;\ndef find(isbn) {}\ndef find(title, author) {}\n',
      'other.foo': 'def findOther() {}\n',
      'foo.json': {},
    });
    const overloads = ['find(isbn)', 'find(title, author)'];
    expect(await editor.outline()).to.eql(['x', ...overloads]);
    expect([await editor.jumpToSymbol(overloads[1]), await editor.jumpToSymbol(overloads[0])]).to.eql([3, 2]);
    await editor.insertLine(1, 'var findTyped;');
    expect(await editor.outline()).to.eql(['findTyped', 'x', ...overloads]);
    expect(await editor.search('find')).to.have.members([...overloads, 'findOther()', 'findTyped']);

    expect(editor.runningServers()).to.have.length(1);
    await editor.quit();
    await eventually(() => expect(editor.runningServers()).to.eql([]));
  });

  it('shows an error for as long as it is there: through a reload, a cut and paste, and closing', async () => {
    const { editor } = await editing(start, { 'a.foo': 'var q\nvar z;\n', 'foo.json': {} });
    await expectDiagnostics(editor, [MISSING_SEMICOLON]);
    await editor.reload();
    await expectDiagnostics(editor, [MISSING_SEMICOLON]);

    await editor.deleteLine(1);
    await editor.pasteLine(1);
    await expectDiagnostics(editor, [MISSING_SEMICOLON]);
    await editor.deleteLine(1);
    await expectDiagnostics(editor, []);
    await editor.save();

    await editor.insertLine(1, 'var q');
    await expectDiagnostics(editor, [MISSING_SEMICOLON]);
    await editor.close();
    await editor.open('a.foo');
    await expectDiagnostics(editor, []);
  });

  it('drops a warning that foo.json comes to ignore, and shows it again', async () => {
    const { root, editor } = await editing(start, { 'a.foo': 'def f(,a) {}\n', 'foo.json': {} });
    const warnings = JSON.parse(cli(['check', '--format', 'json'], { cwd: root }).stdout).map(({ message }) => message);
    expect(warnings).to.have.length(1);
    await expectDiagnostics(editor, warnings);
    write(root, { 'foo.json': { options: { ignoredWarnings: ['leading-comma'] } } });
    await expectDiagnostics(editor, []);
    write(root, { 'foo.json': {} });
    await expectDiagnostics(editor, warnings);
  });

  it('renames after a wide character, and formats a file without a final line end as the command does', async () => {
    const root = folder({ 'foo.json': {} });
    const editor = await start(root);
    const comment = (await commentFor?.(editor)) ?? '😀';
    write(root, { 'a.foo': `var   a;\n/* ${comment} */ def f(x,y) {}` });
    await editor.open('a.foo');
    await editor.rename('f(', 'renamed');
    await editor.format();
    await editor.save();
    expect(readFileSync(join(root, 'a.foo'), 'utf8')).to.equal(`var a;\n/* ${comment} */ def renamed(x, y) {}\n`);
    if (editor.selections) expect(await editor.selections('y)', 3)).to.eql(['y', 'x, y', '(x, y)']);
  });
}

/** `settingsFor` makes the editor start a command for `.nest` files. */
export function tellLineEndStories(start, settingsFor) {
  const command = ['env', 'NEST_VARIANT=crlf', process.execPath, VARIANTS_PROGRAM, '--stdio'];
  for (const [title, lineEnd] of Object.entries({ LF: '\n', CRLF: '\r\n' })) {
    it(`adds no line and no second CR to a file with ${title}, however often a formatter returns CRLF`, async () => {
      const text = 'item  a; \n\nbox b {\n}\n'.replaceAll('\n', lineEnd);
      const { editor, onDisk } = await editing(start, { 'a.nest': text }, settingsFor(command));
      for (let round = 0; round < 2; round++) {
        await editor.format();
        await editor.save();
        expect(onDisk('a.nest').replaceAll('\r\n', '\n')).to.equal('item a;\n\nbox b {\n}\n');
        await editor.close();
        await editor.open('a.nest');
      }
    });
  }

  for (const text of ['item a;\nitem b;', 'item a;\nitem b;\n  ']) {
    it(`adds no blank line when a formatter ends ${JSON.stringify(text)} with a line end`, async () => {
      const { editor, onDisk } = await editing(start, { 'a.nest': text }, settingsFor(command));
      await editor.format();
      await editor.format();
      await editor.save();
      expect(onDisk('a.nest').replaceAll('\r\n', '\n')).to.equal('item a;\nitem b;\n');
    });
  }
}

/** For editors in which our files choose the root. */
export function tellRootStories(start) {
  const FILES = {
    'inner/src/a.foo': 'var seenHere;\n',
    'inner/b.foo': 'var seenInner;\n',
    'c.foo': 'var seenOuter;\n',
  };
  const GIT = { HEAD: 'ref: refs/heads/main\n', 'objects/': '', 'refs/': '' };
  const repository = (at) => Object.fromEntries(Object.entries(GIT).map(([name, text]) => [`${at}/${name}`, text]));
  const CASES = {
    'a nearer .git over a far foo.json': [{ 'foo.json': {}, ...repository('inner/.git') }, ['seenHere', 'seenInner']],
    'a nearer foo.json over a far .git': [{ 'inner/foo.json': {}, ...repository('.git') }, ['seenHere', 'seenInner']],
    "the file's folder where there is neither": [{ 'inner/src/d.foo': 'var seenBeside;' }, ['seenHere', 'seenBeside']],
  };
  for (const [title, [markers, names]] of Object.entries(CASES)) {
    it(`takes for the root ${title}`, async () => {
      const { editor } = await editing(start, { ...FILES, ...markers });
      expect(await editor.search('seen')).to.have.members(names);
    });
  }
}
