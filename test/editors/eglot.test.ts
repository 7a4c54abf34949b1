import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { codeBlocks } from '../support/docs.js';
import { folder } from '../support/folders.js';
import { needsEmacs, startEmacs } from './drivers/emacs.js';
import { editingInRepository, tellEmacsStories } from './emacs-stories.js';
import { editing, expectFixesOnSave, tellCommonStories, tellLineEndStories, tellRootStories } from './stories.js';

const start = (root, settings?) => startEmacs('eglot', root, settings);

describe('Emacs with Eglot', () => {
  needsEmacs('eglot');
  tellCommonStories(start);
  tellRootStories(start);
  tellEmacsStories(start);
  tellLineEndStories(
    start,
    (command) => `(define-derived-mode nest-mode prog-mode "Nest")
      (add-to-list 'auto-mode-alist '("[.]nest$" . nest-mode))
      (add-to-list 'eglot-server-programs '(nest-mode ${command.map((each) => JSON.stringify(each)).join(' ')}))
      (add-hook 'nest-mode-hook #'eglot-ensure)`,
  );

  it("fixes and formats on saving, with the manual's recipe", async () => {
    const recipe = codeBlocks('docs/editors.md', 'elisp').find((block) => block.includes('eglot-format-buffer'));
    const { editor, onDisk } = await editing(start, { 'a.foo': 'def   f(a,) {}\n' }, recipe);
    await expectFixesOnSave(editor, onDisk);
  });

  it('finds the root from where a linked folder really is', async () => {
    const root = folder({ 'real/foo.json': {}, 'real/src/a.foo': 'var seenHere;\n', 'real/b.foo': 'var seenAbove;\n' });
    symlinkSync('real/src', join(root, 'link'));
    const editor = start(root);
    await editor.open('link/a.foo');
    expect(await editor.search('seen')).to.have.members(['seenHere', 'seenAbove']);
  });

  it('gives Eglot, which watches the folders of these files, only what lies in the root and is not ignored', async () => {
    const { filesOf } = await editingInRepository(start);
    expect(await filesOf('(eglot--project (eglot-current-server))')).to.have.members(['foo.json', 'a.foo']);
  });
});
