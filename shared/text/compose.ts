import { sortEdits, type TextEdit } from './edit.js';
import type { TextRange } from './range.js';

/** An edit of which only the length of the new text is known. */
interface Span extends TextRange {
  readonly length: number;
}

/**
 * Turns lists of edits that were applied one after another into one list with the same effect. `result` is the text
 * after all of them. Only edits that overlap are joined, and the time does not depend on the size of the text.
 */
export function composeEdits(lists: readonly (readonly TextEdit[])[], result: string): TextEdit[] {
  let growth = 0;
  return spansOf(lists).map(({ start, end, length }) => {
    const text = result.slice(start + growth, start + growth + length);
    growth += length - (end - start);
    return { start, end, text };
  });
}

function spansOf(lists: readonly (readonly TextEdit[])[]): Span[] {
  const half = lists.length >> 1;
  if (half > 0) return merge(spansOf(lists.slice(0, half)), spansOf(lists.slice(half)));
  return sortEdits(lists[0] ?? []).map(({ start, end, text }) => ({ start, end, length: text.length }));
}

/** Both lists are laid over the text that lies between them, where it shows which of their spans overlap. */
function merge(first: readonly Span[], second: readonly Span[]): Span[] {
  let shift = 0;
  const written = first.map(({ start, end, length }) => {
    const [at, growthBefore] = [start + shift, length - (end - start)];
    shift += growthBefore;
    return { start: at, end: at + length, growthBefore, growthAfter: 0 };
  });
  const replaced = second.map(({ start, end, length }) => {
    return { start, end, growthBefore: 0, growthAfter: length - (end - start) };
  });
  const groups: typeof written = [];
  for (const each of written.concat(replaced).sort((a, b) => a.start - b.start || a.end - b.end)) {
    const last = groups.at(-1);
    if (last && each.start < last.end) {
      last.end = Math.max(last.end, each.end);
      last.growthBefore += each.growthBefore;
      last.growthAfter += each.growthAfter;
    } else groups.push(each);
  }
  shift = 0;
  return groups.map(({ start, end, growthBefore, growthAfter }) => {
    const from = start - shift;
    shift += growthBefore;
    return { start: from, end: end - shift, length: end - start + growthAfter };
  });
}
