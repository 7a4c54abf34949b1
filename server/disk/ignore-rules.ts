import { basename, dirname } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { attempt } from '../../shared/errors.js';
import { childPath } from './paths.js';
import { readText } from './read-file.js';
import { statIfPresent } from './stamp.js';

export const GITIGNORE_NAME = '.gitignore';

const SKIPPED_BY_DEFAULT = new Set(['.git', 'node_modules']);

interface Layer {
  readonly matcher: Ignore;
  /** The way from the folder that the patterns are written for down to this one, with a final `/`. */
  readonly prefix: string;
}

/** A folder on the way from the top of a Git repository down to a project in it. */
export interface OuterFolder {
  readonly gitignore: string;
  /** The name of the next folder on the way. */
  readonly next: string;
}

/** The folders above a project whose `.gitignore` files apply to it, outermost first. */
export function findOuterFolders(project: string): OuterFolder[] {
  const way: string[] = [];
  for (let path = project; !statIfPresent(childPath(path, '.git')); path = dirname(path)) {
    if (path === dirname(path)) return [];
    way.unshift(path);
  }
  return way.map((path) => ({
    gitignore: attempt(() => readText(childPath(dirname(path), GITIGNORE_NAME)).text) ?? '',
    next: basename(path),
  }));
}

/** What is ignored in one folder. `exclude` goes before `.gitignore` files, and a nearer one before a farther. */
export class IgnoreRules {
  private constructor(
    private readonly exclude: Layer | undefined,
    private readonly gitignores: readonly Layer[],
  ) {}

  static forProject(exclude: readonly string[], outer: readonly OuterFolder[] = []): IgnoreRules {
    let rules = new IgnoreRules(undefined, []);
    for (const { gitignore, next } of outer) {
      rules = rules.withGitignore(gitignore);
      // A repository that ignores the whole project has no say in it.
      if (rules.ignores(next, true)) return IgnoreRules.forProject(exclude);
      rules = rules.inside(next);
    }
    return new IgnoreRules(exclude.length > 0 ? layerOf(exclude) : undefined, rules.gitignores);
  }

  /** These rules and those of this folder's own `.gitignore`. */
  withGitignore(text: string): IgnoreRules {
    if (text === '') return this;
    return new IgnoreRules(this.exclude, [layerOf(text.split(/\r\n?|\n/)), ...this.gitignores]);
  }

  /** The rules inside a subfolder that is not ignored. */
  inside(name: string): IgnoreRules {
    const gitignores = this.gitignores.map((layer) => descend(layer, name));
    return new IgnoreRules(this.exclude && descend(this.exclude, name), gitignores);
  }

  ignores(name: string, isFolder: boolean): boolean {
    const entry = isFolder ? `${name}/` : name;
    let verdict = this.exclude && verdictOf(this.exclude, entry);
    for (const layer of this.gitignores) verdict ??= verdictOf(layer, entry);
    return verdict ?? SKIPPED_BY_DEFAULT.has(name);
  }
}

function createMatcher(): Ignore {
  // Without allowRelativePaths, the library throws on a file named like "...".
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

function layerOf(patterns: readonly string[]): Layer {
  return { matcher: createMatcher().add(patterns), prefix: '' };
}

/** Undefined if no pattern speaks of the entry. */
function verdictOf({ matcher, prefix }: Layer, entry: string): boolean | undefined {
  const { ignored, unignored } = matcher.test(prefix + entry);
  return ignored || unignored ? ignored : undefined;
}

function descend(layer: Layer, name: string): Layer {
  const prefix = `${layer.prefix}${name}/`;
  if (!layer.matcher.ignores(prefix)) return { matcher: layer.matcher, prefix };
  // A stronger layer has let this folder in. This one would still ignore all in it for the folder's sake.
  const exception = `!/${prefix.replace(/[\\*?[]/g, '\\$&')}`;
  return { matcher: createMatcher().add(layer.matcher).add(exception), prefix };
}
