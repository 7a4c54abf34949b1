import { NO_ROW } from '../../shared/outline/declaration-table.js';
import { contains, covers, type TextRange } from '../../shared/text/range.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import { commentAt, leadingComments } from './comments.js';
import { declaredNameAt, wordAt } from './cursor.js';
import type { SyntaxHooks } from './syntax-hooks.js';

/** The ranges that a growing selection passes through, innermost first. Each is larger than the one before. */
export function selectionRanges(fileBody: WorkspaceFileBody, offset: number, hooks: SyntaxHooks): TextRange[] {
  const { table, snapshot } = fileBody;
  const withComments = (row: number): TextRange => {
    const range = table.rangeAt(row);
    return { start: (leadingComments(fileBody, range)[0] ?? range).start, end: range.end };
  };
  const comment = commentAt(fileBody, offset);
  const word = comment || !hooks.hasNoReferences ? wordAt(snapshot.text, offset, comment) : undefined;
  const [row, next] = [table.rowAt(offset), table.lastRowFrom(offset - 1) + 1];
  const candidates = [
    word,
    comment ?? declaredNameAt(fileBody, offset, hooks)?.range,
    // In a declaration's documentation, the cursor is not yet in the declaration.
    next < table.length && table.startAt(next) > offset ? withComments(next) : undefined,
    ...(row === NO_ROW ? [] : (hooks.selectionsIn?.(fileBody.bodyAt(row), offset) ?? [])),
    ...Array.from(table.rowsUpFrom(row), (each) => [table.rangeAt(each), withComments(each)]).flat(),
  ];
  const chain: TextRange[] = [];
  for (const range of candidates) {
    if (range && range.end > range.start && covers(range, offset) && isLarger(range, chain.at(-1))) chain.push(range);
  }
  return isLarger(fileBody.fullRange, chain.at(-1)) ? [...chain, fileBody.fullRange] : chain;
}

function isLarger(range: TextRange, inner: TextRange | undefined): boolean {
  return !inner || (contains(range, inner) && !contains(inner, range));
}
