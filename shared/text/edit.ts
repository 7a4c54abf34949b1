import { ModelError } from '../errors.js';
import type { TextRange } from './range.js';

/** Replaces a range with `text`. Edits applied together all refer to the text before any of them. */
export interface TextEdit extends TextRange {
  readonly text: string;
}

/** Insertions at one offset keep their order, and precede a replacement that starts there. */
export function sortEdits<Edit extends TextEdit>(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** Returns the edited text, and the edits that undo these. */
export function applyEdits(text: string, edits: readonly TextEdit[]): { text: string; inverse: TextEdit[] } {
  const inverse: TextEdit[] = [];
  const pieces: string[] = [];
  let length = 0;
  let copied = 0;
  for (const { start, end, text: inserted } of sortEdits(edits)) {
    if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || end < start || end > text.length) {
      throw new ModelError('INVALID_EDIT', `The edit at ${start}-${end} lies outside a text of length ${text.length}`);
    }
    if (start < copied) throw new ModelError('INVALID_EDIT', `The edit at ${start}-${end} overlaps another`);
    length += start - copied;
    inverse.push({ start: length, end: (length += inserted.length), text: text.slice(start, end) });
    pieces.push(text.slice(copied, start), inserted);
    copied = end;
  }
  pieces.push(text.slice(copied));
  return { text: pieces.join(''), inverse };
}

/** Returns one edit with the effect of several, which must be in source order. There must be at least one. */
export function joinEdits(text: string, edits: readonly TextEdit[]): TextEdit {
  const [{ start }, { end }] = [edits[0] as TextEdit, edits.at(-1) as TextEdit];
  const shifted = edits.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
  return { start, end, text: applyEdits(text.slice(start, end), shifted).text };
}

/** Returns the smallest edit that turns `before` into `after`. `offset` is where `before` starts in its file. */
export function minimalEdit(before: string, after: string, offset = 0): TextEdit {
  const shared = Math.min(before.length, after.length);
  let head = longestMatch(shared, (from, to) => before.slice(from, to) === after.slice(from, to));
  if (splitsPair(before, head) || splitsPair(after, head)) head--;
  const fromEnd = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  let tail = longestMatch(shared - head, (from, to) => fromEnd(before, from, to) === fromEnd(after, from, to));
  if (splitsPair(before, before.length - tail) || splitsPair(after, after.length - tail)) tail--;
  return { start: offset + head, end: offset + before.length - tail, text: after.slice(head, after.length - tail) };
}

/** Finds the length of the common part by binary search, because comparing long slices is faster than a loop. */
function longestMatch(limit: number, agree: (from: number, to: number) => boolean): number {
  let matched = 0;
  while (matched < limit) {
    const middle = (matched + limit + 1) >>> 1;
    if (agree(matched, middle)) matched = middle;
    else limit = middle - 1;
  }
  return matched;
}

/** No editor position lies inside a CRLF or a surrogate pair, and editors take an inserted CR for a whole line end. */
function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && /^(\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(text.slice(offset - 1, offset + 1));
}
