import { dirname } from 'node:path';
import { isWithin, realPath } from '../workspace/disk/paths.js';
import { isFolder } from '../workspace/disk/stamp.js';
import { Repository } from './git.js';
import type { Terminal } from './terminal.js';

const DEEPEN = "fetch the history with 'git fetch --unshallow', or 'fetch-depth: 0' in actions/checkout";

/** The working folder's repository if `path` lies in it, even in a submodule. Else the one that `path` lies in. */
export function repositoryFor(path: string): Repository {
  const working = Repository.around('.');
  let folder = realPath(path);
  if (working instanceof Repository && isWithin(folder, working.top)) return working;
  while (!isFolder(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const own = Repository.around(folder);
  if (own instanceof Repository) return own;
  if (working instanceof Repository) return working;
  throw new Error(`--base needs a Git working tree at ${folder}. ${own.message}`);
}

/** The commit that `--base` and `--merge-base` ask for. */
export function baseCommit(
  repository: Repository,
  revision: string,
  useMergeBase: boolean,
  terminal: Terminal,
): string {
  const commit = repository.findCommit(revision);
  if (commit === undefined) {
    const hint = repository.isShallow ? `. The clone is shallow: fetch that branch, or ${DEEPEN}` : '';
    throw new Error(`Git knows no commit '${revision}' in ${repository.top}${hint}`);
  }
  const mergeBase = repository.findMergeBase(commit);
  if (useMergeBase) {
    if (mergeBase !== undefined) return mergeBase;
    const hint = repository.isShallow ? ` in this shallow clone: ${DEEPEN}` : '';
    throw new Error(`'${revision}' and HEAD have no commit in common${hint}`);
  }
  if (mergeBase !== undefined && mergeBase !== commit)
    terminal.remark(`'${revision}' has commits that HEAD lacks, which show as undone; --merge-base leaves them out`);
  return commit;
}
