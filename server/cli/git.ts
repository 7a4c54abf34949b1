import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { isMissing, reasonFor } from '../workspace/disk/failures.js';
import { realPath } from '../workspace/disk/paths.js';

const ENVIRONMENT = {
  // A hook sets these for its own folder, and they would lead Git astray in any other.
  GIT_DIR: undefined,
  GIT_COMMON_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
  // Git must neither refresh the index nor fetch what a partial clone lacks. Older versions know only the last.
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
};

const OBJECT_ID = /^[\da-f]{40,64}$/;
const TYPES_BY_MODE: Record<string, TreeEntry['type']> = { 120000: 'link', 160000: 'submodule' };

export interface TreeEntry {
  /** From the top of the repository, with `/`. */
  readonly path: string;
  readonly type: 'file' | 'link' | 'submodule';
  readonly id: string;
}

class GitError extends Error {}

/** Reads a repository by running Git. Nothing here writes to it. */
export class Repository {
  private constructor(
    /** The real path of the working tree. */
    readonly top: string,
  ) {}

  /** The repository that a folder lies in. If there is none, the error says why. */
  static around(folder: string): Repository | Error {
    const top = orError(() => line(git(folder, ['rev-parse', '--show-toplevel'])));
    return top instanceof Error ? top : new Repository(realPath(top));
  }

  get gitFolder(): string {
    return line(git(this.top, ['rev-parse', '--absolute-git-dir']));
  }

  get isShallow(): boolean {
    return line(git(this.top, ['rev-parse', '--is-shallow-repository'])) === 'true';
  }

  findCommit(revision: string): string | undefined {
    const resolve = (name: string): string | undefined => this.#id(['rev-parse', '--verify', '--end-of-options', name]);
    // In one step, the suffix would become part of a revision such as `:/message`.
    const id = resolve(revision);
    return id && resolve(`${id}^{commit}`);
  }

  /** The last commit that `commit` and HEAD have in common. */
  findMergeBase(commit: string): string | undefined {
    return this.#id(['merge-base', commit, 'HEAD']);
  }

  entriesOf(commit: string): TreeEntry[] {
    return records(git(this.top, ['ls-tree', '-r', '-z', commit])).map((record) => {
      const tab = record.indexOf('\t');
      const [mode = '', , id = ''] = record.slice(0, tab).split(' ');
      return { path: record.slice(tab + 1), type: TYPES_BY_MODE[mode] ?? 'file', id };
    });
  }

  /** The paths that a sparse checkout leaves out. */
  skippedPaths(): string[] {
    const tagged = records(git(this.top, ['ls-files', '-t', '-z']));
    return tagged.filter((record) => record.startsWith('S ')).map((record) => record.slice(2));
  }

  /** Contents by id. One run of Git reads them all. */
  readBlobs(ids: readonly string[]): Map<string, Buffer> {
    const blobs = new Map<string, Buffer>();
    if (ids.length === 0) return blobs;
    const incomplete = (reason: string): Error =>
      new Error(`${this.top} lacks files of the revision, as a clone made with --filter does (${reason})`);
    const output = orError(() => git(this.top, ['cat-file', '--batch'], `${ids.join('\n')}\n`));
    if (output instanceof Error) throw incomplete(output.message);
    for (let at = 0; at < output.length;) {
      const start = output.indexOf('\n', at) + 1;
      const [id = '', , size] = output.toString('latin1', at, start - 1).split(' ');
      if (size === undefined) throw incomplete(`${id} is missing`);
      blobs.set(id, output.subarray(start, start + Number(size)));
      at = start + Number(size) + 1;
    }
    return blobs;
  }

  #id(args: readonly string[]): string | undefined {
    const output = orError(() => line(git(this.top, args)));
    return typeof output === 'string' && OBJECT_ID.test(output) ? output : undefined;
  }
}

/** Whether Git would store exactly these bytes under `id`. */
export function matchesBlob(bytes: Buffer, id: string): boolean {
  const hash = createHash(id.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === id;
}

function git(folder: string, args: readonly string[], input = ''): Buffer {
  const { error, status, stdout, stderr } = spawnSync('git', ['-C', folder, '-c', 'core.fsmonitor=', ...args], {
    env: { ...process.env, ...ENVIRONMENT },
    input,
    maxBuffer: Infinity,
  });
  if (error && isMissing(error)) throw new Error('--base needs Git, which is not on the PATH');
  if (error && status === null) throw new Error(`Cannot run Git: ${reasonFor(error)}`);
  if (status !== 0) throw new GitError(`Git says: ${stderr.toString().trim().replace(/\s+/g, ' ')}`);
  return stdout;
}

/** Returns Git's refusal. If Git cannot be run at all, that still throws. */
function orError<T>(action: () => T): T | GitError {
  try {
    return action();
  } catch (error) {
    if (error instanceof GitError) return error;
    throw error;
  }
}

function line(output: Buffer): string {
  return output.toString().replace(/\n$/, '');
}

function records(output: Buffer): string[] {
  return output.toString().split('\0').slice(0, -1);
}
