import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { folder, write } from '../../support/folders.js';
import { openWindow } from './hooks.js';
import { becomes, retry, writeUntil } from './waiting.js';

const SOURCE = '// Adds.\ndef add(a, b) {}\ndef stay() {}\n';

/** A window with `a.foo` open and served. */
async function editing(root) {
  const code = await openWindow(root);
  await code.showOutline();
  await code.openFile('a.foo');
  await retry(async () => expect(await code.outline()).not.to.be.empty);
  return code;
}

/** Saves all files until they hold `expected`. */
function savesAs(code, root, expected) {
  const read = (name) => [name, existsSync(join(root, name)) && readFileSync(join(root, name), 'utf8')];
  return retry(async () => {
    await code.run('File: Save All Files');
    expect(Object.fromEntries(Object.keys(expected).map(read))).to.eql(expected);
  });
}

const notifies = (code, pattern) =>
  retry(async () => expect((await code.notifications()).join('\n')).to.match(pattern));

describe('editing in VS Code', () => {
  it('moves a declaration to a closed file, and offers only those that can take it, each by its own label', async () => {
    const root = folder({
      'a.foo': SOURCE,
      'one/util.foo': 'var x;\n',
      'two/util.foo': 'var y;\n',
      'taken.foo': 'def add(x, y) {}\n',
      '$(zap).foo': '',
    });
    const code = await editing(root);
    await code.openFile('taken.foo');
    await code.openFile('a.foo');
    await code.goTo(2, 6);
    await code.run('Refactor...');
    await becomes(() => code.actions(), ["Move 'add(a, b)' to file...", "Copy 'add(a, b)' to file..."]);
    await code.press('Enter');
    await retry(async () =>
      expect(await code.picks()).to.have.members(['$(zap).foo', 'one/util.foo', 'two/util.foo', 'New File...']),
    );
    await code.pick('two/util.foo');
    await savesAs(code, root, {
      'a.foo': 'def stay() {}\n',
      'one/util.foo': 'var x;\n',
      'two/util.foo': 'var y;\n// Adds.\ndef add(a, b) {}\n',
    });
  });

  it('copies a declaration to a new file', async () => {
    const root = folder({ 'a.foo': SOURCE });
    const code = await editing(root);
    await code.goTo(2, 6);
    await code.run('Foo: Copy Declaration to File...');
    await code.pick('New File...');
    await code.saveAs(join(root, 'sums.foo'));
    await retry(() => expect(existsSync(join(root, 'sums.foo'))).to.equal(true));
    await savesAs(code, root, { 'a.foo': SOURCE, 'sums.foo': '// Adds.\ndef add(a, b) {}\n' });
  });

  it('says in words why a move is refused', async () => {
    const root = folder({ 'a.foo': SOURCE, 'b.foo': '' });
    const code = await editing(root);
    await code.goTo(2, 6);
    await code.run('Foo: Move Declaration to File...');
    await becomes(() => code.picks(), ['b.foo', 'New File...']);
    write(root, { 'b.foo': 'def add(x, y) {}\n' });
    await code.pick('b.foo');
    await notifies(code, /^Cannot move: .*already/);
    expect(await code.text()).to.equal(SOURCE);
  });

  it('moves nothing if the file changes while the picker is open', async () => {
    const root = folder({ 'a.foo': SOURCE, 'b.foo': '' });
    const code = await editing(root);
    await code.goTo(2, 6);
    await code.run('Foo: Move Declaration to File...');
    await becomes(() => code.picks(), ['b.foo', 'New File...']);
    const changed = `var x;\nvar other;\n${SOURCE}`;
    await writeUntil(root, { 'a.foo': changed }, () => code.text(), changed);
    await code.pick('b.foo');
    await notifies(code, /^Cannot move: The file changed/);
  });

  it('says why a broken file is not formatted, and formats it after a quick fix', async () => {
    const code = await editing(folder({ 'a.foo': 'var   a\n' }));
    await code.run('Format Document');
    await notifies(code, /syntax error/);
    await code.openFile('a.foo');
    await code.run('Auto Fix...');
    await becomes(() => code.text(), 'var   a;\n');
    await code.run('Format Document');
    await becomes(() => code.text(), 'var a;\n');
  });

  it('sorts as a source action, and toggles a comment', async () => {
    const code = await editing(folder({ 'a.foo': 'var b;\nvar a;\n' }));
    await code.run('Source Action...');
    await becomes(() => code.actions(), ['Sort declarations']);
    await code.press('Enter');
    await becomes(() => code.text(), 'var a;\nvar b;\n');
    await code.goTo(1, 1);
    await code.press('Control+/');
    await becomes(() => code.text(), '// var a;\nvar b;\n');
  });
});
