import { dirname } from 'node:path';
import type { MatchRule } from '../../shared/search/matchers.js';
import type { Encoding } from '../workspace/disk/encoding.js';
import { realPath } from '../workspace/disk/paths.js';
import { readText } from '../workspace/disk/read-file.js';
import { outlineOf } from '../foo/model/declarations.js';
import type { FooDeclarationOutline } from '../foo/syntax/outline.js';
import { shownPath, STANDARD_INPUT } from './arguments.js';
import { ctagsWriter } from './ctags.js';
import { etagsWriter } from './etags.js';
import { type Input, Inputs } from './inputs.js';
import { checkOutputPath, replaceFile } from './output-file.js';
import type { SelectionOptions } from './selection.js';
import { type FileSymbols, jsonWriter, ndjsonWriter, textWriter } from './symbol-writers.js';
import type { Terminal } from './terminal.js';

const WRITERS = { text: textWriter, json: jsonWriter, ndjson: ndjsonWriter, ctags: ctagsWriter, etags: etagsWriter };
const STANDARD_OUTPUT = '-';

export interface SymbolsOptions extends SelectionOptions {
  readonly format: keyof typeof WRITERS;
  readonly kind?: 'var' | 'def';
  readonly query?: string;
  readonly match?: MatchRule;
  readonly caseSensitive?: boolean;
  readonly limit?: number;
  readonly output?: string;
}

/** `symbols`: lists declarations, all of them or those that match a query. */
export async function symbols(paths: readonly string[], options: SymbolsOptions, terminal: Terminal): Promise<void> {
  const { query, match, caseSensitive, format, output = STANDARD_OUTPUT } = options;
  if (query === undefined && (match || caseSensitive))
    throw new Error(`${match ? '--match' : '--case-sensitive'} needs --query`);
  if (output === STANDARD_OUTPUT) return write(paths, options, terminal);

  checkOutputPath(output);
  // An editor looks for a tag's file from the folder of the tags file.
  const tagsFolder = format === 'ctags' || format === 'etags' ? realPath(dirname(output)) : undefined;
  const chunks = await terminal.capture(() => write(paths, options, terminal, tagsFolder));
  if (terminal.hasFailed) terminal.remark(`${output} is left as it is, since the list would be incomplete`);
  else await replaceFile(output, chunks);
}

async function write(
  paths: readonly string[],
  options: SymbolsOptions,
  terminal: Terminal,
  relativeTo?: string,
): Promise<void> {
  const { query, format } = options;
  const inputs = await Inputs.openNamed(paths, options, terminal);
  const writer = WRITERS[format](terminal);
  for (const found of query === undefined ? listAll(inputs, options) : await search(inputs, query, options)) {
    const keepsPath = relativeTo === undefined || found.path === STANDARD_INPUT;
    writer.add(keepsPath ? found : { ...found, path: shownPath(found.path, relativeTo) });
    if (terminal.isFull) await terminal.flush();
    if (terminal.isClosed) return;
  }
  await writer.end?.();
}

function* listAll(inputs: Inputs, { kind, limit }: SymbolsOptions): Generator<FileSymbols> {
  let room = limit || Infinity;
  for (const [input, { snapshot, outline }] of inputs.outlines()) {
    const { file, path } = input;
    const all = outline.declarations as readonly FooDeclarationOutline[];
    const declarations = (kind ? all.filter((declaration) => declaration.kind === kind) : all).slice(0, room);
    room -= declarations.length;
    yield {
      path,
      snapshot,
      declarations,
      bodies: () => file.$bodiesFor(declarations, snapshot),
      encoding: () => encodingOf(input),
    };
  }
}

async function search(
  inputs: Inputs,
  query: string,
  { kind, match, caseSensitive, limit }: SymbolsOptions,
): Promise<FileSymbols[]> {
  // The index does not know which files have errors, so each is looked at first.
  const inputsByKey = new Map(Array.from(inputs.outlines(), ([input]) => [input.file.key, input]));
  const { model, owner, files } = inputs;
  const scope = files.map(({ file }) => file);
  const found = await model.search(query, { match, caseSensitive, limit, kinds: kind && [kind], scope, owner });
  return found.flatMap((body) => {
    const input = inputsByKey.get(body.element.file.key);
    if (!input) return [];
    const { snapshot } = body;
    const declarations = [outlineOf(body)];
    return { path: input.path, snapshot, declarations, bodies: () => [body], encoding: () => encodingOf(input) };
  });
}

function encodingOf({ file, encoding }: Input): Encoding {
  return encoding ?? readText(file.path).encoding;
}
