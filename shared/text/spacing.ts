export const LINE_ENDS = /\r\n?|\n/g;

/** The offset after the spaces and tabs at `offset`. */
export function skipSpaces(text: string, offset: number): number {
  while (text[offset] === ' ' || text[offset] === '\t') offset++;
  return offset;
}

/** The offset before the spaces and tabs that end at `offset`. */
export function skipSpacesBack(text: string, offset: number): number {
  while (text[offset - 1] === ' ' || text[offset - 1] === '\t') offset--;
  return offset;
}

/** Where the text proper begins, which is after any byte-order mark. */
export function startOfText(text: string): number {
  return text.startsWith('\ufeff') ? 1 : 0;
}

/** The length of the line end at `offset`, which is 0 if there is none. */
export function lineEndAt(text: string, offset: number): number {
  return text.startsWith('\r\n', offset) ? 2 : Number(text[offset] === '\n' || text[offset] === '\r');
}

/** Whether only indentation precedes `offset` on its line. */
export function startsLine(text: string, offset: number): boolean {
  const start = skipSpacesBack(text, offset);
  return start <= startOfText(text) || lineEndAt(text, start - 1) > 0;
}

/** How many columns of indentation precede `offset`, with a tab as eight. */
export function indentAt(text: string, offset: number): number {
  return text.slice(skipSpacesBack(text, offset), offset).replaceAll('\t', ' '.repeat(8)).length;
}

/** Whether only spaces follow `offset` on its line. */
export function endsLine(text: string, offset: number): boolean {
  const end = skipSpaces(text, offset);
  return end === text.length || lineEndAt(text, end) > 0;
}
