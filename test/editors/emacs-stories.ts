import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { folder } from '../support/folders.js';
import { editing } from './stories.js';

/** A Git repository with an ignored folder, and a Foo project below its top. */
export async function editingInRepository(start) {
  const root = folder({
    '.gitignore': 'build/\n',
    'notes.txt': '',
    'pkg/foo.json': {},
    'pkg/a.foo': 'var a;\n',
    'pkg/build/one/made.foo': '',
  });
  execFileSync('git', ['init', '--quiet'], { cwd: root });
  const editor = start(root);
  await editor.open('pkg/a.foo');
  const filesOf = (project) =>
    editor.evaluate(`(vconcat (mapcar #'file-name-nondirectory (project-files ${project})))`);
  return { editor, filesOf };
}

/** What must hold with both Eglot and lsp-mode. */
export function tellEmacsStories(start) {
  it('leaves the project of other commands as Emacs finds it', async () => {
    const { filesOf } = await editingInRepository(start);
    expect(await filesOf('(project-current)')).to.have.members(['.gitignore', 'notes.txt', 'foo.json', 'a.foo']);
  });

  it('knows comments and highlights, and starts the server by foo-server-command', async () => {
    const { editor, onDisk } = await editing(
      start,
      { 'a.FOO': '/* c */ def f() {}\n' },
      `(setq foo-server-command
             (list "foo-language-server" "--log-level" "debug" "--log-file" (expand-file-name "server.log")))`,
    );
    expect(await editor.appearance(['/*', 'def', 'f('])).to.eql({
      comment: '// ',
      highlights: ['font-lock-comment-delimiter-face', 'font-lock-keyword-face', 'font-lock-function-name-face'],
    });
    expect(onDisk('server.log')).to.contain('textDocument/didOpen');
  });
}
