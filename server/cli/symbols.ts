import type { MatchRule } from '../../shared/search/matchers.js';
import { type FooDeclarationBody, labelOf } from '../model/declarations.js';
import { Inputs } from './inputs.js';
import { JsonArray } from './json-array.js';
import { formatPlace, placeOfName, toRecord } from './records.js';
import { ctagsWriter, etagsWriter, type SymbolWriter } from './tags.js';
import type { Terminal } from './terminal.js';

export interface SymbolsOptions {
  readonly format: keyof typeof WRITERS;
  readonly kind?: 'var' | 'def';
  readonly query?: string;
  readonly match?: MatchRule;
  readonly caseSensitive?: boolean;
  readonly limit?: number;
}

const WRITERS = {
  text: (terminal: Terminal): SymbolWriter => ({
    add: (path, body) =>
      terminal.write(`${formatPlace(placeOfName(path, body))}: ${body.element.kind} ${labelOf(body)}\n`),
  }),
  json: (terminal: Terminal): SymbolWriter => {
    const array = new JsonArray(terminal);
    return { add: (path, body) => array.add(toRecord(path, body)), end: () => array.end() };
  },
  ndjson: (terminal: Terminal): SymbolWriter => ({
    add: (path, body) => terminal.write(`${JSON.stringify(toRecord(path, body))}\n`),
  }),
  ctags: ctagsWriter,
  etags: etagsWriter,
};

/** `symbols`: lists declarations, all of them or those that match a query. */
export async function symbols(paths: readonly string[], options: SymbolsOptions, terminal: Terminal): Promise<void> {
  const { query, match, caseSensitive } = options;
  if (query === undefined && (match || caseSensitive))
    throw new Error(`${match ? '--match' : '--case-sensitive'} needs --query`);
  const inputs = await Inputs.openNonEmpty(paths, terminal);
  const writer = WRITERS[options.format](terminal);
  let room = options.limit || Infinity;
  for (const [path, bodies] of query === undefined ? listAll(inputs, options) : await search(inputs, query, options)) {
    for (const body of bodies) if (room-- > 0) writer.add(path, body);
    await terminal.flushIfFull();
    if (terminal.isClosed) return;
  }
  writer.end?.();
}

type Listing = Iterable<readonly [path: string, bodies: readonly FooDeclarationBody[]]>;

function* listAll(inputs: Inputs, { kind }: SymbolsOptions): Listing {
  for (const [input, body] of inputs.read()) {
    inputs.remarkOnErrors(input, body);
    yield [input.path, kind ? body.childBodies.filter(({ element }) => element.kind === kind) : body.childBodies];
  }
}

async function search(
  inputs: Inputs,
  query: string,
  { kind, match, caseSensitive, limit }: SymbolsOptions,
): Promise<Listing> {
  // The index does not know which files have errors.
  for (const [input, body] of inputs.read()) inputs.remarkOnErrors(input, body);
  const { model, owner, files } = inputs;
  const paths = new Map(files.map(({ file, path }) => [file.key, path]));
  const scope = files.map(({ file }) => file);
  const found = await model.search(query, { match, caseSensitive, limit, kinds: kind && [kind], scope, owner });
  return found.map((body) => [paths.get(body.element.file.key) ?? '', [body]]);
}
