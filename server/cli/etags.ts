import { getOrCreate } from '../../shared/collections.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { LINE_ENDS } from '../syntax/spacing.js';
import type { SymbolWriter } from './symbol-writers.js';
import type { Terminal } from './terminal.js';

const MAX_PATTERN_LENGTH = 200;

/** A TAGS file for Emacs. */
export function etagsWriter(terminal: Terminal): SymbolWriter {
  const sections = new Map<string, { lineOffsets: number[]; entries: string }>();
  return {
    add({ path, snapshot, declarations }) {
      const section = getOrCreate(sections, path, () => ({ lineOffsets: emacsLineOffsets(snapshot), entries: '' }));
      for (const { name, identifyingRange } of declarations) {
        const { line, character } = snapshot.positionAt(identifyingRange.start);
        const start = identifyingRange.start - character;
        // Emacs looks for a line that begins so. Plain ASCII means the same in every encoding, and is no separator.
        const beginning = snapshot.slice({ start, end: Math.min(identifyingRange.end, start + MAX_PATTERN_LENGTH) });
        const pattern = /^[ -~\t]*/.exec(beginning)?.[0] ?? '';
        section.entries += `${pattern}\x7f${name}\x01${line + 1},${section.lineOffsets[line] ?? 0}\n`;
      }
    },
    end() {
      for (const [path, { entries }] of sections) {
        if (/[\n\r\f\x7f]/.test(path)) terminal.fail(`${path} is left out: a TAGS file cannot hold its name`);
        else terminal.write(`\f\n${path},${entries.length}\n${entries}`);
      }
    },
  };
}

/** Where each line starts as Emacs counts: a line end or an emoji is one character. */
function emacsLineOffsets({ text }: Snapshot): number[] {
  let offset = 0;
  return text.split(LINE_ENDS).map((line) => {
    const start = offset;
    offset += line.replace(/[\udc00-\udfff]/g, '').length + 1;
    return start;
  });
}
