import { getOrCreate } from '../collections.js';
import type { Snapshot } from '../text/snapshot.js';
import { type DeclarationBody, SourceElementBody } from './body.js';
import type { Declaration } from './declaration.js';
import type { DeclarationOutline } from './outline.js';
import type { SourceElement } from './source-element.js';

type HandleFactory = (parent: SourceElement, outline: DeclarationOutline, occurrence: number) => Declaration;

const NO_BODIES: readonly DeclarationBody[] = [];

/** Turns a parser's outlines into handles and bodies, and numbers the duplicates among siblings. */
export function buildBodies(
  parent: SourceElement,
  outlines: readonly DeclarationOutline[],
  snapshot: Snapshot,
  createHandle: HandleFactory,
): DeclarationBody[] {
  const occurrences = new OccurrenceCounter();
  return outlines.map((outline) => {
    const { fullRange, identifyingRange, properties, children } = outline;
    const element = createHandle(parent, outline, occurrences.next(outline));
    const childBodies = children?.length ? buildBodies(element, children, snapshot, createHandle) : NO_BODIES;
    return new SourceElementBody(element, snapshot, fullRange, identifyingRange, properties, childBodies);
  });
}

/** Nested maps, because joining kind, arity and name into one key would make a string for each declaration. */
class OccurrenceCounter {
  readonly #byKind = new Map<string, Map<string, number>[]>();

  next({ kind, arity = -1, name }: DeclarationOutline): number {
    const byArity = getOrCreate(this.#byKind, kind, () => []);
    const counts = (byArity[arity + 1] ??= new Map<string, number>());
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count;
  }
}
