import type { BodyView } from '../model/body-view.js';
import type { Steps, Work } from '../time-slices.js';
import { DeclarationSet, distinct, keyOf } from './declaration-set.js';
import { FileScopes, lastMentionIn } from './file-scopes.js';
import { goesByName, hintedBy } from './hints.js';
import { type Reference, writtenName } from './reference-info.js';
import { Resolver } from './resolver.js';
import { hasMatch } from './scopes.js';
import type { Sources } from './sources.js';
import { findUses, type Use } from './uses.js';

export type Direction = 'supertypes' | 'subtypes';

/** The declarations that some references in one file mean, each once. Their qualifiers do not count. */
export function* targetsOf(resolver: Resolver, references: readonly Reference[]): Steps<BodyView[]> {
  const lists = new Set<readonly BodyView[]>();
  const hints = new Set<string>();
  for (const reference of references) {
    const mention = lastMentionIn(reference);
    const resolution = resolver.resolveMention(mention);
    lists.add(resolution.declarations);
    const hint = JSON.stringify([reference.name, reference.kinds, reference.absolute && writtenName(reference)]);
    if (!hasMatch(resolution) && !hints.has(hint) && goesByName(resolver, mention)) {
      hints.add(hint);
      lists.add(hintedBy(resolver, mention));
    }
    yield;
  }
  return distinct([...lists].flat());
}

export function* directRelatives(
  sources: Sources,
  type: BodyView,
  direction: Direction,
  onProgress?: Work['onProgress'],
): Steps<BodyView[]> {
  const scopes = FileScopes.of(type.fileBody);
  const found =
    direction === 'supertypes'
      ? yield* targetsOf(new Resolver(sources, scopes), scopes.supertypeReferencesOf(type))
      : distinct((yield* findUses(sources, [type], { onProgress, areSupertypes: true }, subtypeAt)).flat());
  // As a hint, the base in `class Error(other.Error)` matches the class itself.
  return found.filter((each) => !scopes.info.areHints || keyOf(each) !== keyOf(type));
}

/** Follows `step` as far as it leads, the nearest first. Each type is visited once, so a cycle ends. */
export function* transitive(type: BodyView, step: (type: BodyView) => Steps<BodyView[]>): Steps<BodyView[]> {
  const reached = new DeclarationSet([type]);
  for (const each of reached) for (const next of yield* step(each)) reached.add(next);
  return [...reached].slice(1);
}

function subtypeAt({ scopes, range }: Use): BodyView | [] {
  return scopes.subtypeAt(range) ?? [];
}
