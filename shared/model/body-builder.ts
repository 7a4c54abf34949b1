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

class OccurrenceCounter {
  readonly #firstByName = new Map<string, DeclarationOutline>();
  readonly #counts = new Map<string, number>();

  next(outline: DeclarationOutline): number {
    // Most names occur once, and need no key of their own.
    const first = this.#firstByName.get(outline.name);
    if (!first) {
      this.#firstByName.set(outline.name, outline);
      return 1;
    }
    const { kind, arity, name } = outline;
    const key = `${kind}/${arity ?? ''}/${name}`;
    const count = (this.#counts.get(key) ?? Number(first.kind === kind && first.arity === arity)) + 1;
    this.#counts.set(key, count);
    return count;
  }
}
