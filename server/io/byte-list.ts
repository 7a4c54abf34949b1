const [LF, SPACE, QUOTE, ZERO, BACKSLASH, LAST_ASCII] = [10, 32, 34, 48, 92, 127];
const MAX_DIGITS = 10;

/**
 * A growing list of bytes, for output that has many small parts. Joining those as strings takes several times as long.
 * Text is encoded in a loop, because for such short parts that is faster than a call into Node.
 */
export class ByteList {
  #bytes: Buffer;
  length = 0;

  constructor(capacity: number) {
    this.#bytes = Buffer.allocUnsafe(capacity);
  }

  /** Returns a view of the bytes so far, not a copy. */
  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.length);
  }

  addBytes(source: Uint8Array): void {
    this.#reserve(source.length).set(source, this.length);
    this.length += source.length;
  }

  addByte(byte: number): void {
    this.#reserve(1)[this.length++] = byte;
  }

  /** Adds the bytes from `start` up to and including the next line feed. */
  addLine(source: Buffer, start: number): void {
    const end = source.indexOf(LF, start) + 1;
    this.addBytes(new Uint8Array(source.buffer, source.byteOffset + start, end - start));
  }

  /** Adds the text as UTF-8. */
  addText(text: string): void {
    const bytes = this.#reserve(text.length);
    let { length } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > LAST_ASCII) return this.addBytes(Buffer.from(text));
      bytes[length++] = code;
    }
    this.length = length;
  }

  addJsonString(text: string): void {
    const bytes = this.#reserve(text.length + 2);
    let { length } = this;
    bytes[length++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < SPACE || code > LAST_ASCII || code === QUOTE || code === BACKSLASH) {
        return this.addText(JSON.stringify(text));
      }
      bytes[length++] = code;
    }
    bytes[length++] = QUOTE;
    this.length = length;
  }

  /** Adds a whole number from 0 to 2 ** 31 - 1, in decimal. */
  addNumber(number: number): void {
    const bytes = this.#reserve(MAX_DIGITS);
    let last = this.length;
    for (let rest = number; rest > 9; rest = (rest / 10) | 0) last++;
    for (let index = last, rest = number; index >= this.length; index--, rest = (rest / 10) | 0) {
      bytes[index] = ZERO + (rest % 10);
    }
    this.length = last + 1;
  }

  #reserve(count: number): Buffer {
    if (this.length + count > this.#bytes.length) {
      const larger = Buffer.allocUnsafe(2 * (this.length + count));
      this.#bytes.copy(larger, 0, 0, this.length);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
