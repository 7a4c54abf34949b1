import { DeltaFlag } from '../../shared/delta/delta.js';
import { diffBodies } from '../../shared/delta/differ.js';
import type { Declaration } from '../../shared/model/declaration.js';
import type { FooDeclarationBody } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';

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
  const changes = diffBodies(after.element.build(before.snapshot), after).children.flatMap(
    (delta): DeclarationChange | [] => {
      const element = delta.element as Declaration;
      const old = before.bodyOf(element) as FooDeclarationBody;
      const current = after.bodyOf(element) as FooDeclarationBody;
      if (delta.kind === 'removed') return { change: 'removed', declaration: old };
      if (delta.kind === 'added') return { change: 'added', declaration: current };
      return delta.has(DeltaFlag.CONTENT) ? { change: 'changed', declaration: current, previous: old } : [];
    },
  );
  const lineOf = ({ declaration }: DeclarationChange): number =>
    declaration.snapshot.positionAt(declaration.identifyingRange.start).line;
  return changes.sort(
    (a, b) => lineOf(a) - lineOf(b) || Number(b.change === 'removed') - Number(a.change === 'removed'),
  );
}
