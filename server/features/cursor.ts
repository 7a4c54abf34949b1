import { firstIndexWhere } from '../../shared/collections.js';
import { covers, type TextRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import type { FooDeclarationBody } from '../foo/model/declarations.js';
import type { FooFileBody } from '../workspace/file.js';
import type { Parameter } from '../foo/syntax/outline.js';

/** The name of a declaration or, if `parameter` is set, of one of its parameters. */
interface NameAtCursor {
  readonly declaration: FooDeclarationBody;
  readonly parameter: Parameter | undefined;
  readonly name: string;
  readonly range: TextRange;
}

/** Between two declarations that touch, the cursor is on the later one's first character. */
export function declarationAt({ childBodies }: FooFileBody, offset: number): FooDeclarationBody | undefined {
  const body = childBodies[firstIndexWhere(childBodies, ({ fullRange }) => fullRange.start > offset) - 1];
  return body && covers(body.fullRange, offset) ? body : undefined;
}

export function nameAt(fileBody: FooFileBody, offset: number): NameAtCursor | undefined {
  const declaration = declarationAt(fileBody, offset);
  if (!declaration) return undefined;
  const parameter = declaration.properties.parameters.find((each) => covers(each, offset));
  if (parameter) return { declaration, parameter, name: parameter.name, range: parameter };
  const range = declaration.identifyingRange;
  return covers(range, offset) ? { declaration, parameter, name: declaration.element.name, range } : undefined;
}

/** The run of letters, digits and underscores at `offset`, within `bounds`. It may be empty. */
export function wordAt(text: string, offset: number, bounds: TextRange = { start: 0, end: text.length }): TextRange {
  const isInWord = (index: number): boolean => /[\p{L}\p{M}\p{N}_]/u.test(text.charAt(index));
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
