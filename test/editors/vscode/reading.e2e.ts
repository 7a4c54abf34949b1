import { join } from 'node:path';
import { expect } from 'chai';
import { fixtures, folder, write } from '../../support/folders.js';
import { openWindow } from './hooks.js';
import { becomes, retry } from './waiting.js';

describe('reading in VS Code', () => {
  it('outlines a file as it is typed, with overloads told apart', async () => {
    const code = await openWindow(folder({ 'a.foo': 'var x;\ndef f(a) {}\ndef f(a, b) {}\n' }));
    await code.showOutline();
    await code.openFile('a.foo');
    await becomes(() => code.outline(), ['x', 'f(a)', 'f(a, b)']);
    await code.type('var y; ');
    await becomes(() => code.outline(), ['y', 'x', 'f(a)', 'f(a, b)']);
  });

  it('renames the symbols of an open outline when parametersInNames changes', async () => {
    const root = folder({ 'a.foo': 'def f(a) {}\n', '.vscode/settings.json': {} });
    const code = await openWindow(root);
    await code.showOutline();
    await code.openFile('a.foo');
    await becomes(() => code.outline(), ['f(a)']);
    write(root, { '.vscode/settings.json': { 'foo.parametersInNames': false } });
    await becomes(() => code.outline(), ['f | (a)']);
  });

  it('searches the workspace before any file is open, by name, arity and caret', async () => {
    const code = await openWindow(join(fixtures(), 'bookshop'));
    await code.findsSymbols('findBook', [
      'findBook(isbn) | catalog/books.foo',
      'findBook(title, author) | catalog/books.foo',
      'findBooksByAuthor(author) | catalog/authors.foo',
    ]);
    await code.findsSymbols('add book', ['addBook(isbn, title, author) | catalog/books.foo']);
    await code.findsSymbols('^def', ['^def | orders/basket.foo']);
    await code.findsSymbols('findBook/2', ['findBook(title, author) /2 | catalog/books.foo']);
    await code.press('Enter');
    await becomes(() => code.cursor(), 'Ln 8, Col 5');
  });

  it('expands the selection to the declaration, and to that with its comment', async () => {
    const [comment, declaration] = ['// Adds.', 'def add(a, b) {}'];
    const code = await openWindow(folder({ 'a.foo': `var x;\n${comment}\n${declaration} def g() {}\n` }));
    await code.showOutline();
    await code.openFile('a.foo');
    await becomes(() => code.outline(), ['x', 'add(a, b)', 'g()']);
    await code.goTo(3, 6);
    // VS Code puts in steps of its own, for words and lines, but none of them ends before `def g`.
    const sizes = [];
    while (!(sizes.at(-1) > declaration.length + comment.length)) {
      const before = await code.cursor();
      await code.press('Shift+Alt+ArrowRight');
      await retry(async () => expect(await code.cursor()).not.to.equal(before));
      sizes.push(Number(/(\d+) selected/.exec(await code.cursor())[1]));
    }
    expect(sizes).to.include.members(['add'.length, declaration.length, `${comment}\n${declaration}`.length]);
  });

  for (const source of ['the grammar', 'the server']) {
    it(`highlights by ${source}`, async () => {
      const COLOURS = { keyword: 10, variable: 20, function: 30, parameter: 40, comment: 50 };
      const SCOPES = { keyword: 'storage.type', function: 'entity.name.function', parameter: 'variable.parameter' };
      const byKind = (entry) =>
        Object.entries(COLOURS).map(([kind, red]) => entry(kind, `#${red.toString(16).padStart(2, '0')}0102`));
      const settings =
        source === 'the grammar'
          ? {
              'editor.semanticHighlighting.enabled': false,
              'editor.tokenColorCustomizations': {
                textMateRules: byKind((kind, foreground) => ({
                  scope: `source.foo ${SCOPES[kind] ?? kind}`,
                  settings: { foreground },
                })),
              },
            }
          : { 'editor.semanticTokenColorCustomizations': { rules: Object.fromEntries(byKind((...entry) => entry)) } };
      const text = 'var ^def; // var a\nvar variant\ndef /* def */ f(^var,\nb) {}\n';
      const code = await openWindow(folder({ 'a.foo': text, '.vscode/settings.json': settings }));
      await code.openFile('a.foo');
      const tokens = async () =>
        (await code.colours()).flatMap(([token, colour]) => {
          const kind = Object.keys(COLOURS).find((name) => colour === `rgb(${COLOURS[name]}, 1, 2)`);
          return kind ? `${kind} ${token}` : [];
        });
      await becomes(tokens, [
        ...['keyword var', 'variable ^def', 'comment // var a'],
        ...['keyword var', 'variable variant'],
        ...['keyword def', 'comment /* def */', 'function f', 'parameter ^var'],
        'parameter b',
      ]);
    });
  }
});
