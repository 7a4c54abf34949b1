import { firstIndexWhere } from '../../shared/collections.js';
import type { TextRange } from '../../shared/text/range.js';
import { skipSpaces, startsLine } from '../syntax/spacing.js';
import type { FooFileBody } from './foo-file.js';

const AT_MOST_ONE_LINE_END = /^[ \t]*(?:(?:\r\n?|\n)[ \t]*)?$/;

/** The comments that document what starts at `declaration`: those directly above it, with no blank line between. */
export function leadingComments({ properties, snapshot }: FooFileBody, declaration: TextRange): readonly TextRange[] {
  const { comments } = properties;
  const after = firstIndexWhere(comments, ({ start }) => start >= declaration.start);
  let first = after;
  for (let index = after - 1, next = declaration.start; index >= 0; index--) {
    const comment = comments[index] as TextRange;
    if (!AT_MOST_ONE_LINE_END.test(snapshot.text.slice(comment.end, next))) break;
    // A comment that follows something on its line belongs to that.
    if (startsLine(snapshot.text, comment.start)) first = index;
    next = comment.start;
  }
  return comments.slice(first, after);
}

/** A declaration with the comments above it, and those after it on its last line. They move together. */
export function extentOf(fileBody: FooFileBody, declaration: TextRange): TextRange {
  const { comments } = fileBody.properties;
  let { end } = declaration;
  for (let index = firstIndexWhere(comments, ({ start }) => start >= end); index < comments.length; index++) {
    const comment = comments[index] as TextRange;
    if (skipSpaces(fileBody.snapshot.text, end) !== comment.start || isUnclosed(fileBody.snapshot.slice(comment)))
      break;
    end = comment.end;
  }
  return { start: leadingComments(fileBody, declaration)[0]?.start ?? declaration.start, end };
}

/** The comment that has the character at `offset`, or that would take in what is typed there. */
export function commentAt({ properties, snapshot }: FooFileBody, offset: number): TextRange | undefined {
  const comment = properties.comments[firstIndexWhere(properties.comments, ({ start }) => start > offset) - 1];
  if (!comment || offset > comment.end) return undefined;
  const text = snapshot.slice(comment);
  return offset < comment.end || text.startsWith('//') || isUnclosed(text) ? comment : undefined;
}

function isUnclosed(comment: string): boolean {
  return comment.startsWith('/*') && !comment.slice(2).endsWith('*/');
}
