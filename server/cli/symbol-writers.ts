import type { Snapshot } from '../../shared/text/snapshot.js';
import type { Encoding } from '../workspace/disk/encoding.js';
import { type FooDeclarationBody, labelOf } from '../foo/model/declarations.js';
import type { FooDeclarationOutline } from '../foo/syntax/outline.js';
import { JsonArray } from './json-array.js';
import { formatPlace, placeOfName, toRecord } from './records.js';
import type { Terminal } from './terminal.js';

/** Some declarations of one file. */
export interface FileSymbols {
  readonly path: string;
  readonly snapshot: Snapshot;
  readonly declarations: readonly FooDeclarationOutline[];
  /** The same declarations with their handles, which a tags file can do without. */
  bodies(): readonly FooDeclarationBody[];
  /** Reads the file again. */
  readonly encoding: () => Encoding;
}

export interface SymbolWriter {
  add(symbols: FileSymbols): void;
  end?(): void | Promise<void>;
}

export function textWriter(terminal: Terminal): SymbolWriter {
  return {
    add: eachBody((path, body) =>
      terminal.write(`${formatPlace(placeOfName(path, body))}: ${body.element.kind} ${labelOf(body)}\n`),
    ),
  };
}

export function jsonWriter(terminal: Terminal): SymbolWriter {
  const array = new JsonArray(terminal);
  return { add: eachBody((path, body) => array.add(toRecord(path, body))), end: () => array.end() };
}

export function ndjsonWriter(terminal: Terminal): SymbolWriter {
  return { add: eachBody((path, body) => terminal.write(`${JSON.stringify(toRecord(path, body))}\n`)) };
}

function eachBody(add: (path: string, body: FooDeclarationBody) => void): SymbolWriter['add'] {
  return (symbols) => {
    for (const body of symbols.bodies()) add(symbols.path, body);
  };
}
