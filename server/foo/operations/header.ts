import { applyEdits, type TextEdit } from '../../../shared/text/edit.js';
import { lastOfHeader } from '../../features/comments.js';
import type { FooFileBody } from '../model/foo-file.js';

/** `edits`, and a blank line if they would bring a declaration's comment so near the licence header that it joins it. */
export function keepHeaderApart(fileBody: FooFileBody, edits: readonly TextEdit[]): readonly TextEdit[] {
  const { text, lineEnd } = fileBody.snapshot;
  const last = lastOfHeader(fileBody);
  if (!last || !text.startsWith('//', last.start)) return edits;
  const lineCommentBelow = /(?:\r\n?|\n)[ \t]*\/\//y;
  lineCommentBelow.lastIndex = last.end;
  if (!lineCommentBelow.test(applyEdits(text, edits).text)) return edits;
  return [{ start: last.end, end: last.end, text: lineEnd }, ...edits];
}
