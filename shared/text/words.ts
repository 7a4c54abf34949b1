import type { TextRange } from './range.js';

const DEFAULT_PATTERN = /[\p{L}\p{M}\p{N}_]+/u;
/** A word is looked for only this far from the offset, so that a very long line costs no more than a short one. */
const MAX_DISTANCE = 2000;

/** The word that covers `offset`, or an empty range there. By default a word is a run of letters, digits and `_`. */
export function wordAt(text: string, offset: number, pattern = DEFAULT_PATTERN, bounds?: TextRange): TextRange {
  const from = Math.max(bounds?.start ?? 0, offset - MAX_DISTANCE);
  const to = Math.min(bounds?.end ?? text.length, offset + MAX_DISTANCE);
  const before = text.slice(from, offset);
  const lineStart = from + Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
  const [line = ''] = text.slice(lineStart, to).split(/[\r\n]/, 1);
  for (const { 0: word, index } of line.matchAll(withFlag(pattern, 'g'))) {
    const start = lineStart + index;
    if (start > offset) break;
    if (word !== '' && start + word.length >= offset) return { start, end: start + word.length };
  }
  return { start: offset, end: offset };
}

function withFlag(pattern: RegExp, flag: string): RegExp {
  return new RegExp(pattern, pattern.flags.replace(/[gy]/g, '') + flag);
}

/** The runs of letters, digits and `_` in a text. */
export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+/gu) ?? [];
}

/** Whether `word` occurs in a text without a letter, a digit or `_` on either side. */
export function containsWord(text: string, word: string): boolean {
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + 1)) {
    if (!/[\p{L}\p{N}_]/u.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  }
  return false;
}
