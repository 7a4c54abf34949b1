import ignore, { type Ignore } from 'ignore';

export const GITIGNORE_NAME = '.gitignore';

const SKIPPED_BY_DEFAULT = new Set(['.git', 'node_modules']);

interface Layer {
  readonly matcher: Ignore;
  /** The way from the folder that the patterns are written for down to this one, with a final `/`. */
  readonly prefix: string;
}

/** What is ignored in one folder. `exclude` goes before `.gitignore` files, and a nearer one before a farther. */
export class IgnoreRules {
  private constructor(
    private readonly exclude: Layer | undefined,
    private readonly gitignores: readonly Layer[],
  ) {}

  static forProject(exclude: readonly string[]): IgnoreRules {
    return new IgnoreRules(exclude.length > 0 ? layerOf(exclude) : undefined, []);
  }

  /** These rules and those of this folder's own `.gitignore`. */
  withGitignore(text: string): IgnoreRules {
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
