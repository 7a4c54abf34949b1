import { getOrCreate } from '../../../shared/collections.js';
import { IntList } from '../../../shared/int-list.js';
import { Threshold } from '../../../shared/threshold.js';
import { qualifiedNameOf } from '../../features/labels.js';
import { ByteList } from '../../io/byte-list.js';
import type { Language } from '../../language/definition.js';
import type { DeclarationView } from '../../workspace/declaration.js';
import { sortLines } from './sort-lines.js';
import type { SymbolWriter } from './symbol-writers.js';
import type { Terminal } from './terminal.js';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
/** A leading space or `!` is escaped, so that no name looks like a pseudo-tag or sorts before one. */
const SPECIAL_IN_NAME = /[\\\p{Cc}]|^[ !]/gu;
const SPECIAL_IN_FIELD = /[\\\t\n\r]/g;

const LF = 10;
const CHUNK_BYTES = new Threshold(256 * 1024, { low: 32 });
/** Growing the list would copy it, whereas memory that is reserved and never written to costs nothing. */
const INITIAL_BYTES = 64 * 1024 * 1024;

/** Writes a tags file for Vim and readtags. Addresses are line numbers, as a pattern cannot tell duplicates apart. */
export function ctagsWriter(terminal: Terminal, { tagKinds }: Language): SymbolWriter {
  const letters = new Map(Object.entries(tagKinds ?? {}));
  const lines = new ByteList(INITIAL_BYTES);
  const starts = new IntList(0);
  return {
    add({ path, fileBody: { snapshot }, declarations }) {
      const file = Buffer.from(`\t${escape(path, SPECIAL_IN_FIELD)}\t`);
      const scopes = new Map<DeclarationView, Buffer>();
      for (const { name, kind, identifyingRange, parent } of declarations) {
        starts.push(lines.length);
        lines.addText(escape(name, SPECIAL_IN_NAME));
        lines.addBytes(file);
        lines.addNumber(snapshot.lineAt(identifyingRange.start) + 1);
        lines.addText(';"\t');
        lines.addText(letters.get(kind) ?? kind);
        if (parent) lines.addBytes(getOrCreate(scopes, parent, () => scopeField(parent)));
        lines.addByte(LF);
      }
    },
    async end() {
      await terminal.writeNow(headerFor(terminal.programName));
      const { bytes } = lines;
      const order = sortLines(bytes, starts.items);
      const chunk = new ByteList(CHUNK_BYTES.value);
      for (let next = 0; next < order.length; chunk.length = 0) {
        next = fill(chunk, bytes, order, next);
        await terminal.writeNow(chunk.bytes);
      }
    },
  };
}

function scopeField(parent: DeclarationView): Buffer {
  return Buffer.from(`\t${parent.kind}:${escape(qualifiedNameOf(parent), SPECIAL_IN_FIELD)}`);
}

/** Copies sorted lines from index `next` on until the chunk is full, and returns the index to go on from. */
function fill(chunk: ByteList, lines: Buffer, order: Uint32Array, next: number): number {
  while (next < order.length && chunk.length < CHUNK_BYTES.value) {
    chunk.addLine(lines, order[next++] as number);
  }
  return next;
}

function headerFor(programName: string): string {
  return [
    '!_TAG_FILE_FORMAT\t2\t/extended format/\n',
    '!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/\n',
    '!_TAG_OUTPUT_FILESEP\tslash\t/slash or backslash/\n',
    '!_TAG_OUTPUT_MODE\tu-ctags\t/u-ctags or e-ctags/\n',
    `!_TAG_PROGRAM_NAME\t${programName}\t//\n`,
  ].join('');
}

function escape(text: string, special: RegExp): string {
  if (text.search(special) < 0) return text;
  return text.replace(
    special,
    (character) => ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}
