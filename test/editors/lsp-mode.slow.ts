import { expect } from 'chai';
import { needsEmacs, startEmacs } from './drivers/emacs.js';
import { tellEmacsStories } from './emacs-stories.js';
import { editing, tellCommonStories, tellRootStories } from './stories.js';

const start = (root, settings?) => startEmacs('lsp-mode', root, settings);

/** Before version 10, lsp-mode counts an emoji as one unit where the protocol has two. */
const commentFor = async (editor) => ((await editor.evaluate("(boundp 'lsp--move-to-column-function)")) ? '😀' : 'é');

describe('Emacs with lsp-mode', () => {
  needsEmacs('lsp-mode');
  tellCommonStories(start, commentFor);
  tellRootStories(start);
  tellEmacsStories(start);

  it('hints at a quick fix where the cursor rests, but not at sorting', async () => {
    const { editor } = await editing(start, { 'a.foo': 'var z;\nvar a;\nvar q\n' });
    expect(await editor.hint('var q')).to.contain("';'");
    await editor.deleteLine(3);
    expect(await editor.hint('z;')).to.equal('');
  });
});
