import { createToken, type IToken, Lexer } from 'chevrotain';
import type { TextRange } from '../../../shared/text/range.js';

const COMMENTS = 'comments';
const MARKERS = 'markers';
const MARKER_LINE = /(?<=^|[\r\n])(?:(?:<{7,}|>{7,}|\|{7,})(?:[ \t][^\r\n]*)?|={7,}[ \t]*)(?![^\r\n])/y;

/** A line that Git writes around and between the sides of a merge conflict. */
const ConflictMarker = createToken({
  name: 'ConflictMarker',
  pattern: (text, offset) => ((MARKER_LINE.lastIndex = offset), MARKER_LINE.exec(text)),
  start_chars_hint: ['<', '|', '=', '>'],
  line_breaks: false,
  group: MARKERS,
});
// Chevrotain matches a single character without running a regular expression.
const SPACES = [' ', '\t', '\r', '\n'].map((pattern, index) =>
  createToken({ name: `Space${index}`, pattern, group: Lexer.SKIPPED }),
);
const LineComment = createToken({ name: 'LineComment', pattern: /\/\/[^\r\n]*/, group: COMMENTS });
const BlockComment = createToken({ name: 'BlockComment', pattern: /\/\*[\s\S]*?\*\//, group: COMMENTS });
export const UnclosedComment = createToken({ name: 'UnclosedComment', pattern: /\/\*[\s\S]*/, group: COMMENTS });
export const Var = createToken({ name: 'Var', pattern: /var(?!\w)/ });
export const Def = createToken({ name: 'Def', pattern: /def(?!\w)/ });
export const Name = createToken({ name: 'Name', pattern: /\^?[A-Za-z_]\w*/ });
export const Semicolon = createToken({ name: 'Semicolon', pattern: ';' });
export const Comma = createToken({ name: 'Comma', pattern: ',' });
export const OpenParen = createToken({ name: 'OpenParen', pattern: '(' });
export const CloseParen = createToken({ name: 'CloseParen', pattern: ')' });
export const OpenBrace = createToken({ name: 'OpenBrace', pattern: '{' });
export const CloseBrace = createToken({ name: 'CloseBrace', pattern: '}' });
/** All that starts no other token. It is spelled out because a negated class turns off chevrotain's fast lookup. */
export const Stray = createToken({
  name: 'Stray',
  // eslint-disable-next-line no-control-regex
  pattern: /[\x00-\x08\x0b\x0c\x0e-\x1f!-'*+\-.0-:<-@[-\]`|~-\uffff]+|[/^]/,
});

export const TOKEN_TYPES = [
  ...SPACES,
  LineComment,
  BlockComment,
  UnclosedComment,
  Var,
  Def,
  Name,
  Semicolon,
  Comma,
  OpenParen,
  CloseParen,
  OpenBrace,
  CloseBrace,
  ConflictMarker,
  Stray,
];

let lexer: Lexer | undefined;

/** Every character but white space ends up in one of the three lists, so there are no lexer errors. */
export function tokenize(text: string): { tokens: IToken[]; comments: IToken[]; conflictMarkers: IToken[] } {
  lexer ??= new Lexer(TOKEN_TYPES, {
    positionTracking: 'onlyOffset',
    ensureOptimizations: true,
    skipValidations: true,
  });
  // A line end in place of the byte-order mark keeps all offsets.
  const { tokens, groups } = lexer.tokenize(text.startsWith('\ufeff') ? `\n${text.slice(1)}` : text);
  return { tokens, comments: groups[COMMENTS] ?? [], conflictMarkers: groups[MARKERS] ?? [] };
}

export function endOf(token: IToken): number {
  return token.startOffset + token.image.length;
}

export function rangeOf(token: IToken): TextRange {
  return { start: token.startOffset, end: endOf(token) };
}
