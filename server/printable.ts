/** Control characters but the tab, line separators, marks that reorder text, and what starts a CI runner's commands. */
const UNSAFE = /(?!\t)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]|:(?=:)(?<=^\s*:)|#(?=#\[)/gu;

/** A user's text, such as a file name, made safe for one line of a terminal or a log. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);
}
