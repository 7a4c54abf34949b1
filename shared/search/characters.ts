const UNDERSCORE = 95;

function isUpper(code: number): boolean {
  return code >= 65 && code <= 90;
}

function isLower(code: number): boolean {
  return code >= 97 && code <= 122;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Anything beyond ASCII counts as a letter. */
function isSeparator(code: number): boolean {
  return code < 128 && !isLower(code) && !isUpper(code) && !isDigit(code);
}

/** The lower-case form of a UTF-16 unit. */
export function fold(code: number): number {
  if (code < 128) return isUpper(code) ? code + 32 : code;
  return String.fromCharCode(code).toLowerCase().charCodeAt(0);
}

/** Inside a name that runs to `end`, words start after a separator, at a capital (`getUser`, `HTTPServer`), and where digits begin or end. */
export function isWordStart(text: string, index: number, end: number): boolean {
  const code = text.charCodeAt(index);
  const previous = text.charCodeAt(index - 1);
  if (isSeparator(code) || isSeparator(previous)) return true;
  if (isUpper(code)) return !isUpper(previous) || (index + 1 < end && isLower(text.charCodeAt(index + 1)));
  return isDigit(code) !== isDigit(previous);
}

function bitOf(folded: number): number {
  return 1 << (isLower(folded) ? folded - 97 : isDigit(folded) ? 26 : folded === UNDERSCORE ? 27 : 28);
}

const ASCII_BITS = Int32Array.from({ length: 128 }, (_, code) => bitOf(fold(code)));

/** A bit for each letter that occurs, whatever its case. A name that lacks one of a query's bits cannot match. */
export function letterMask(text: string, start = 0, end = text.length): number {
  let mask = 0;
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    mask |= code < 128 ? (ASCII_BITS[code] as number) : bitOf(fold(code));
  }
  return mask;
}
