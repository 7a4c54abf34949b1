import { compareText } from '../../../shared/collections.js';
import type { TextEdit } from '../../../shared/text/edit.js';
import { extentOf, keepHeaderApart } from '../../features/comments.js';
import { compareKinds, type FooDeclarationBody } from '../model/declarations.js';
import type { FooFileBody } from '../../workspace/file.js';
import { endsLine, skipSpaces, skipSpacesBack, startsLine } from '../../../shared/text/spacing.js';
import { ifLossless } from './lossless.js';

/** False also for a file with errors that sorting would not mend. */
export function needsSorting({ problems, childBodies }: FooFileBody): boolean {
  if (problems.some(({ severity, code }) => severity === 'error' && code !== 'late-variable')) return false;
  return childBodies.some((body, index) => compareDeclarations(childBodies[index - 1] ?? body, body) > 0);
}

/**
 * The edits that put variables before functions, each by name and then by arity. Declarations swap places together
 * with their comments, and all between them stays.
 */
export function sortDeclarations(fileBody: FooFileBody): readonly TextEdit[] {
  if (!needsSorting(fileBody)) return [];
  const { childBodies, snapshot } = fileBody;
  const { text, lineEnd } = snapshot;
  const sorted = childBodies.toSorted(compareDeclarations);
  const edits = childBodies.flatMap((occupant, index) => {
    const { start, end } = extentOf(fileBody, occupant.fullRange);
    // Spaces left at the end of the line would become part of a comment that arrives.
    const place = { start, end: endsLine(text, end) ? skipSpaces(text, end) : end };
    const moved = snapshot.slice(extentOf(fileBody, (sorted[index] as FooDeclarationBody).fullRange));
    // On a shared line, a comment that arrives could swallow its neighbour.
    if (!startsLine(text, place.start))
      return { start: skipSpacesBack(text, place.start), end: place.end, text: lineEnd + moved };
    return sorted[index] === occupant ? [] : { ...place, text: moved };
  });
  return ifLossless(fileBody, keepHeaderApart(fileBody, edits)) ?? [];
}

function compareDeclarations({ element: a }: FooDeclarationBody, { element: b }: FooDeclarationBody): number {
  return (
    compareKinds(a, b) ||
    compareText(a.name.toLowerCase(), b.name.toLowerCase()) ||
    compareText(a.name, b.name) ||
    (a.arity ?? 0) - (b.arity ?? 0)
  );
}
