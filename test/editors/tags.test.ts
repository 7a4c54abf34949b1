import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { folder, write } from '../support/folders.js';
import { needs } from '../support/programs.js';
import { cli } from '../support/server.js';

const FILES = {
  'a.foo': 'var b;\nvar B;\nvar _a;\nvar twice;\nvar twice;\n',
  'sub dir/é.foo': `${'// 😀 padding\r\n'.repeat(300)}/* é \x7f\f */ def target(p, q) {}\r\ndef ^var() {}\r\n`,
};

function withTags(format, name, files = FILES) {
  const cwd = folder(files);
  write(cwd, { [name]: cli(['symbols', '--format', format], { cwd }).stdout });
  return (command, ...args) =>
    execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
}

describe('a ctags file in readtags', () => {
  needs('readtags', ['--help']);

  it('has each name where a binary search looks for it', () => {
    const run = withTags('ctags', 'tags', { ...FILES, 'tab\t.foo': 'var odd;' });
    expect(
      ['b', 'B', '_a', 'twice', 'var', 'odd'].map((name) => run('readtags', name).trim().split('\n').length),
    ).to.eql([1, 1, 1, 2, 1, 1]);
    expect(run('readtags', '-e', 'target')).to.equal('target\tsub dir/é.foo\t301;"\tkind:f\n');
    expect(run('readtags', 'odd')).to.equal('odd\ttab\\t.foo\t1\n');
    expect(run('readtags', '-l').match(/^\w+/gm)).to.eql(['B', '_a', 'b', 'odd', 'target', 'twice', 'twice', 'var']);
  });
});

describe('a ctags file in Neovim', () => {
  needs('nvim', ['--version']);

  it('takes :tag to the declaration', () => {
    const run = withTags('ctags', 'tags');
    const jump = (command) =>
      run(
        'nvim',
        '--headless',
        '--clean',
        '-n',
        '-c',
        command,
        '-c',
        `lua io.write(vim.fn.expand('%'), ':', vim.fn.line('.'))`,
        '-c',
        'qall',
      );
    expect([jump('tag target'), jump('tag B'), jump('2tag twice')]).to.eql(['sub dir/é.foo:301', 'a.foo:2', 'a.foo:5']);
  });
});

describe('an etags file in Emacs', () => {
  needs('emacs', ['--version']);

  it('takes xref to each declaration', () => {
    const program = `(progn (require 'etags) (visit-tags-table "TAGS") (setq tags-case-fold-search nil)
      (dolist (name '("target" "var" "twice"))
        (dolist (item (xref-backend-definitions 'etags name))
          (let ((marker (xref-location-marker (xref-item-location item))))
            (with-current-buffer (marker-buffer marker) (princ (format "%s:%d " (buffer-name) (line-number-at-pos marker))))))))`;
    expect(withTags('etags', 'TAGS')('emacs', '-Q', '--batch', '--eval', program)).to.equal(
      'é.foo:301 é.foo:302 a.foo:4 a.foo:5 ',
    );
  });
});
