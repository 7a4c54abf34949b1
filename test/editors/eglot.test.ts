import { expect } from 'chai';
import { needsEmacs, startEmacs } from './drivers/emacs.js';
import { editingInRepository, tellEmacsStories } from './emacs-stories.js';
import { tellCommonStories, tellRootStories } from './stories.js';

const start = (root, settings?) => startEmacs('eglot', root, settings);

describe('Emacs with Eglot', () => {
  needsEmacs('eglot');
  tellCommonStories(start);
  tellRootStories(start);
  tellEmacsStories(start);

  it('gives Eglot, which watches the folders of these files, only what lies in the root and is not ignored', async () => {
    const { filesOf } = await editingInRepository(start);
    expect(await filesOf('(eglot--project (eglot-current-server))')).to.have.members(['foo.json', 'a.foo']);
  });
});
