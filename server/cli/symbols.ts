import type { MatchRule } from '../../shared/search/matchers.js';
import { outlineOf } from '../model/declarations.js';
import type { FooDeclarationOutline } from '../syntax/outline.js';
import { ctagsWriter } from './ctags.js';
import { etagsWriter } from './etags.js';
import { Inputs } from './inputs.js';
import { type FileSymbols, jsonWriter, ndjsonWriter, textWriter } from './symbol-writers.js';
import type { Terminal } from './terminal.js';

const WRITERS = { text: textWriter, json: jsonWriter, ndjson: ndjsonWriter, ctags: ctagsWriter, etags: etagsWriter };

export interface SymbolsOptions {
  readonly format: keyof typeof WRITERS;
  readonly kind?: 'var' | 'def';
  readonly query?: string;
  readonly match?: MatchRule;
  readonly caseSensitive?: boolean;
  readonly limit?: number;
}

/** `symbols`: lists declarations, all of them or those that match a query. */
export async function symbols(paths: readonly string[], options: SymbolsOptions, terminal: Terminal): Promise<void> {
  const { query, match, caseSensitive } = options;
  if (query === undefined && (match || caseSensitive))
    throw new Error(`${match ? '--match' : '--case-sensitive'} needs --query`);
  const inputs = await Inputs.openNonEmpty(paths, terminal);
  const writer = WRITERS[options.format](terminal);
  for (const found of query === undefined ? listAll(inputs, options) : await search(inputs, query, options)) {
    writer.add(found);
    if (terminal.isFull) await terminal.flush();
    if (terminal.isClosed) return;
  }
  await writer.end?.();
}

function* listAll(inputs: Inputs, { kind, limit }: SymbolsOptions): Generator<FileSymbols> {
  let room = limit || Infinity;
  for (const [{ file, path }, { snapshot, outline }] of inputs.outlines()) {
    const all = outline.declarations as readonly FooDeclarationOutline[];
    const declarations = (kind ? all.filter((declaration) => declaration.kind === kind) : all).slice(0, room);
    room -= declarations.length;
    yield { path, snapshot, declarations, bodies: () => file.$bodiesFor(declarations, snapshot) };
  }
}

async function search(
  inputs: Inputs,
  query: string,
  { kind, match, caseSensitive, limit }: SymbolsOptions,
): Promise<FileSymbols[]> {
  // The index does not know which files have errors, so each is looked at first.
  const paths = new Map<string, string>();
  for (const [{ file, path }] of inputs.outlines()) paths.set(file.key, path);
  const { model, owner, files } = inputs;
  const scope = files.map(({ file }) => file);
  const found = await model.search(query, { match, caseSensitive, limit, kinds: kind && [kind], scope, owner });
  return found.map((body) => ({
    path: paths.get(body.element.file.key) ?? '',
    snapshot: body.snapshot,
    declarations: [outlineOf(body)],
    bodies: () => [body],
  }));
}
