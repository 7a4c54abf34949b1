import { EncodedJson } from './json-text.js';

const MAX_HEADER_BYTES = 8192;
const LENGTH_FIELD = /content-length:[ \t]*(\d+)[ \t]*\r?\n/i;

/** A message with its header, in pieces. */
export function* toFrame(message: object): Generator<Buffer | string> {
  const { result, ...envelope } = message as { result?: unknown };
  const isEncoded = result instanceof EncodedJson;
  const head = Buffer.from(isEncoded ? `${JSON.stringify(envelope).slice(0, -1)},"result":` : JSON.stringify(message));
  yield `Content-Length: ${head.length + (isEncoded ? result.byteLength + 1 : 0)}\r\n\r\n`;
  yield head;
  if (!isEncoded) return;
  yield* result.chunks;
  yield '}';
}

/**
 * Cuts a byte stream into message bodies. The library's reader will not do for a conversation that is piped in whole:
 * it stalls after a bad header, and reports the end of input while messages are still in its queue.
 */
export class FrameSplitter {
  #chunks: Buffer[] = [];
  #size = 0;
  /** The length of the body that is awaited, once its header has been read. */
  #bodyLength: number | undefined;

  constructor(
    private readonly onBody: (body: string) => void,
    private readonly onGarbage: (reason: string) => void,
  ) {}

  push(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    if (this.#size < (this.#bodyLength ?? 0)) return;
    let bytes = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    for (let used = this.#read(bytes); used !== undefined; used = this.#read(bytes)) bytes = bytes.subarray(used);
    this.#chunks = bytes.length > 0 ? [bytes] : [];
    this.#size = bytes.length;
  }

  end(): void {
    if (this.#bodyLength !== undefined || Buffer.concat(this.#chunks).toString().trim() !== '') {
      this.onGarbage('The input ended in the middle of a message');
    }
  }

  /** Reads one header or one body, and returns how many bytes that took. Undefined if it is not all there yet. */
  #read(bytes: Buffer): number | undefined {
    const length = this.#bodyLength;
    if (length !== undefined) {
      if (bytes.length < length) return undefined;
      this.#bodyLength = undefined;
      this.onBody(bytes.toString('utf8', 0, length));
      return length;
    }
    const head = bytes.toString('latin1', 0, MAX_HEADER_BYTES);
    const blankLine = /\r?\n\r?\n/.exec(head);
    if (!blankLine && head.length < MAX_HEADER_BYTES) return undefined;
    // Text before the length is skipped, which finds the next message after a broken one.
    const header = head.slice(0, blankLine ? blankLine.index + blankLine[0].length : MAX_HEADER_BYTES / 2);
    const field = blankLine && LENGTH_FIELD.exec(header);
    if (field) this.#bodyLength = Number(field[1]);
    else if (header.trim() !== '') this.onGarbage('A message has no valid Content-Length header');
    return header.length;
  }
}
