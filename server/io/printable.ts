/** Matches line separators, bidi marks, control characters other than tab, and the `::` and `##[` of CI commands. */
const UNSAFE = /(?!\t)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]|:(?=:)(?<=^\s*:)|#(?=#\[)/gu;

/** Escapes a user's text, such as a file name, so that it is safe on one line of a terminal or a log. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);
}
