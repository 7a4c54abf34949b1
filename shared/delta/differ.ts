import { differingStretch } from '../collections.js';
import type { DeclarationBody, FileBody, SourceElementBody } from '../model/body.js';
import type { Problem } from '../outline/outline.js';
import { DeltaFlag, type ElementDelta } from './delta.js';
import { DeltaBuilder } from './delta-builder.js';

const { CONTENT, FINE_GRAINED, MARKERS, REORDER } = DeltaFlag;

/** How a file's declarations differ between two of its bodies. Ranges that merely shifted are no change. */
export function diffBodies(before: FileBody, after: FileBody): ElementDelta {
  const builder = new DeltaBuilder(after.element);
  builder.changed(
    after.element,
    CONTENT | FINE_GRAINED | (sameProblems(before.problems, after.problems) ? 0 : MARKERS),
  );
  diffChildren(before, after, builder);
  return builder.build();
}

function diffChildren(before: SourceElementBody, after: SourceElementBody, builder: DeltaBuilder): void {
  const old = before.childBodies;
  const current = after.childBodies;
  if (old.length === 0 && current.length === 0) return;
  const origins = findOrigins(old, current);
  const survives = new Uint8Array(old.length);

  current.forEach((body, index) => {
    const origin = origins[index] as number;
    if (origin < 0) {
      builder.added(body.element);
      return;
    }
    const earlier = old[origin] as DeclarationBody;
    survives[origin] = 1;
    if (!body.element.hasSameContent(earlier.properties, body.properties)) {
      builder.changed(body.element, CONTENT | FINE_GRAINED);
    }
    diffChildren(earlier, body, builder);
  });

  const survivorBefore = new Int32Array(old.length);
  let previous = -1;
  old.forEach((body, index) => {
    survivorBefore[index] = previous;
    if (survives[index]) previous = index;
    else builder.removed(body.element);
  });

  previous = -1;
  current.forEach((body, index) => {
    const origin = origins[index] as number;
    if (origin < 0) return;
    if (survivorBefore[origin] !== previous) builder.changed(body.element, REORDER | FINE_GRAINED);
    previous = origin;
  });
}

/** For each current declaration, its index among the old ones, or -1. */
function findOrigins(old: readonly DeclarationBody[], current: readonly DeclarationBody[]): number[] {
  // An edit leaves most of a file alone, so names are looked up only where it did not.
  const { start, oldEnd, end } = differingStretch(
    old,
    current,
    ({ element: a }, { element: b }) => a.$segment === b.$segment,
  );
  const lookup = new Map(old.slice(start, oldEnd).map((body, index) => [body.element.$segment, start + index]));
  return current.map(({ element }, index) => {
    if (index < start) return index;
    return index < end ? (lookup.get(element.$segment) ?? -1) : index - end + oldEnd;
  });
}

function sameProblems(before: readonly Problem[], after: readonly Problem[]): boolean {
  return (
    before.length === after.length &&
    before.every(({ message, range }, index) => {
      const other = after[index] as Problem;
      return range.start === other.range.start && range.end === other.range.end && message === other.message;
    })
  );
}
