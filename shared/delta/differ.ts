import type { DeclarationBody, FileBody, SourceElementBody } from '../model/body.js';
import type { Declaration } from '../model/declaration.js';
import type { Problem } from '../model/outline.js';
import { DeltaBuilder } from './delta-builder.js';
import { DeltaFlag, type ElementDelta } from './delta.js';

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
function findOrigins(old: readonly DeclarationBody[], current: readonly DeclarationBody[]): Int32Array {
  const origins = new Int32Array(current.length);
  const isSameAt = (origin: number, index: number): boolean => isSame(old[origin]?.element, current[index]?.element);
  // An edit leaves most of a file alone, so names are looked up only between what agrees at both ends.
  let start = 0;
  let [oldEnd, end] = [old.length, current.length];
  for (; isSameAt(start, start); start++) origins[start] = start;
  while (start < oldEnd && start < end && isSameAt(oldEnd - 1, end - 1)) origins[--end] = --oldEnd;
  const lookup = new Map(old.slice(start, oldEnd).map((body, index) => [body.element.segment, start + index]));
  current.slice(start, end).forEach((body, index) => (origins[start + index] = lookup.get(body.element.segment) ?? -1));
  return origins;
}

function isSame(a: Declaration | undefined, b: Declaration | undefined): boolean {
  return (
    a !== undefined && a.name === b?.name && a.kind === b.kind && a.arity === b.arity && a.occurrence === b.occurrence
  );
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
