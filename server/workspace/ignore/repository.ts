import { isAbsolute, join } from 'node:path';
import { attempt } from '../../../shared/errors.js';
import { childPath } from '../files/paths.js';
import { readBytes } from '../files/read-file.js';
import { statIfPresent } from '../files/stamp.js';

export const GIT_NAME = '.git';

/** The settings of a Git repository that affect which files are ignored. */
export interface RepositoryRules {
  /** The bytes of `info/exclude`, one character each. */
  readonly exclude: string;
  readonly ignoresCase: boolean;
  /** Whether `git worktree add` made this working tree. */
  readonly isLinkedWorktree: boolean;
}

/** Reads a folder's `.git` without running Git. It is a repository's own folder, or a file that points to one. */
export class GitEntry {
  /** This is undefined if `.git` is not a valid repository. Git then treats the folder as an ordinary one. */
  readonly repository: RepositoryRules | undefined;
  readonly #versions = new Map<string, string>();

  constructor(folder: string) {
    const entry = childPath(folder, GIT_NAME);
    const target = /^gitdir: (.+)/.exec(this.#read(entry)?.toString() ?? '')?.[1];
    const gitFolder = target === undefined ? entry : follow(folder, target);
    if (!this.#read(childPath(gitFolder, 'HEAD'))) return;
    const shared = this.#read(childPath(gitFolder, 'commondir'))?.toString().trimEnd();
    const common = shared === undefined ? gitFolder : follow(gitFolder, shared);
    this.repository = {
      exclude: this.#read(childPath(common, join('info', 'exclude')))?.toString('latin1') ?? '',
      ignoresCase: ignoresCase(this.#read(childPath(common, 'config'))?.toString() ?? ''),
      isLinkedWorktree: shared !== undefined,
    };
  }

  /** Whether a file that the constructor read has changed. Each poll checks this, since `.git` has no watcher. */
  get isOutdated(): boolean {
    return [...this.#versions].some(([path, version]) => version !== versionOf(path));
  }

  #read(path: string): Buffer | undefined {
    const version = versionOf(path);
    this.#versions.set(path, version);
    return version === '' ? undefined : attempt(() => readBytes(path).bytes);
  }
}

/** Joins without normalizing, because `..` after a link means the parent of the link's target. */
function follow(folder: string, path: string): string {
  return isAbsolute(path) ? path : childPath(folder, path);
}

/** Returns the empty string if `path` is not a file. */
function versionOf(path: string): string {
  const stats = statIfPresent(path);
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
}

/** Reads the last `core.ignorecase` in a Git configuration file. A key without a value is true. */
function ignoresCase(config: string): boolean {
  let isInCore = false;
  let result = false;
  for (const line of config.replace(/[#;].*/g, '').split('\n')) {
    const [, section, key = '', value = 'true'] = /^\s*(?:\[(.*?)\])?\s*([\w-]*)\s*(?:=(.*))?/.exec(line) ?? [];
    if (section !== undefined) isInCore = section.toLowerCase() === 'core';
    if (isInCore && key.toLowerCase() === 'ignorecase') result = !/^"?(false|no|off|0*)"?$/i.test(value.trim());
  }
  return result;
}
