import { NO_ROW } from '../../shared/outline/declaration-table.js';
import { covers, type TextRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import type { InnerName, SyntaxHooks } from './syntax-hooks.js';

/** The name of the declaration in `row` or, if `inner` is set, a name that it introduces. */
export interface DeclaredName {
  readonly row: number;
  readonly range: TextRange;
  readonly inner?: InnerName;
}

/** The innermost declaration. Between two that touch, the cursor is on the later one's first character. */
export function declarationAt<Body extends WorkspaceFileBody>(
  fileBody: Body,
  offset: number,
): Body['childBodies'][number] | undefined {
  const row = fileBody.table.rowAt(offset);
  return row === NO_ROW ? undefined : fileBody.bodyAt(row);
}

export function declaredNameAt(
  fileBody: WorkspaceFileBody,
  offset: number,
  hooks: SyntaxHooks,
): DeclaredName | undefined {
  const { table } = fileBody;
  const innermost = table.rowAt(offset);
  if (innermost === NO_ROW) return undefined;
  const inner = hooks.innerNameAt?.(fileBody.bodyAt(innermost), offset);
  if (inner) return { row: innermost, range: inner.range, inner };
  // Declarations may share their range, as in `int a, b;`.
  for (let row = innermost; row >= 0 && table.startAt(row) === table.startAt(innermost); row--) {
    if (covers(table.nameRangeAt(row), offset)) return { row, range: table.nameRangeAt(row) };
  }
  return undefined;
}

/** The run of letters, digits and underscores at `offset`, within `bounds`. It may be empty. */
export function wordAt(text: string, offset: number, bounds: TextRange = { start: 0, end: text.length }): TextRange {
  const isInWord = (index: number): boolean => {
    // Either half of a surrogate pair stands for the whole character.
    const first = /[\udc00-\udfff]/.test(text.charAt(index)) ? index - 1 : index;
    return /^[\p{L}\p{M}\p{N}_]/u.test(text.slice(first, first + 2));
  };
  let start = offset;
  let end = offset;
  while (start > bounds.start && isInWord(start - 1)) start--;
  while (end < bounds.end && isInWord(end)) end++;
  return { start, end };
}

/** The lines that a range touches. A selection of lines ends at the start of the next, which is not meant. */
export function wholeLines(snapshot: Snapshot, range: TextRange): TextRange {
  const { start, end } = snapshot.positionsOf(range);
  const lastLine = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
  return { start: snapshot.lineRange(start.line).start, end: snapshot.lineRange(lastLine).end };
}
