import { firstIndexWhere } from '../../../shared/collections.js';
import type { TextRange } from '../../../shared/text/range.js';
import { commentAt } from '../../features/comments.js';
import type { FooDeclarationBody } from '../model/declarations.js';
import type { FooFileBody } from '../../workspace/file.js';
import { lineEndAt, startOfText } from '../../../shared/text/spacing.js';
import { wordAt } from '../../features/cursor.js';

export interface Completion {
  readonly keyword: 'var' | 'def';
  /** The word that the keyword replaces. */
  readonly range: TextRange;
}

/** The keywords that may start a declaration at `offset`. */
export function completions(fileBody: FooFileBody, offset: number): Completion[] {
  const comment = commentAt(fileBody, offset);
  if (comment && offset > comment.start) return [];
  const { childBodies, snapshot } = fileBody;
  const range = { start: wordAt(snapshot.text, offset).start, end: offset };
  const next = firstIndexWhere(childBodies, ({ fullRange }) => fullRange.start >= offset);
  const previous = childBodies[next - 1];
  if (range.start < (previous?.fullRange.end ?? 0) || !isBetweenDeclarations(fileBody, range.start, previous))
    return [];

  const keywords: Completion['keyword'][] = [];
  if (childBodies.slice(0, next).every(({ element }) => element.kind === 'var')) keywords.push('var');
  if (childBodies.slice(next).every(({ element }) => element.kind === 'def')) keywords.push('def');
  return keywords.filter((keyword) => keyword.startsWith(snapshot.slice(range))).map((keyword) => ({ keyword, range }));
}

function isBetweenDeclarations(
  fileBody: FooFileBody,
  offset: number,
  previous: FooDeclarationBody | undefined,
): boolean {
  const { text } = fileBody.snapshot;
  const end = endOfLastToken(fileBody, offset);
  if (end === undefined || /[;}]/.test(text.charAt(end - 1))) return true;
  // At the start of a line, a user has moved on from a declaration that lacks only its end.
  const lacksOnlyItsEnd =
    end === previous?.fullRange.end && (previous.element.kind === 'var' || /[){]/.test(text.charAt(end - 1)));
  return lacksOnlyItsEnd && lineEndAt(text, offset - 1) > 0;
}

/** Undefined if only comments and white space precede `offset`. */
function endOfLastToken(fileBody: FooFileBody, offset: number): number | undefined {
  const { text } = fileBody.snapshot;
  for (let index = offset - 1; index >= startOfText(text); index--) {
    const comment = commentAt(fileBody, index);
    if (comment) index = comment.start;
    else if (!/[ \t\r\n]/.test(text.charAt(index))) return index + 1;
  }
  return undefined;
}
