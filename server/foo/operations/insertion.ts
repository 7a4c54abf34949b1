import { appendAt } from '../../../shared/collections.js';
import { applyEdits, type TextEdit } from '../../../shared/text/edit.js';
import { endsLine, LINE_ENDS, skipSpaces, skipSpacesBack, startsLine } from '../../../shared/text/spacing.js';
import { lastOfHeader } from '../../features/comments.js';
import { compareKinds, type FooView } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';
import { safeExtentOf } from '../model/soundness.js';

/** A declaration to insert into a file. Its text includes its comments. */
export interface Insertion {
  readonly kind: 'var' | 'def';
  readonly text: string;
  /** The declaration to insert before. The default is the end. Either way, variables stay before functions. */
  before: FooView | undefined;
}

/** Inserts declarations among those that are `staying` in the file. At least one must stay. */
export function insertionEdits(staying: readonly FooView[], insertions: readonly Insertion[]): TextEdit[] {
  const firstDef = staying.findIndex(({ kind }) => kind === 'def');
  const varCount = firstDef < 0 ? staying.length : firstDef;
  const before = new Map<FooView, string[]>();
  const after = new Map<FooView, string[]>();
  for (const insertion of insertions.toSorted(compareKinds)) {
    // If that sibling is being removed, the insertion goes before the next one that stays.
    const { before: named } = insertion;
    const sibling = named ? staying.findIndex((each) => each.index >= named.index) : -1;
    const wanted = sibling < 0 ? staying.length : sibling;
    const index = insertion.kind === 'var' ? Math.min(wanted, varCount) : Math.max(wanted, varCount);
    // The last of its kind goes directly after the previous declaration, above any blank line.
    const isLast = index === (insertion.kind === 'var' ? varCount : staying.length);
    const [side, neighbour] = isLast && index > 0 ? [after, staying[index - 1]] : [before, staying[index]];
    appendAt(side, neighbour as FooView, insertion.text);
  }
  return [...Array.from(after, insertAfter), ...Array.from(before, insertBefore)];
}

function insertAfter([neighbour, texts]: [FooView, string[]]): TextEdit {
  const { text, lineEnd } = neighbour.snapshot;
  const { end } = safeExtentOf(neighbour);
  const lines = lineEnd + texts.join(lineEnd);
  if (!endsLine(text, end)) return { start: end, end, text: lines + lineEnd };
  // Trailing spaces stay on their line, or they would become part of an inserted comment.
  return { start: skipSpaces(text, end), end: skipSpaces(text, end), text: lines };
}

function insertBefore([neighbour, texts]: [FooView, string[]]): TextEdit {
  const { text, lineEnd } = neighbour.snapshot;
  const { start } = safeExtentOf(neighbour);
  const lines = texts.join(lineEnd) + lineEnd;
  const indentation = text.slice(skipSpacesBack(text, start), start);
  return { start, end: start, text: startsLine(text, start) ? lines + indentation : lineEnd + lines };
}

/** Appends declarations to a file that keeps none of its own. `remainder` is the text that is left of it. */
export function appendingEdit(fileBody: FooFileBody, remainder: string, insertions: readonly Insertion[]): TextEdit {
  const { text, lineEnd } = fileBody.snapshot;
  const kept = remainder.trimEnd();
  // A blank line keeps a remaining comment from becoming the documentation of the first inserted declaration.
  const gap = kept === '' ? 0 : Math.max(0, 2 - (remainder.slice(kept.length).match(LINE_ENDS)?.length ?? 0));
  const lines = insertions.toSorted(compareKinds).map((insertion) => insertion.text + lineEnd);
  return { start: text.length, end: text.length, text: lineEnd.repeat(gap) + lines.join('') };
}

/** Adds a blank line to `edits` if a declaration's comment would otherwise become part of the licence header. */
export function keepHeaderApart(fileBody: FooFileBody, edits: readonly TextEdit[]): readonly TextEdit[] {
  const { text, lineEnd } = fileBody.snapshot;
  const last = lastOfHeader(fileBody);
  if (!last || !text.startsWith('//', last.start)) return edits;
  const lineCommentBelow = /(?:\r\n?|\n)[ \t]*\/\//y;
  lineCommentBelow.lastIndex = last.end;
  if (!lineCommentBelow.test(applyEdits(text, edits).text)) return edits;
  return [{ start: last.end, end: last.end, text: lineEnd }, ...edits];
}
