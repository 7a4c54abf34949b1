import { getOrCreate } from '../../shared/collections.js';
import { DeltaFlag } from '../../shared/delta/delta.js';
import { diffBodies } from '../../shared/delta/differ.js';
import { type FooDeclaration, type FooDeclarationBody, labelOf, overloadKey } from '../foo/model/declarations.js';
import type { FooFileBody } from '../workspace/file.js';

/** A declaration in the old file, in the new one, or in both with other parameters. */
export interface DeclarationChange {
  readonly change: 'added' | 'removed' | 'changed';
  /** The new declaration, or the old one if it was removed. */
  readonly declaration: FooDeclarationBody;
  /** The old declaration, if it was changed. */
  readonly previous?: FooDeclarationBody;
}

/** What differs between two files, by position. White space, comments and order do not count. */
export function declarationChanges(before: FooFileBody, after: FooFileBody): DeclarationChange[] {
  if (before.snapshot.text === after.snapshot.text) return [];
  // A delta is about one file, so the old text is taken as an earlier version of the new file.
  const { children } = diffBodies(after.element.$build(before.snapshot), after);
  const groups = new Map<string, { gone: FooDeclarationBody[]; come: FooDeclarationBody[] }>();
  for (const delta of children.filter((child) => child.kind !== 'changed' || child.has(DeltaFlag.CONTENT))) {
    const element = delta.element as FooDeclaration;
    const { gone, come } = getOrCreate(groups, overloadKey(element), () => ({ gone: [], come: [] }));
    if (delta.kind !== 'added') gone.push(before.bodyOf(element) as FooDeclarationBody);
    if (delta.kind !== 'removed') come.push(after.bodyOf(element) as FooDeclarationBody);
  }
  const changes = [...groups.values()].flatMap(({ gone, come }) => pairUp(without(gone, come), without(come, gone)));
  const lineOf = ({ declaration }: DeclarationChange): number =>
    declaration.snapshot.positionAt(declaration.identifyingRange.start).line;
  return changes.sort(
    (a, b) => lineOf(a) - lineOf(b) || Number(b.change === 'removed') - Number(a.change === 'removed'),
  );
}

/** Duplicates are told apart by their order, so a delta takes one that has only moved for a changed one. */
function without(bodies: readonly FooDeclarationBody[], others: readonly FooDeclarationBody[]): FooDeclarationBody[] {
  const unmatched = new Map<string, FooDeclarationBody[]>();
  for (const other of others) getOrCreate(unmatched, labelOf(other), () => []).push(other);
  return bodies.filter((body) => !unmatched.get(labelOf(body))?.pop());
}

function pairUp(gone: readonly FooDeclarationBody[], come: readonly FooDeclarationBody[]): DeclarationChange[] {
  return [
    ...come.map((declaration, index): DeclarationChange => ({
      change: gone[index] ? 'changed' : 'added',
      declaration,
      previous: gone[index],
    })),
    ...gone.slice(come.length).map((declaration): DeclarationChange => ({ change: 'removed', declaration })),
  ];
}
