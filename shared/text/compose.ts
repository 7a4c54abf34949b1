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

/** What the first list writes and what the second replaces are ranges of the same text, so overlaps can be found there. */
function merge(first: readonly Span[], second: readonly Span[]): Span[] {
  let shift = 0;
  const written = first.map(({ start, end, length }) => {
    const [at, firstGrowth] = [start + shift, length - (end - start)];
    shift += firstGrowth;
    return { start: at, end: at + length, firstGrowth, secondGrowth: 0 };
  });
  const replaced = second.map(({ start, end, length }) => {
    return { start, end, firstGrowth: 0, secondGrowth: length - (end - start) };
  });
  const groups: typeof written = [];
  for (const each of written.concat(replaced).sort((a, b) => a.start - b.start || a.end - b.end)) {
    const last = groups.at(-1);
    if (last && each.start < last.end) {
      last.end = Math.max(last.end, each.end);
      last.firstGrowth += each.firstGrowth;
      last.secondGrowth += each.secondGrowth;
    } else groups.push(each);
  }
  shift = 0;
  return groups.map(({ start, end, firstGrowth, secondGrowth }) => {
    const from = start - shift;
    shift += firstGrowth;
    return { start: from, end: end - shift, length: end - start + secondGrowth };
  });
}
