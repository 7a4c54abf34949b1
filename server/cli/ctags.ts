import { PRODUCT } from '../foo/program.js';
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

const LINES_PER_CHUNK = 2000;
/** Memory that is reserved and never touched costs nothing. */
const INITIAL_BYTES = 8 * 1024 * 1024;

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
  /** For each tag: its name and `END_OF_NAME`, its kind, its line, and where its file's field starts in `#files`. */
  readonly #records = new Bytes();
  readonly #offsets: number[] = [];
  /** Each file's path between tabs, and `END_OF_NAME`. */
  readonly #files = new Bytes();

  add({ path, snapshot, declarations }: FileSymbols): void {
    const file = this.#files.length;
    this.#files.addText(`\t${path.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character] ?? character)}\t\0`);
    const records = this.#records;
    for (const { name, kind, identifyingRange } of declarations) {
      this.#offsets.push(records.length);
      records.addAscii(name);
      const { buffer, length } = records.reserve(10);
      buffer[length] = END_OF_NAME;
      buffer[length + 1] = Number(kind === 'def');
      buffer.writeUInt32LE(snapshot.positionAt(identifyingRange.start).line + 1, length + 2);
      records.length = buffer.writeUInt32LE(file, length + 6);
    }
  }

  /** Each chunk is overwritten by the next. */
  *sortedLines(): Generator<Buffer> {
    const order = new Uint32Array(this.#offsets);
    radixSort(this.#records.buffer, order);
    const output = new Bytes();
    for (let start = 0; start < order.length; start += LINES_PER_CHUNK) {
      output.length = 0;
      order.subarray(start, start + LINES_PER_CHUNK).forEach((record) => this.#writeLine(record, output));
      yield output.buffer.subarray(0, output.length);
    }
  }

  #writeLine(record: number, output: Bytes): void {
    const records = this.#records.buffer;
    const end = output.addUpTo(END_OF_NAME, records, record);
    output.addUpTo(END_OF_NAME, this.#files.buffer, records.readUInt32LE(end + 6));
    output.addAscii(String(records.readUInt32LE(end + 2)));
    output.addAscii(records[end + 1] ? ';"\tf\n' : ';"\tv\n');
  }
}

/** A buffer that grows. It copies in loops, which for pieces this short beat a call into Node. */
class Bytes {
  buffer = Buffer.allocUnsafe(INITIAL_BYTES);
  length = 0;

  reserve(count: number): this {
    if (this.length + count > this.buffer.length) {
      const larger = Buffer.allocUnsafe(2 * (this.length + count));
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    return this;
  }

  addText(text: string): void {
    this.length += this.reserve(Buffer.byteLength(text)).buffer.write(text, this.length);
  }

  addAscii(text: string): void {
    const { buffer, length } = this.reserve(text.length);
    for (let index = 0; index < text.length; index++) buffer[length + index] = text.charCodeAt(index);
    this.length += text.length;
  }

  /** Copies from `start` up to the next `stop`, and returns where that is. */
  addUpTo(stop: number, source: Buffer, start: number): number {
    let end = start;
    while (source[end] !== stop) end++;
    const { buffer, length } = this.reserve(end - start);
    for (let index = start; index < end; index++) buffer[length + index - start] = source[index] as number;
    this.length += end - start;
    return end;
  }
}
