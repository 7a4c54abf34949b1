import * as lsp from 'vscode-languageserver';
import { batches, getOrCreate } from '../../../shared/collections.js';
import { Threshold } from '../../../shared/threshold.js';
import { Pacer } from '../../../shared/time-slices.js';
import { selectionRanges } from '../../features/selection-ranges.js';
import { symbolLimit } from '../../features/symbol-limit.js';
import { list, STRING } from '../../io/schema.js';
import type { DeclarationView } from '../../workspace/declaration.js';
import type { WorkspaceFileBody } from '../../workspace/file.js';
import { IN_DOCUMENT, POSITION } from '../params.js';
import { documentRequest, request, type Requests } from '../requests.js';
import type { Session } from '../session.js';
import { SymbolConverter } from '../symbol-converter.js';
import { kindNumbersFor } from '../symbol-kinds.js';
import { pathInWorkspace } from '../uris.js';
import { JsonText } from '../wire/json-text.js';

const SYMBOLS_PER_PART = new Threshold(1000, { low: 2 });
const SELECTIONS = { ...IN_DOCUMENT, positions: list(POSITION) };
const PARTIAL_SYMBOLS = new lsp.ProgressType<lsp.SymbolInformation[]>();

/** These handlers answer documentSymbol, selectionRange and workspace/symbol from the ranges in cached bodies. */
export const SYMBOL_REQUESTS: Requests = {
  ...request(lsp.DocumentSymbolRequest.type, IN_DOCUMENT, ({ textDocument: { uri } }, { file, session }) => {
    if (!file) return [];
    const supports = session.client.textDocument?.documentSymbol;
    const kinds = kindNumbersFor(supports?.symbolKind?.valueSet);
    const symbols = new SymbolConverter(file.body, session.settings.of(file.project).parametersInNames, kinds);
    if (supports?.hierarchicalDocumentSymbolSupport) return symbols.toTree();
    return JsonText.map(file.body.$declarations.all(), (body) => symbols.toFlat(body, uri));
  }),

  ...documentRequest(lsp.SelectionRangeRequest.type, SELECTIONS, ({ positions }, { body }) =>
    positions.map((position) =>
      selectionRanges(body, body.snapshot.offsetAt(position))
        .map((range): lsp.SelectionRange => ({ range: body.snapshot.positionsOf(range) }))
        .reduceRight((parent, inner) => ({ ...inner, parent })),
    ),
  ),

  ...request(lsp.WorkspaceSymbolRequest.type, { query: STRING }, async (params, { session, signal }) => {
    // Some clients send null for a field that they leave out.
    const token = params.partialResultToken ?? undefined;
    const found = await findSymbols(session, params.query.trim(), signal);
    if (token === undefined) return JsonText.map(found, (symbol) => symbol());
    const pacer = new Pacer(signal);
    for (const part of batches(found, SYMBOLS_PER_PART.value)) {
      const symbols = part.map((symbol) => symbol());
      await session.connection.sendProgress(PARTIAL_SYMBOLS, token, symbols);
      if (pacer.isDue) await pacer.pause();
    }
    // The protocol demands an empty reply after partial results.
    return [];
  }),
};

/**
 * Searches all projects and open documents. With a limit, matches are converted at once, so file texts can be freed.
 * Without a limit, all the symbols would take more memory than the texts, so each is converted only when it is sent.
 */
function findSymbols(session: Session, query: string, signal: AbortSignal): Promise<(() => lsp.SymbolInformation)[]> {
  const { documents, model, settings } = session;
  const limit = symbolLimit(model);
  const kinds = kindNumbersFor(session.client.workspace?.symbol?.symbolKind?.valueSet);
  // This is recorded now, because documents may close or move while the search waits.
  const open = new Map(documents.all.map((document) => [document.buffer.snapshot, document]));
  const converterFor = (fileBody: WorkspaceFileBody): ((body: DeclarationView) => lsp.SymbolInformation) => {
    const document = open.get(fileBody.snapshot);
    const file = document?.file ?? fileBody.element;
    const symbols = new SymbolConverter(fileBody, settings.of(file.project).parametersInNames, kinds);
    const place = { uri: document?.buffer.uri ?? documents.uriOf(file), path: pathInWorkspace(file) };
    return (body) => symbols.toMatch(body, place, query);
  };
  const converters = new WeakMap<WorkspaceFileBody, (body: DeclarationView) => lsp.SymbolInformation>();
  return model.$search(query, { limit, signal }, (body) => {
    const convert = getOrCreate(converters, body.fileBody, () => converterFor(body.fileBody));
    return limit === 0 ? convert.bind(undefined, body) : constant(convert(body));
  });
}

function constant<Value>(value: Value): () => Value {
  return () => value;
}
