import { getOrCreate } from '../../shared/collections.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { type FooDeclarationBody, parameterListOf } from '../model/declarations.js';
import { LINE_ENDS } from '../syntax/spacing.js';
import { PRODUCT } from '../version.js';
import type { Terminal } from './terminal.js';

export interface SymbolWriter {
  add(path: string, body: FooDeclarationBody): void;
  end?(): void;
}

const CTAGS_HEADER = [
  '!_TAG_FILE_FORMAT\t2\t/extended format/',
  '!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/',
  '!_TAG_OUTPUT_FILESEP\tslash\t/slash or backslash/',
  '!_TAG_OUTPUT_MODE\tu-ctags\t/u-ctags or e-ctags/',
  `!_TAG_PROGRAM_NAME\t${PRODUCT.name}\t//`,
];
const CTAGS_ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const MAX_ETAGS_PATTERN = 200;

/** A tags file for Vim and readtags. Addresses are line numbers: a pattern cannot tell duplicates apart. */
export function ctagsWriter(terminal: Terminal): SymbolWriter {
  const linesByName = new Map<string, string>();
  const file = { path: '', escaped: '' };
  return {
    add(path, body) {
      if (path !== file.path)
        Object.assign(file, { path, escaped: path.replace(/[\\\t\n\r]/g, (c) => CTAGS_ESCAPES[c] ?? c) });
      const { name, kind } = body.element;
      const line = body.snapshot.positionAt(body.identifyingRange.start).line + 1;
      const fields = kind === 'var' ? 'v' : `f\tsignature:${parameterListOf(body) ?? ''}`;
      linesByName.set(name, `${linesByName.get(name) ?? ''}${name}\t${file.escaped}\t${line};"\t${fields}\n`);
    },
    end() {
      terminal.write(`${CTAGS_HEADER.join('\n')}\n`);
      // Names are ASCII, so this is the byte order that a reader's binary search expects.
      for (const name of [...linesByName.keys()].sort()) terminal.write(linesByName.get(name) ?? '');
    },
  };
}

/** A TAGS file for Emacs. */
export function etagsWriter(terminal: Terminal): SymbolWriter {
  const sections = new Map<string, { lineOffsets: number[]; entries: string }>();
  return {
    add(path, { element, snapshot, identifyingRange }) {
      const section = getOrCreate(sections, path, () => ({ lineOffsets: emacsLineOffsets(snapshot), entries: '' }));
      const { line, character } = snapshot.positionAt(identifyingRange.start);
      const start = identifyingRange.start - character;
      // Emacs looks for a line that begins so. Plain ASCII means the same in every encoding, and is no separator.
      const beginning = snapshot.slice({ start, end: Math.min(identifyingRange.end, start + MAX_ETAGS_PATTERN) });
      section.entries += `${/^[ -~\t]*/.exec(beginning)?.[0] ?? ''}\x7f${element.name}\x01${line + 1},${section.lineOffsets[line] ?? 0}\n`;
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
