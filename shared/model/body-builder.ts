import { differingStretch } from '../collections.js';
import type { Snapshot } from '../text/snapshot.js';
import { type DeclarationBody, SourceElementBody } from './body.js';
import type { Declaration } from './declaration.js';
import type { DeclarationOutline } from '../outline/outline.js';
import type { SourceElement } from './source-element.js';

type HandleFactory = (parent: SourceElement, outline: DeclarationOutline, occurrence: number) => Declaration;

const NO_BODIES: readonly DeclarationBody[] = [];

/**
 * Turns a parser's outlines into handles and bodies, and numbers the duplicates among siblings.
 * It keeps the handles of the `previous` bodies where an edit cannot have changed them.
 */
export function buildBodies(
  parent: SourceElement,
  outlines: readonly DeclarationOutline[],
  snapshot: Snapshot,
  createHandle: HandleFactory,
  previous: readonly DeclarationBody[] = NO_BODIES,
): DeclarationBody[] {
  const occurrences = new OccurrenceCounter();
  const keptHandle = previous.length > 0 ? handleKeeper(previous, outlines) : undefined;
  return outlines.map((outline, index) => {
    const { fullRange, identifyingRange, properties, children } = outline;
    const element =
      keptHandle?.(outline, index) ?? checked(createHandle(parent, outline, occurrences.next(outline)), outline);
    const childBodies = children?.length ? buildBodies(element, children, snapshot, createHandle) : NO_BODIES;
    return new SourceElementBody(element, snapshot, fullRange, identifyingRange, properties, childBodies);
  });
}

function isHandleOf(element: Declaration, { kind, name, arity }: DeclarationOutline): boolean {
  return element.name === name && element.kind === kind && element.arity === arity;
}

/** The index goes by outlines, and would never find a handle that differs from its own. */
function checked(element: Declaration, outline: DeclarationOutline): Declaration {
  if (isHandleOf(element, outline)) return element;
  throw new TypeError(`The handle made for '${outline.name}' must have the kind, name and arity of its outline`);
}

/** Only a name that occurs where the two lists differ can get another occurrence count. */
function handleKeeper(
  previous: readonly DeclarationBody[],
  outlines: readonly DeclarationOutline[],
): (outline: DeclarationOutline, index: number) => Declaration | undefined {
  const { start, oldEnd, end } = differingStretch(previous, outlines, ({ element }, outline) =>
    isHandleOf(element, outline),
  );
  const leaving = previous.slice(start, oldEnd).map(({ element }) => element);
  const touched = new Set([...leaving, ...outlines.slice(start, end)].map(({ name }) => name));
  return ({ name }, index) =>
    touched.has(name) ? undefined : previous[index < start ? index : index - end + oldEnd]?.element;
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
