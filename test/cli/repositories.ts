import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';
import { folder } from '../support/folders.js';

/** Keeps out the user's own Git settings, and those of a hook that runs these tests. */
export const GIT_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'))),
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_ALLOW_PROTOCOL: 'file',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
};

export const git = (cwd, ...args) =>
  execFileSync('git', args, { cwd, env: GIT_ENV, encoding: 'utf8', stdio: 'pipe' }).trim();

/** Commits all files, ignored ones too. */
export function commitAll(cwd, message = 'A change') {
  git(cwd, 'add', '--all', '--force');
  git(cwd, 'commit', '--allow-empty', '--message', message);
}

/** A repository whose branch `main` holds `files`. */
export function repository(files, ...initFlags) {
  const root = folder(files);
  git(root, 'init', '--initial-branch=main', ...initFlags);
  commitAll(root, 'The first files');
  return root;
}
