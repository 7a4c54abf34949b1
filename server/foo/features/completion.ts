import { NO_ROW } from '../../../shared/outline/declaration-table.js';
import type { TextRange } from '../../../shared/text/range.js';
import { lineEndAt, startOfText } from '../../../shared/text/spacing.js';
import { commentAt } from '../../features/comments.js';
import { wordAt } from '../../features/cursor.js';
import type { FooFileBody } from '../model/foo-file.js';

export interface Completion {
  readonly keyword: 'var' | 'def';
  /** The word that the keyword replaces. */
  readonly range: TextRange;
}

/** The keywords that may start a declaration at `offset`. */
export function completions(fileBody: FooFileBody, offset: number): Completion[] {
  const comment = commentAt(fileBody, offset);
  if (comment && offset > comment.start) return [];
  const { table, snapshot } = fileBody;
  const range = { start: wordAt(snapshot.text, offset).start, end: offset };
  const previous = table.lastRowFrom(offset - 1);
  if (previous !== NO_ROW && range.start < table.endAt(previous)) return [];
  if (!isBetweenDeclarations(fileBody, range.start, previous)) return [];

  const areAll = (kind: string, row: number, end: number): boolean => {
    while (row < end && table.kindAt(row) === kind) row++;
    return row === end;
  };
  const keywords: Completion['keyword'][] = [];
  if (areAll('var', 0, previous + 1)) keywords.push('var');
  if (areAll('def', previous + 1, table.length)) keywords.push('def');
  return keywords.filter((keyword) => keyword.startsWith(snapshot.slice(range))).map((keyword) => ({ keyword, range }));
}

function isBetweenDeclarations(fileBody: FooFileBody, offset: number, previous: number): boolean {
  const { table, snapshot } = fileBody;
  const { text } = snapshot;
  const end = endOfLastToken(fileBody, offset);
  if (end === undefined || /[;}]/.test(text.charAt(end - 1))) return true;
  if (previous === NO_ROW || end !== table.endAt(previous)) return false;
  // At the start of a line, a user has moved on from a declaration that lacks only its end.
  return (table.kindAt(previous) === 'var' || /[){]/.test(text.charAt(end - 1))) && lineEndAt(text, offset - 1) > 0;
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
