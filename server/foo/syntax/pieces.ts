import type { TextRange } from '../../../shared/text/range.js';
import { endOf, tokenize } from './tokens.js';

/** A token, a comment or a conflict marker. Only white space lies between a text's pieces. */
export interface Piece extends TextRange {
  readonly text: string;
}

/** The pieces of `text`, in order. A `range` must not cut through one. */
export function piecesOf(text: string, { start, end }: TextRange = { start: 0, end: text.length }): Piece[] {
  const { tokens, comments, conflictMarkers } = tokenize(text.slice(start, end));
  return tokens
    .concat(comments, conflictMarkers)
    .map((token) => ({ start: start + token.startOffset, end: start + endOf(token), text: token.image }))
    .sort((a, b) => a.start - b.start);
}

/** The pieces that are not comments. */
export function tokensOf(text: string, range: TextRange): Piece[] {
  return piecesOf(text, range).filter((piece) => !isComment(piece));
}

export function isComment({ text }: Piece): boolean {
  return text.startsWith('//') || text.startsWith('/*');
}

/** For each spelling, how many more such pieces `after` has than `before`. Those that balance are left out. */
export function pieceBalance(before: readonly string[], after: readonly string[]): Map<string, number> {
  const balance = new Map<string, number>();
  const count = (texts: readonly string[], step: number): void => {
    for (const { text } of texts.flatMap((each) => piecesOf(each))) {
      const sum = (balance.get(text) ?? 0) + step;
      if (sum === 0) balance.delete(text);
      else balance.set(text, sum);
    }
  };
  count(before, -1);
  count(after, 1);
  return balance;
}
