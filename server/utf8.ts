import { isAscii } from 'node:buffer';

/** ASCII reads the same as Latin-1, which Node decodes several times faster. */
export function fromUtf8(bytes: Buffer): string {
  return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
}
