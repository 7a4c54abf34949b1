import { firstIndexWhere, getOrCreate } from '../../shared/collections.js';
import type { Encoding } from '../workspace/disk/encoding.js';
import type { SymbolWriter } from './symbol-writers.js';
import type { Terminal } from './terminal.js';

const MAX_PATTERN_LENGTH = 200;

/** A line as Emacs sees it. */
interface Line {
  /** In the file's text. */
  readonly start: number;
  /** In the TAGS file's terms. Without it, Emacs goes by the line's number. */
  readonly offset: number | undefined;
}

interface Section {
  readonly lines: readonly Line[];
  /** False for UTF-16 without a byte-order mark. Emacs takes that for binary, and would find no pattern in it. */
  readonly isSearchable: boolean;
  entries: string;
}

/** A TAGS file for Emacs. */
export function etagsWriter(terminal: Terminal): SymbolWriter {
  const sections = new Map<string, Section>();
  return {
    add({ path, snapshot, declarations, encoding }) {
      const section = getOrCreate(sections, path, () => createSection(snapshot.text, encoding()));
      for (const { name, identifyingRange } of declarations) {
        const lineNumber = firstIndexWhere(section.lines, ({ start }) => start > identifyingRange.start);
        const { start, offset } = section.lines[lineNumber - 1] as Line;
        // Emacs looks for a line that begins so. Plain ASCII means the same in every encoding, and is no separator.
        const beginning = snapshot.slice({ start, end: Math.min(identifyingRange.end, start + MAX_PATTERN_LENGTH) });
        const pattern = section.isSearchable ? (/^[ -~\t]*/.exec(beginning)?.[0] ?? '') : '';
        section.entries += `${pattern}\x7f${name}\x01${lineNumber},${offset ?? ''}\n`;
      }
    },
    end() {
      for (const [path, { entries }] of sections) {
        if (/[\n\r\f\x7f]/.test(path)) terminal.fail(`${path} is left out: a TAGS file cannot hold its name`);
        else terminal.write(`\f\n${path},${Buffer.byteLength(entries)}\n${entries}`);
      }
    },
  };
}

/** Offsets count characters: an emoji is one, and CRLF is two, since Emacs takes off the CRs itself. */
function createSection(text: string, { charset, byteOrderMark }: Encoding): Section {
  const isSearchable = !charset.startsWith('utf-16') || byteOrderMark.length > 0;
  // In a legacy code page, how many characters there are depends on which one Emacs guesses.
  const isCountable = isSearchable && ['utf-8', 'utf-16le', 'utf-16be'].includes(charset);
  // To Emacs a lone CR ends a line only in a file that has no LF.
  const lineEnd = text.includes('\n') ? '\n' : '\r';
  let start = 0;
  let offset = 0;
  const lines = text.split(lineEnd).map((content): Line => {
    const line = { start, offset: isCountable ? offset : undefined };
    start += content.length + 1;
    offset += content.replace(/[\udc00-\udfff]/g, '').length + 1;
    return line;
  });
  return { lines, isSearchable, entries: '' };
}
