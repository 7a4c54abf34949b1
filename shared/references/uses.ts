import type { BodyView } from '../model/body-view.js';
import type { SourceFile } from '../model/source-file.js';
import { ROWS_PER_STEP, type Steps, type Work } from '../time-slices.js';
import { DeclarationSet } from './declaration-set.js';
import { containerOf, type FileScopes, isConfined, isLastPart, isLocal, type Mention } from './file-scopes.js';
import { goesByName, isHintFor } from './hints.js';
import { visibilityOf } from './imported-files.js';
import { Resolver } from './resolver.js';
import { hasMatch } from './scopes.js';
import type { Sources } from './sources.js';

/** A name or a qualifier in a reference, and the file that it is in. */
export interface Use extends Mention {
  readonly scopes: FileScopes;
}

export interface UseOptions {
  /** Whether only the names of supertypes count. */
  readonly areSupertypes?: boolean | undefined;
  readonly isInScope?: ((file: SourceFile) => boolean) | undefined;
  readonly onProgress?: Work['onProgress'];
}

/** Finds the uses of declarations in all files, and converts each at once. */
export function* findUses<Result>(
  sources: Sources,
  targets: readonly BodyView[],
  { areSupertypes, isInScope = () => true, onProgress }: UseOptions,
  convert: (use: Use) => Result,
): Steps<Result[]> {
  const matcher = new UseMatcher(targets, areSupertypes);
  const shared = targets.filter((target) => !isConfined(target));
  const declaring = filesOf(shared);
  const files = filesOf(targets.filter(isConfined));
  const needsImport = shared.length > 0 && !sources.mayBypassImports(shared);
  for (const name of new Set(shared.map((target) => target.name))) {
    for (const { file, summary } of sources.filesThatHave(areSupertypes ? 'supertypes' : 'mentioned', name)) {
      // This test only saves the time to parse a file. It applies the lookup's own rule to the imports in the index.
      if (!needsImport || visibilityOf(sources, file, summary, 'index').includesAny(declaring)) files.push(file);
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

  constructor(
    targets: readonly BodyView[],
    private readonly areSupertypes = false,
  ) {
    this.#wanted = new DeclarationSet(targets);
    this.#names = new Set(targets.map(({ name }) => name));
    const shared = targets.filter((target) => !isLocal(target));
    this.#samples = [
      ...new Map(shared.map((each) => [`${!containerOf(each)} ${each.kind} ${each.name}`, each])).values(),
    ];
  }

  /** The uses in one file, in source order. A place is listed once, however many references share it. */
  *usesIn(resolver: Resolver): Steps<Use[]> {
    const { scopes } = resolver;
    const uses = new Map<string, Use>();
    for (const name of this.#names) {
      for (const [count, mention] of scopes.mentionsOf(name).entries()) {
        const { start, end } = mention.range;
        if (this.#isUse(resolver, mention)) uses.set(`${start} ${end}`, { ...mention, scopes });
        if (count % ROWS_PER_STEP.value === 0) yield;
      }
    }
    return [...uses.values()].sort((a, b) => a.range.start - b.range.start);
  }

  #isUse(resolver: Resolver, mention: Mention): boolean {
    if (this.areSupertypes && !(mention.reference.isSupertype && isLastPart(mention))) return false;
    const resolution = resolver.resolveMention(mention);
    if (hasMatch(resolution)) return this.#wanted.hasAnyOf(resolution.declarations);
    return this.#samples.some((target) => isHintFor(resolver.scopes, mention, target)) && goesByName(resolver, mention);
  }
}

export function filesOf(declarations: readonly BodyView[]): SourceFile[] {
  return distinctFiles([...new Set(declarations.map(({ fileBody }) => fileBody.element))]);
}

export function distinctFiles<File extends SourceFile>(files: readonly File[]): File[] {
  return [...new Map(files.map((file) => [file.location, file])).values()];
}
