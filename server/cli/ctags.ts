import { NO_ROW } from '../../shared/outline/declaration-table.js';
import { qualifiedNameAt } from '../features/labels.js';
import type { SymbolWriter, WriterContext } from './symbol-writers.js';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
/** A name must not begin like a pseudo-tag, nor sort before them. */
const SPECIAL_IN_NAME = /[\\\p{Cc}]|^[ !]/gu;
const SPECIAL_IN_FIELD = /[\\\t\n\r]/g;

/** A tags file for Vim and readtags. Addresses are line numbers: a pattern cannot tell duplicates apart. */
export function ctagsWriter({ terminal, hooks }: WriterContext): SymbolWriter {
  const linesByName = new Map<string, string>();
  return {
    add({ path, fileBody: { table, snapshot }, rows }) {
      const file = `\t${escape(path, SPECIAL_IN_FIELD)}\t`;
      for (const row of rows) {
        const name = escape(table.nameAt(row), SPECIAL_IN_NAME);
        const [kind, parent] = [table.kindAt(row), table.parentAt?.(row) ?? NO_ROW];
        const scope =
          parent === NO_ROW
            ? ''
            : `\t${table.kindAt(parent)}:${escape(qualifiedNameAt(table, parent), SPECIAL_IN_FIELD)}`;
        const line = `${name}${file}${snapshot.lineAt(table.nameStartAt(row)) + 1};"\t${hooks.tagKinds?.[kind] ?? kind}${scope}\n`;
        linesByName.set(name, (linesByName.get(name) ?? '') + line);
      }
    },
    async end() {
      terminal.write(headerFor(terminal.programName));
      for (const name of sortedAsUtf8([...linesByName.keys()])) {
        terminal.write(linesByName.get(name) as string);
        if (terminal.isFull) await terminal.flush();
      }
    },
  };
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
  return text.replace(
    special,
    (character) => ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** Readers search the file by its bytes. Only surrogates sort otherwise in UTF-16. */
function sortedAsUtf8(names: string[]): string[] {
  const hasSurrogates = names.some((name) => /[\ud800-\udfff]/.test(name));
  return hasSurrogates ? names.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))) : names.sort();
}
