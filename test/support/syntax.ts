import { parse as parseInSteps } from '../../server/foo/syntax/parse.js';
import { Scanner } from '../../server/foo/syntax/scanner.js';
import { outlineAt } from '../../shared/outline/outline-table.js';
import { finishNow } from '../../shared/time-slices.js';

/** What Foo's parser finds, as plain objects. `table` is not enumerable, so that two results can be compared. */
export function parse(text, earlier?, checkpointDistance?) {
  const { table, problems } = finishNow(parseInSteps(text, earlier?.table, checkpointDistance));
  const declarations = Array.from(table.childRows(), (row) => outlineAt(table, row));
  const outline = { declarations, problems, properties: { comments: table.record.comments.toArray() } };
  return Object.defineProperty(outline, 'table', { value: table });
}

/** All that the scanner finds. */
export function piecesOf(text) {
  const pieces = [];
  for (const scanner = new Scanner(text); scanner.next();) {
    pieces.push({ type: scanner.type.name, start: scanner.start, text: scanner.spelling });
  }
  return pieces;
}
