import type { BodyView } from '../model/body-view.js';
import type { SourceFile } from '../model/source-file.js';
import { ROWS_PER_STEP, type Steps, type Work } from '../time-slices.js';
import { DeclarationSet } from './declaration-set.js';
import { type FileScopes, isLocal, type Mention } from './file-scopes.js';
import { isAtTopLevel, isExternal, isHintFor } from './hints.js';
import { visibilityOf } from './imported-files.js';
import { Resolver } from './resolver.js';
import { hasMatch } from './scopes.js';
import type { Sources } from './sources.js';

/** A name or a qualifier in a reference, and the file that it is in. */
export interface Use extends Mention {
  readonly scopes: FileScopes;
}

export interface UseOptions {
  /** Whether a name that has no match counts as a use of any declaration with that name. */
  readonly areHints: boolean;
  readonly isInScope?: ((file: SourceFile) => boolean) | undefined;
  readonly onProgress?: Work['onProgress'];
}

/** Finds the uses of declarations in all files, and converts each at once. */
export function* findUses<Result>(
  sources: Sources,
  targets: readonly BodyView[],
  { areHints, isInScope = () => true, onProgress }: UseOptions,
  convert: (use: Use) => Result,
): Steps<Result[]> {
  const matcher = new UseMatcher(targets, areHints);
  const shared = targets.filter((target) => !isLocal(target));
  const declaring = filesOf(shared);
  const files = filesOf(targets.filter(isLocal));
  for (const name of new Set(shared.map((target) => target.name))) {
    for (const { file, summary } of sources.filesThatHave('mentioned', name)) {
      // This test only saves the time to parse a file. It applies the lookup's own rule to the imports in the index.
      const visibility = areHints ? undefined : visibilityOf(sources, file, summary, 'index');
      if (visibility?.includesAny(declaring) ?? true) files.push(file);
      yield;
    }
  }
  const candidates = distinctFiles(files).filter(isInScope);
  const results: Result[] = [];
  for (const [done, file] of candidates.entries()) {
    onProgress?.(done, candidates.length);
    yield;
    const scopes = sources.scopesOf(file);
    for (const use of scopes ? yield* matcher.usesIn(new Resolver(sources, scopes)) : []) results.push(convert(use));
  }
  return results;
}

/** Decides which mentions are uses of some declarations. */
export class UseMatcher {
  readonly #wanted: DeclarationSet;
  readonly #names: ReadonlySet<string>;
  /** A hint goes by name, kind and level, so one target can stand for all others that share those. */
  readonly #samples: readonly BodyView[];

  constructor(targets: readonly BodyView[], areHints: boolean) {
    this.#wanted = new DeclarationSet(targets);
    this.#names = new Set(targets.map(({ name }) => name));
    const shared = areHints ? targets.filter((target) => !isLocal(target)) : [];
    this.#samples = [
      ...new Map(shared.map((each) => [`${isAtTopLevel(each)} ${each.kind} ${each.name}`, each])).values(),
    ];
  }

  /** The uses in one file, in source order. */
  *usesIn(resolver: Resolver): Steps<Use[]> {
    const { scopes } = resolver;
    const uses: Use[] = [];
    for (const name of this.#names) {
      for (const [count, mention] of scopes.mentionsOf(name).entries()) {
        const resolution = resolver.resolveMention(mention);
        const isUse = hasMatch(resolution)
          ? this.#wanted.hasAnyOf(resolution.declarations)
          : this.#samples.some((target) => isHintFor(scopes, mention, target)) && !isExternal(resolver, mention);
        if (isUse) uses.push({ ...mention, scopes });
        if (count % ROWS_PER_STEP.value === 0) yield;
      }
    }
    return uses.sort((a, b) => a.range.start - b.range.start);
  }
}

export function filesOf(declarations: readonly BodyView[]): SourceFile[] {
  return distinctFiles([...new Set(declarations.map(({ fileBody }) => fileBody.element))]);
}

export function distinctFiles<File extends SourceFile>(files: readonly File[]): File[] {
  return [...new Map(files.map((file) => [file.location, file])).values()];
}
