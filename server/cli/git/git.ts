import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { dirname, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isMissing, reasonFor } from '../../workspace/files/failures.js';
import { isWithin, realPath } from '../../workspace/files/paths.js';
import { isFolder } from '../../workspace/files/stamp.js';

const ENVIRONMENT = {
  // Git sets this for a hook's own repository, so it would be wrong in a submodule.
  GIT_INDEX_FILE: undefined,
  // Git must not refresh the index or fetch files for a partial clone. Older versions know only the last variable.
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
};

/** The variables that tell Git where a repository is. Without them, Git searches upwards from its folder. */
type Location = Partial<Record<'GIT_DIR' | 'GIT_COMMON_DIR' | 'GIT_WORK_TREE', string | undefined>>;
const SEARCH: Location = { GIT_DIR: undefined, GIT_COMMON_DIR: undefined, GIT_WORK_TREE: undefined };

const OBJECT_ID = /^[\da-f]{40,64}$/;
const TYPES_BY_MODE: Record<string, TreeEntry['type']> = { 120000: 'link', 160000: 'submodule' };

interface TreeEntry {
  /** The path is relative to the top of the repository, and uses `/`. */
  readonly path: string;
  readonly type: 'file' | 'link' | 'submodule';
  readonly id: string;
}

/** Reads a repository by running Git. The calls are asynchronous, so that they do not delay a signal handler. */
export class Repository {
  private constructor(
    /** The real path of the working tree. */
    readonly top: string,
    readonly gitFolder: string,
    private readonly commonFolder?: string,
    /** Whether the user chose this repository with GIT_DIR or GIT_WORK_TREE. No other repository is tried then. */
    private readonly isFromEnvironment = false,
  ) {}

  /** Prefers the working folder's repository, even for a path in a submodule. Any other path uses its own. */
  static async forPath(path: string): Promise<Repository> {
    const working = await Repository.#current();
    let folder = realPath(path);
    if (working instanceof Repository && (working.isFromEnvironment || isWithin(folder, working.top))) return working;
    while (!isFolder(folder) && folder !== dirname(folder)) folder = dirname(folder);
    const own = await Repository.around(folder);
    if (own instanceof Repository) return own;
    if (working instanceof Repository) return working;
    throw new Error(`--base needs a Git working tree at ${folder}. ${own.message}`);
  }

  /** Finds the repository that contains a folder. If there is none, it returns an error that says why. */
  static around(folder: string): Promise<Repository | Error> {
    return Repository.#locate(folder, SEARCH);
  }

  /** The repository that `git diff` would use in the working folder. */
  static async #current(): Promise<Repository | Error> {
    const { GIT_DIR, GIT_COMMON_DIR, GIT_WORK_TREE, GIT_EXEC_PATH, GIT_INDEX_FILE } = process.env;
    if ((GIT_DIR ?? GIT_WORK_TREE) === undefined) return Repository.around('.');
    const isInHook = (GIT_EXEC_PATH ?? GIT_INDEX_FILE) !== undefined;
    const named = await Repository.#locate('.', { GIT_DIR, GIT_COMMON_DIR, GIT_WORK_TREE }, !isInHook);
    if (named instanceof Error && !isInHook) throw new Error(`Cannot use GIT_DIR or GIT_WORK_TREE. ${named.message}`);
    if (!isInHook || (named instanceof Repository && (GIT_WORK_TREE ?? '.') !== '.')) return named;
    // Git sets these for the top of the tree, but the hook may have changed to a folder or a submodule below it.
    const nearest = await Repository.around('.');
    if (named instanceof Error) return nearest;
    for (let folder = named.top; ; folder = dirname(folder)) {
      const each = await Repository.around(folder);
      if (each instanceof Error || folder === dirname(folder)) return named;
      if (each.gitFolder === named.gitFolder) return nearest;
    }
  }

  static async #locate(folder: string, location: Location, isFromEnvironment = false): Promise<Repository | Error> {
    const top = await git(folder, location, ['rev-parse', '--show-toplevel']);
    if (top instanceof Error) return top;
    const gitFolder = await git(folder, location, ['rev-parse', '--absolute-git-dir']);
    if (gitFolder instanceof Error) return gitFolder;
    const common = location.GIT_COMMON_DIR && resolve(location.GIT_COMMON_DIR);
    return new Repository(realPath(textOf(top)), realPath(textOf(gitFolder)), common, isFromEnvironment);
  }

  async isShallow(): Promise<boolean> {
    return textOf(await this.#git(['rev-parse', '--is-shallow-repository'])) === 'true';
  }

  /** Resolves a revision to the id of a commit or a tree. */
  async find(revision: string, type: 'commit' | 'tree'): Promise<string | undefined> {
    const verify = ['rev-parse', '--verify', '--end-of-options'];
    // This takes two calls, because the suffix would become part of a revision such as `:/message`.
    const id = await this.#id([...verify, revision]);
    return id && this.#id([...verify, `${id}^{${type}}`]);
  }

  findMergeBase(first: string, second: string): Promise<string | undefined> {
    return this.#id(['merge-base', first, second]);
  }

  async entriesOf(tree: string): Promise<TreeEntry[]> {
    return records(await this.#git(['ls-tree', '-r', '-z', tree])).map((record) => {
      const tab = record.indexOf('\t');
      const [mode = '', , id = ''] = record.slice(0, tab).split(' ');
      return { path: record.slice(tab + 1), type: TYPES_BY_MODE[mode] ?? 'file', id };
    });
  }

  /** The paths in the index that a sparse checkout leaves out, and those that are submodules. */
  async readIndex(): Promise<{ skipped: Set<string>; submodules: Set<string> }> {
    const all = records(await this.#git(['ls-files', '-t', '--stage', '-z']));
    const pathsOf = (pattern: RegExp): Set<string> =>
      new Set(all.filter((record) => pattern.test(record)).map((record) => record.slice(record.indexOf('\t') + 1)));
    return { skipped: pathsOf(/^S /), submodules: pathsOf(/^. 160000 /) };
  }

  /**
   * Finds a repository that still has a removed submodule's commit: the one that Git keeps in `.git/modules`, or else
   * this one, if the submodule's history was merged into it.
   */
  async formerSubmodule(tree: string, { path, id }: TreeEntry): Promise<Repository | undefined> {
    const config = await this.#git(['config', '-z', '--blob', `${tree}:.gitmodules`, '--list']);
    const suffix = `.path\n${path}`;
    const setting = config instanceof Error ? undefined : records(config).find((each) => each.endsWith(suffix));
    const name = setting?.slice('submodule.'.length, -suffix.length);
    const top = join(this.top, path);
    const kept = name === undefined ? undefined : new Repository(top, join(this.gitFolder, 'modules', name));
    if (await kept?.find(id, 'commit')) return kept;
    return (await this.find(id, 'commit')) ? new Repository(top, this.gitFolder, this.commonFolder) : undefined;
  }

  /** Reads the contents of all the blobs with one run of Git. */
  async readBlobs(ids: readonly string[]): Promise<Map<string, Buffer>> {
    const blobs = new Map<string, Buffer>();
    if (ids.length === 0) return blobs;
    const incomplete = (reason: string): Error =>
      new Error(`${this.top} lacks files of the revision, as a clone made with --filter does (${reason})`);
    const output = await this.#git(['cat-file', '--batch'], `${ids.join('\n')}\n`);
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

  #git(args: readonly string[], input?: string): Promise<Buffer | Error> {
    const location = { GIT_DIR: this.gitFolder, GIT_COMMON_DIR: this.commonFolder, GIT_WORK_TREE: this.top };
    return git(this.top, location, args, input);
  }

  async #id(args: readonly string[]): Promise<string | undefined> {
    const output = await this.#git(args);
    return output instanceof Error ? undefined : OBJECT_ID.exec(textOf(output))?.[0];
  }
}

/** Whether Git would store exactly these bytes under `id`. */
export function matchesBlob(bytes: Buffer, id: string): boolean {
  const hash = createHash(id.length === 40 ? 'sha1' : 'sha256');
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex') === id;
}

/** Returns Git's output, or its complaint as an error. It throws only if Git cannot be started. */
async function git(folder: string, location: Location, args: readonly string[], input = ''): Promise<Buffer | Error> {
  const env = { ...process.env, ...ENVIRONMENT, ...location };
  const child = spawn('git', ['-C', folder, '-c', 'core.fsmonitor=', ...args], { env });
  await once(child, 'spawn').catch((error: unknown) => {
    if (isMissing(error)) throw new Error('--base needs Git, which is not on the PATH');
    throw new Error(`Cannot run Git: ${reasonFor(error)}`);
  });
  // If Git exits before it has read its input, the exit status reports the failure.
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr] = await Promise.all([buffer(child.stdout), buffer(child.stderr), once(child, 'close')]);
  return child.exitCode === 0 ? stdout : new Error(`Git says: ${stderr.toString().trim().replace(/\s+/g, ' ')}`);
}

/** The output as text, without its last line end. It throws if Git has failed. */
function textOf(output: Buffer | Error): string {
  if (output instanceof Error) throw output;
  return output.toString().replace(/\n$/, '');
}

function records(output: Buffer | Error): string[] {
  return textOf(output).split('\0').slice(0, -1);
}
