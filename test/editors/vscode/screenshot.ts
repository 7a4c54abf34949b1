// Takes docs/vscode.png. Run it by `npm run test:vscode -- --screenshot`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { fixtures, REPOSITORY, write } from '../../support/folders.js';
import { cleanUp } from '../../support/hooks.js';
import { startCodeServer } from './code-server.js';
import { retry } from './waiting.js';
import { Workbench } from './workbench.js';

const root = join(fixtures(), 'bookshop');
const read = (path) => readFileSync(join(root, path), 'utf8');
// The sample project is sound, so two mistakes give Problems something to show.
write(root, {
  'catalog/books.foo': read('catalog/books.foo').replace('MAX_TITLE_LENGTH;', 'MAX_TITLE_LENGTH'),
  'shop.foo': `${read('shop.foo')}def openShop() {}\n`,
  '.vscode/settings.json': {
    'workbench.colorTheme': 'Default Dark Modern',
    'files.exclude': { '.vscode': true },
    'breadcrumbs.enabled': false,
    'editor.padding.top': 56,
  },
});

const codeServer = await startCodeServer();
try {
  const code = await Workbench.open(codeServer, root);
  await code.page.setViewportSize({ width: 1000, height: 640 });
  await code.showOutline();
  await code.showProblems();
  await code.openFile('catalog/books.foo');
  await retry(async () => {
    expect(await code.outline()).to.have.length(5);
    expect(await code.problems()).to.have.length(2);
  });
  await code.page.mouse.move(20, 400);
  await code.findsSymbols('findBook', [
    'findBook(isbn) | catalog/books.foo',
    'findBook(title, author) | catalog/books.foo',
    'findBooksByAuthor(author) | catalog/authors.foo',
  ]);
  await code.page.screenshot({ path: join(REPOSITORY, 'docs/vscode.png'), animations: 'disabled' });
} finally {
  await codeServer.stop();
  await cleanUp();
}
