import { getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import type { SourceFile } from '../model/source-file.js';
import { ROWS_PER_STEP, type Steps } from '../time-slices.js';
import { FileScopes, type Mention, passes } from './file-scopes.js';
import { partsOf } from './reference-info.js';
import { isFound, Resolver } from './resolver.js';
import type { Sources, SummarizedFile } from './sources.js';

/** A name or a qualifier in a reference, and the file that it is in. */
export interface Use extends Mention {
  readonly scopes: FileScopes;
}

export interface UseOptions {
  /** Whether a name that the rule cannot resolve counts as a use of any declaration with that name. */
  readonly areHints: boolean;
  readonly isInScope?: ((file: SourceFile) => boolean) | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/**
 * Finds the uses of declarations. It parses only the files that mention one of their names and can see them.
 * Each use is converted at once, so that the results need not keep their files in memory.
 */
export function* findUses<Result>(
  sources: Sources,
  targets: readonly BodyView[],
  options: UseOptions,
  convert: (use: Use) => Result,
): Steps<Result[]> {
  const { areHints, isInScope = () => true, onProgress } = options;
  const shared = targets.filter((target) => !isLocal(target));
  const names = new Set(shared.map(({ name }) => name));
  const files = [
    ...filesMentioning(sources, names, areHints ? undefined : shared),
    ...targets.filter(isLocal).map(fileOf),
  ];
  const candidates = [...new Map(files.map((file) => [file.location, file])).values()].filter(isInScope);
  const results: Result[] = [];
  for (const [done, file] of candidates.entries()) {
    onProgress?.(done, candidates.length);
    yield;
    const scopes = sources.scopesOf(file);
    if (!scopes) continue;
    for (const use of yield* findUsesIn(new Resolver(sources, scopes), targets, areHints)) results.push(convert(use));
  }
  return results;
}

/** The uses in one file, in source order. */
export function* findUsesIn(resolver: Resolver, targets: readonly BodyView[], areHints: boolean): Steps<Use[]> {
  const { scopes } = resolver;
  const wanted = new Set(targets);
  const verdicts = new WeakMap<readonly BodyView[], boolean>();
  // A hint goes by name and kind, so one target can stand for all others that share those.
  const shared = targets.filter((target) => !isLocal(target));
  const samples = [...new Map(shared.map((each) => [`${each.kind} ${each.name}`, each])).values()];
  const isUse = (mention: Mention): boolean => {
    const meaning = resolver.meaningOf(mention);
    if (isFound(meaning) || !areHints)
      return getOrCreate(verdicts, meaning.declarations, () => meaning.declarations.some((each) => wanted.has(each)));
    return samples.some((target) => isHintAt(mention, target));
  };
  const uses: Use[] = [];
  for (const name of new Set(targets.map((target) => target.name))) {
    for (const [count, mention] of scopes.mentionsOf(name).entries()) {
      if (isUse(mention)) uses.push({ ...mention, scopes });
      if (count % ROWS_PER_STEP.value === 0) yield;
    }
  }
  return uses.sort((a, b) => a.range.start - b.range.start);
}

/** Whether a mention that the rule cannot resolve may mean `target`, going by its name and its kinds. */
export function isHintAt({ name, reference, index }: Mention, target: BodyView): boolean {
  const isLast = index === partsOf(reference).length - 1;
  return name === target.name && !isLocal(target) && passes(target, isLast ? reference.kinds : undefined);
}

/** The files that mention one of the names. If `targets` are given, the files must also be able to see one of those. */
export function filesMentioning(
  sources: Sources,
  names: Iterable<string>,
  targets?: readonly BodyView[],
): SourceFile[] {
  const canSee = targets ? sightOf(sources, targets) : () => true;
  return [...names].flatMap((name) => sources.filesThatHave('mentioned', name).filter(canSee)).map(({ file }) => file);
}

/** Makes a test for whether a file can see one of the targets. It follows the imports in the index, and parses nothing. */
export function sightOf(sources: Sources, targets: readonly BodyView[]): (candidate: SummarizedFile) => boolean {
  const files = [...new Set(targets.map(fileOf))];
  /** For each location, whether a file that imports it sees a target. */
  const verdicts = new Map(files.map(({ location }) => [location, true]));
  const passesOn = (start: SourceFile): boolean => {
    const reached = new Map([[start.location, start]]);
    const importers = new Map<string, string>();
    for (const [location, file] of reached) {
      if (verdicts.get(location)) {
        for (let each = importers.get(location); each; each = importers.get(each)) verdicts.set(each, true);
        return true;
      }
      for (const { path, reexport } of verdicts.has(location) ? [] : (sources.summaryOf(file)?.imports ?? [])) {
        const next = reexport && sources.findImport(file, path);
        if (!next || reached.has(next.location)) continue;
        reached.set(next.location, next);
        importers.set(next.location, location);
      }
    }
    for (const location of reached.keys()) verdicts.set(location, false);
    return false;
  };
  return ({ file, location, summary: { imports } }) => {
    if (files.some((each) => each.location === location)) return true;
    if (!imports) return files.some(sources.layout.neighboursOf(file));
    return imports.some(({ path }) => {
      const imported = sources.findImport(file, path);
      return imported !== undefined && passesOn(imported);
    });
  };
}

export function isLocal(declaration: BodyView): boolean {
  return FileScopes.of(declaration.fileBody).locals.has(declaration);
}

function fileOf({ fileBody }: BodyView): SourceFile {
  return fileBody.element;
}
