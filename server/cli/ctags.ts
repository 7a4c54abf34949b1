import { getOrCreate } from '../../shared/collections.js';
import { PRODUCT } from '../version.js';
import { END_OF_NAME, radixSort } from './radix-sort.js';
import type { FileSymbols, SymbolWriter } from './symbol-writers.js';
import type { Terminal } from './terminal.js';

const HEADER = [
  '!_TAG_FILE_FORMAT\t2\t/extended format/',
  '!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/',
  '!_TAG_OUTPUT_FILESEP\tslash\t/slash or backslash/',
  '!_TAG_OUTPUT_MODE\tu-ctags\t/u-ctags or e-ctags/',
  `!_TAG_PROGRAM_NAME\t${PRODUCT.name}\t//`,
];
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

const CHUNK_BYTES = 1 << 18;

/** A tags file for Vim and readtags. Addresses are line numbers: a pattern cannot tell duplicates apart. */
export function ctagsWriter(terminal: Terminal): SymbolWriter {
  const tags = new Tags();
  return {
    add: (symbols) => tags.add(symbols),
    async end() {
      await terminal.writeNow(`${HEADER.join('\n')}\n`);
      for (const chunk of tags.sortedLines()) await terminal.writeNow(chunk);
    },
  };
}

/** Holds tags as bytes and numbers until all are there to be sorted. */
class Tags {
  /** For each tag: its name, `END_OF_NAME`, and the index of its file and of its address in `#fields`. */
  readonly #records = new Bytes();
  readonly #offsets: number[] = [];
  /** The parts of lines that many tags share. */
  readonly #fields: Buffer[] = [];
  /** The index in `#fields` of each address, by twice the line, plus one for a function. */
  readonly #addresses = new Map<number, number>();

  add({ path, snapshot, declarations }: FileSymbols): void {
    const records = this.#records;
    const file = this.#addField(`\t${path.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character] ?? character)}\t`);
    for (const { name, kind, identifyingRange } of declarations) {
      const line = snapshot.positionAt(identifyingRange.start).line + 1;
      const address = getOrCreate(this.#addresses, 2 * line + Number(kind === 'def'), () =>
        this.#addField(`${line};"\t${kind === 'def' ? 'f' : 'v'}\n`),
      );
      this.#offsets.push(records.length);
      const bytes = records.reserve(name.length + 9);
      let at = records.length;
      // Names are ASCII.
      for (let index = 0; index < name.length; index++) bytes[at++] = name.charCodeAt(index);
      bytes[at++] = END_OF_NAME;
      records.length = bytes.writeUInt32LE(address, bytes.writeUInt32LE(file, at));
    }
  }

  /** Each chunk is overwritten by the next. */
  *sortedLines(): Generator<Buffer> {
    const records = this.#records.reserve(0);
    const order = new Uint32Array(this.#offsets);
    radixSort(records, order);
    const output = new Bytes();
    for (let next = 0; next < order.length; output.length = 0) {
      while (next < order.length && output.length < CHUNK_BYTES)
        this.#writeLine(records, order[next++] as number, output);
      yield output.reserve(0).subarray(0, output.length);
    }
  }

  #writeLine(records: Buffer, start: number, output: Bytes): void {
    let end = start;
    while (records[end] !== END_OF_NAME) end++;
    output.append(records, start, end);
    output.append(this.#fields[records.readUInt32LE(end + 1)] as Buffer);
    output.append(this.#fields[records.readUInt32LE(end + 5)] as Buffer);
  }

  #addField(text: string): number {
    return this.#fields.push(Buffer.from(text)) - 1;
  }
}

/** A buffer that grows. */
class Bytes {
  length = 0;
  #buffer = Buffer.allocUnsafe(2 * CHUNK_BYTES);

  /** The buffer, with room for `count` more bytes. */
  reserve(count: number): Buffer {
    if (this.length + count > this.#buffer.length) {
      const larger = Buffer.allocUnsafe(4 * (this.length + count));
      this.#buffer.copy(larger, 0, 0, this.length);
      this.#buffer = larger;
    }
    return this.#buffer;
  }

  /** For pieces this short, a loop beats a call of `Buffer.copy`. */
  append(source: Buffer, start = 0, end = source.length): void {
    const bytes = this.reserve(end - start);
    let at = this.length;
    for (let index = start; index < end; index++) bytes[at++] = source[index] as number;
    this.length = at;
  }
}
