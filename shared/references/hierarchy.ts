import type { BodyView } from '../model/body-view.js';
import type { Steps } from '../time-slices.js';
import { FileScopes } from './file-scopes.js';
import { partsOf, type Reference } from './reference-info.js';
import { isFound, Resolver } from './resolver.js';
import type { Sources } from './sources.js';
import { findUses, isHintAt, type UseOptions } from './uses.js';

/** The declarations that some references in one file mean, each once. Their qualifiers do not count. */
export function* targetsOf(resolver: Resolver, references: readonly Reference[], areHints: boolean): Steps<BodyView[]> {
  const lists = new Set<readonly BodyView[]>();
  const hints = new Set<string>();
  for (const reference of references) {
    const mention = { ...reference, reference, index: partsOf(reference).length - 1 };
    const meaning = resolver.meaningOf(mention);
    lists.add(meaning.declarations);
    const hint = JSON.stringify([reference.name, reference.kinds]);
    if (areHints && !isFound(meaning) && !hints.has(hint)) {
      hints.add(hint);
      const { sources, scopes } = resolver;
      const files = [scopes.body.element, ...sources.filesThatHave('declared', reference.name).map(({ file }) => file)];
      const named = files.flatMap((file) => sources.scopesOf(file)?.named(reference.name) ?? []);
      lists.add(named.filter((each) => isHintAt(mention, each)));
    }
    yield;
  }
  return [...new Set([...lists].flat())];
}

export function* directSupertypes(sources: Sources, type: BodyView, { areHints }: UseOptions): Steps<BodyView[]> {
  const scopes = FileScopes.of(type.fileBody);
  const supertypes = yield* targetsOf(new Resolver(sources, scopes), scopes.supertypeReferencesOf(type), areHints);
  // As a hint, the base in `class Error(other.Error)` matches the class itself.
  return supertypes.filter((each) => !areHints || each !== type);
}

export function* directSubtypes(sources: Sources, type: BodyView, options: UseOptions): Steps<BodyView[]> {
  const subtypes = yield* findUses(sources, [type], options, ({ reference, index, scopes, range }) =>
    reference.isSupertype && index === partsOf(reference).length - 1 ? (scopes.enclosing(range) ?? []) : [],
  );
  return [...new Set(subtypes.flat())].filter((each) => !options.areHints || each !== type);
}

/** Follows `step` as far as it leads, the nearest first. Each type is visited once, so a cycle ends. */
export function* transitive(type: BodyView, step: (type: BodyView) => Steps<BodyView[]>): Steps<BodyView[]> {
  const reached = new Set([type]);
  for (const each of reached) for (const next of yield* step(each)) reached.add(next);
  return [...reached].slice(1);
}
