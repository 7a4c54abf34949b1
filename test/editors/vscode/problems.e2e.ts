import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { folder, write } from '../../support/folders.js';
import { openWindow } from './hooks.js';
import { ATTEMPT_MS, becomes, retry, writeUntil } from './waiting.js';

const BROKEN = 'var q';
const DUPLICATE = 'var a;\nvar a;\n';
const error = (file) => `${file} missing-token [Ln 1, Col 6]`;
const warning = (file) => `${file} duplicate-declaration [Ln 2, Col 5]`;

async function withProblems(path, expected) {
  const code = await openWindow(path);
  await code.showProblems();
  await becomes(() => code.problems(), expected);
  return code;
}

describe('Problems in VS Code', () => {
  it('lists closed files, and follows the disk and foo.json', async () => {
    const root = folder({ 'a.foo': BROKEN, 'deep/b.foo': DUPLICATE, 'c.foo': 'var c;\n' });
    const code = await withProblems(root, [error('a.foo'), warning('b.foo')]);
    rmSync(join(root, 'a.foo'));
    write(root, { 'c.foo': BROKEN });
    await becomes(() => code.problems(), [warning('b.foo'), error('c.foo')]);
    await code.openFile('deep/b.foo');
    write(root, { 'foo.json': { options: { ignoredWarnings: ['duplicate-declaration'] } } });
    await becomes(() => code.problems(), [error('c.foo')]);
  });

  it('goes back to the file when an edit is closed without saving', async () => {
    const code = await withProblems(folder({ 'a.foo': '', 'b.foo': BROKEN }), [error('b.foo')]);
    await code.openFile('a.foo');
    await code.type(BROKEN);
    await becomes(() => code.problems(), [error('a.foo'), error('b.foo')]);
    await code.run('View: Revert and Close Editor');
    await becomes(() => code.problems(), [error('b.foo')]);

    await code.openFile('b.foo');
    await code.press('End');
    await code.type(';');
    await becomes(() => code.problems(), []);
    await code.run('View: Close Editor');
    await code.page.getByRole('button', { name: "Don't Save" }).click();
    await becomes(() => code.problems(), [error('b.foo')]);
  });

  it('follows a broken open file that is renamed', async () => {
    const code = await withProblems(folder({ 'a.foo': BROKEN }), [error('a.foo')]);
    await code.openFile('a.foo');
    await code.renameInExplorer('a.foo', 'b.foo');
    await becomes(() => code.problems(), [error('b.foo')]);
  });

  it('lists an excluded file only while it is open', async () => {
    const root = folder({ 'a.foo': BROKEN, 'drafts/b.foo': BROKEN, 'foo.json': { exclude: ['drafts/'] } });
    const code = await withProblems(root, [error('a.foo')]);
    await code.openFile('drafts/b.foo');
    await becomes(() => code.problems(), [error('a.foo'), error('b.foo')]);
    await code.run('View: Close Editor');
    await becomes(() => code.problems(), [error('a.foo')]);
  });

  it('takes a setting in one folder of several, and a change to it', async () => {
    const ignoring = { 'foo.ignoredWarnings': ['duplicate-declaration'] };
    const root = folder({
      'one/a.foo': DUPLICATE,
      'one/.vscode/settings.json': ignoring,
      'two/b.foo': DUPLICATE,
      'two/.vscode/settings.json': {},
      'both.code-workspace': { folders: [{ path: 'one' }, { path: 'two' }] },
    });
    const code = await withProblems(join(root, 'both.code-workspace'), [warning('b.foo')]);
    const swapped = { 'one/.vscode/settings.json': {}, 'two/.vscode/settings.json': ignoring };
    await writeUntil(root, swapped, () => code.problems(), [warning('a.foo')]);
  });

  it('lists a mistake in a closed foo.json until it is corrected', async () => {
    const root = folder({ 'a.foo': BROKEN, 'foo.json': '{\n  "exclude": 1\n}\n' });
    const code = await openWindow(root);
    await code.showProblems();
    await retry(async () => expect((await code.problems()).join()).to.match(/^a\.foo .*,foo\.json .*\[Ln 2, /));
    write(root, { 'foo.json': {} });
    await becomes(() => code.problems(), [error('a.foo')]);
  });

  it('completes foo.json from its schema, and allows comments in it', async () => {
    const root = folder({ 'a.foo': BROKEN, 'foo.json': '// A comment.\n{\n\n}\n' });
    const code = await withProblems(root, [error('a.foo')]);
    await code.openFile('foo.json');
    await code.goTo(3, 1);
    await retry(async () => {
      await code.press('Escape');
      await code.press('Control+Space');
      await code.page
        .locator('.suggest-widget .monaco-list-row', { hasText: 'sourceRoots' })
        .click({ timeout: ATTEMPT_MS });
    });
    await code.press('Control+S');
    await retry(() => expect(readFileSync(join(root, 'foo.json'), 'utf8')).to.include('"sourceRoots": ['));
    expect(await code.page.locator('[id="status.editor.mode"]').innerText()).to.include('JSON with Comments');
    await becomes(() => code.problems(), [error('a.foo')]);
  });
});
