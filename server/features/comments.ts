import { firstIndexWhere } from '../../shared/collections.js';
import type { TextRange } from '../../shared/text/range.js';
import { endsLine, indentAt, skipSpaces, startOfText, startsLine } from '../../shared/text/spacing.js';
import type { WorkspaceFileBody } from '../workspace/file.js';

const AT_MOST_ONE_LINE_END = /^[ \t]*(?:(?:\r\n?|\n)[ \t]*)?$/;
/** A parser reports only the ranges of comments, so block comments are recognised by their usual opening markers. */
const BLOCK_OPENER = /\/\*|\(\*|\{-|<!--|--\[\[|#\||"""/y;
const LEGAL_NOTICE = /\b(?:copyright(?:ed)?|licen[cs]ed?|all rights reserved)\b|\u00a9|\(c\) *\d{4}|SPDX-/i;
/** A comment continues the trailing comment above if it is indented more than this beyond the next line of code. */
const MAX_ORDINARY_INDENT = 4;

/** Returns a declaration's leading comments: those before it on the same line, and those directly above it. */
export function leadingComments(fileBody: WorkspaceFileBody, declaration: TextRange): readonly TextRange[] {
  const { comments } = fileBody.properties;
  const { text } = fileBody.snapshot;
  const after = firstIndexWhere(comments, ({ start }) => start >= declaration.start);
  let first = after;
  let isOnItsLine = true;
  for (let index = after - 1, next = declaration.start; index >= 0; index--) {
    const comment = comments[index] as TextRange;
    if (!AT_MOST_ONE_LINE_END.test(text.slice(comment.end, next))) break;
    isOnItsLine &&= skipSpaces(text, comment.end) === next;
    if (!isOnItsLine && endsIndentedBlock(text, comment, declaration)) break;
    if (isOnItsLine || startsLine(text, comment.start)) first = index;
    next = comment.start;
  }
  if (first === after) return [];
  const above = comments[first - 1];
  const continuation = above && !startsLine(text, above.start) ? continuationOf(fileBody, first - 1).at(-1) : undefined;
  const header =
    declaration.start === fileBody.$declarations.at(0)?.fullRange.start ? lastOfHeader(fileBody) : undefined;
  const takenUpTo = Math.max(continuation?.end ?? 0, header?.end ?? 0);
  return comments.slice(first, after).filter(({ start }) => start >= takenUpTo);
}

/** Returns the comments that follow a declaration at the end of its last line, and their continuation lines. */
export function trailingComments(fileBody: WorkspaceFileBody, declaration: TextRange): readonly TextRange[] {
  const { comments } = fileBody.properties;
  const { snapshot } = fileBody;
  const first = firstIndexWhere(comments, ({ start }) => start >= declaration.end);
  let { end } = declaration;
  let after = first;
  for (let comment; (comment = comments[after]); after++) {
    if (skipSpaces(snapshot.text, end) !== comment.start) break;
    if (isUnclosed(snapshot.slice(comment))) return comments.slice(first, after);
    end = comment.end;
  }
  // If more code follows on the line, the comments belong to that code.
  if (after === first || !endsLine(snapshot.text, end)) return [];
  return comments.slice(first, after).concat(continuationOf(fileBody, after - 1));
}

/** Returns the range of a declaration with its leading and trailing comments, which are moved along with it. */
export function extentOf(fileBody: WorkspaceFileBody, declaration: TextRange): TextRange {
  return {
    start: (leadingComments(fileBody, declaration)[0] ?? declaration).start,
    end: (trailingComments(fileBody, declaration).at(-1) ?? declaration).end,
  };
}

/** Returns the comment that contains `offset`. The end of a line comment or an unclosed comment counts as inside. */
export function commentAt({ properties, snapshot }: WorkspaceFileBody, offset: number): TextRange | undefined {
  const comment = properties.comments[firstIndexWhere(properties.comments, ({ start }) => start > offset) - 1];
  if (!comment || offset > comment.end) return undefined;
  const isOpenEnded = isLineComment(snapshot.text, comment) || isUnclosed(snapshot.slice(comment));
  return offset < comment.end || isOpenEnded ? comment : undefined;
}

export function isLineComment(text: string, { start }: TextRange): boolean {
  BLOCK_OPENER.lastIndex = start;
  return !BLOCK_OPENER.test(text);
}

/** Returns the last comment of the file's copyright or licence header. Adjacent line comments count as one. */
export function lastOfHeader({ properties, snapshot }: WorkspaceFileBody): TextRange | undefined {
  const { text } = snapshot;
  let last: TextRange | undefined;
  let offset = startOfText(text);
  for (const comment of properties.comments) {
    if (text.slice(offset, comment.start).trim() !== '') break;
    const continues = last?.end === offset && areAdjacentLines(text, last, comment);
    if (continues || LEGAL_NOTICE.test(snapshot.slice(comment))) last = comment;
    offset = comment.end;
  }
  return last;
}

/** Returns the deeply indented line comments that continue the trailing comment at `index` on the next lines. */
function continuationOf({ properties, snapshot }: WorkspaceFileBody, index: number): readonly TextRange[] {
  const { comments } = properties;
  const { text } = snapshot;
  let last = index;
  while (areAdjacentLines(text, comments[last] as TextRange, comments[last + 1])) last++;
  if (last === index) return [];
  const following = /\S|$/g;
  following.lastIndex = (comments[last] as TextRange).end;
  const ordinary = indentAt(text, following.exec(text)?.index ?? 0) + MAX_ORDINARY_INDENT;
  const lines = comments.slice(index + 1, last + 1);
  const count = lines.findIndex(({ start }) => indentAt(text, start) <= ordinary);
  return count < 0 ? lines : lines.slice(0, count);
}

/** Where indentation ends a block, as in Python, a comment that is indented further belongs to the block above. */
function endsIndentedBlock(text: string, comment: TextRange, declaration: TextRange): boolean {
  if (text[comment.start] === '/' || !startsLine(text, declaration.start)) return false;
  return startsLine(text, comment.start) && indentAt(text, comment.start) > indentAt(text, declaration.start);
}

function areAdjacentLines(text: string, upper: TextRange, lower: TextRange | undefined): boolean {
  if (!lower || !isLineComment(text, upper) || !isLineComment(text, lower)) return false;
  return AT_MOST_ONE_LINE_END.test(text.slice(upper.end, lower.start));
}

function isUnclosed(comment: string): boolean {
  return comment.startsWith('/*') && !comment.slice(2).endsWith('*/');
}
