import type { IToken } from 'chevrotain';
import type { Problem } from '../../../shared/outline/outline.js';
import type { TextEdit } from '../../../shared/text/edit.js';
import type { TextRange } from '../../../shared/text/range.js';
import { Snapshot } from '../../../shared/text/snapshot.js';
import { lineEndAt } from '../../../shared/text/spacing.js';
import { counted, quote } from '../../../shared/wording.js';
import { rangeOf } from './tokens.js';

/** Users filter by these codes, so they must never change. */
type ErrorCode =
  | 'keyword-as-name'
  | 'late-variable'
  | 'merge-conflict'
  | 'missing-name'
  | 'missing-token'
  | 'stray-character'
  | 'stray-comma'
  | 'text-in-body'
  | 'unclosed-body'
  | 'unclosed-comment'
  | 'unexpected-text';

const INVISIBLE_NAMES: Record<string, string> = {
  '\0': 'null',
  '\v': 'vertical tab',
  '\f': 'form feed',
  '\u00a0': 'no-break space',
  '\u00ad': 'soft hyphen',
  '\u200b': 'zero-width space',
  '\u2028': 'line separator',
  '\u3000': 'ideographic space',
  '\ufeff': 'byte-order mark',
};

export function syntaxError(code: ErrorCode, message: string, range: TextRange, fix?: TextEdit): Problem {
  return { code, severity: 'error', message, range, fix };
}

export function removal({ start, end }: TextRange): TextEdit {
  return { start, end, text: '' };
}

/** Inserts the `}` of a body that opens just before `offset`, after the comments that are indented into it. */
export function closingOfBody(text: string, offset: number): TextEdit {
  // This matches one comment at a time, because a repeating pattern would overflow the stack on a million comments.
  const comment = /(?:(?:\r\n?|\n)[ \t])?[ \t]*(?:\/\/[^\r\n]*|\/\*[^]*?\*\/)/y;
  let end = (comment.lastIndex = offset);
  while (comment.test(text)) end = comment.lastIndex;
  const lineEnd = new Snapshot(text.slice(offset, end + lineEndAt(text, end))).lineEnd;
  return { start: end, end, text: end > offset ? `${lineEnd}}` : '}' };
}

export function leadingComma(range: TextRange): Problem {
  const message = "Needless ',' before the first parameter";
  return { code: 'leading-comma', severity: 'warning', message, range, fix: removal(range) };
}

/** Names the first character of a run that belongs to no token. */
export function strayCharacter(token: IToken): Problem {
  const [character = ''] = token.image;
  const codePoint = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const known = INVISIBLE_NAMES[character];
  let description = character === "'" ? `"'"` : `'${character}'`;
  if (/[\p{C}\p{Z}\p{M}\p{Default_Ignorable_Code_Point}]/u.test(character)) {
    description = known ? `${codePoint} (${known})` : codePoint;
  } else if (character > '~') {
    description += ` (${codePoint})`;
  }
  return syntaxError('stray-character', `Unexpected character ${description}`, rangeOf(token));
}

/** Describes a declaration for a message, as in "function 'f' with 2 parameters". */
export function describeDeclaration({ name, arity }: { name: string; arity?: number | undefined }): string {
  if (arity === undefined) return `variable ${quote(name)}`;
  return `function ${quote(name)} with ${counted(arity, 'parameter')}`;
}
