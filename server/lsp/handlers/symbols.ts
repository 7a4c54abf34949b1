import * as lsp from 'vscode-languageserver';
import { getOrCreate } from '../../../shared/collections.js';
import { Pacer } from '../../../shared/time-slices.js';
import { selectionRanges } from '../../features/selection-ranges.js';
import { findSymbols } from '../../features/workspace-symbols.js';
import { type FooDeclarationBody, parameterListOf } from '../../model/declarations.js';
import type { FooFileBody } from '../../model/foo-file.js';
import { IN_DOCUMENT, POSITION, STRING } from '../params.js';
import type { Session } from '../session.js';

const SYMBOLS_PER_PART = 1000;
const PARTIAL_SYMBOLS = new lsp.ProgressType<lsp.SymbolInformation[]>();

/** The three requests that are answered straight from the ranges in cached bodies. */
export function handleSymbols(session: Session): void {
  const { connection, client, documents, model } = session;
  const isHierarchical = client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;

  session.onRequest(lsp.DocumentSymbolRequest.type, IN_DOCUMENT, ({ textDocument }) => {
    const bodies = documents.read(textDocument.uri, ({ body }) => body.childBodies) ?? [];
    return isHierarchical ? bodies.map(toDocumentSymbol) : bodies.map((body) => toFlatSymbol(body, textDocument.uri));
  });

  session.onDocumentRequest(
    lsp.SelectionRangeRequest.type,
    { ...IN_DOCUMENT, positions: [POSITION] },
    (file, { positions }) => {
      return positions.map((position) => toSelectionRange(file, position));
    },
  );

  session.onRequest(
    lsp.WorkspaceSymbolRequest.type,
    { query: STRING },
    async ({ query, partialResultToken }, signal) => {
      const found = await findSymbols(model, query, signal);
      const places = new Map<string, { uri: string; containerName: string }>();
      const pacer = new Pacer(signal);
      const symbols: lsp.SymbolInformation[] = [];
      for (const [index, body] of found.entries()) {
        const { name, file } = body.element;
        const { uri, containerName } = getOrCreate(places, file.key, () => ({
          uri: documents.uriOf(file),
          containerName: (documents.showing(file)?.file ?? file).pathInProject,
        }));
        symbols.push({
          name,
          kind: kindOf(body),
          location: { uri, range: body.snapshot.positionsOf(body.identifyingRange) },
          containerName,
        });
        // Once one part is sent, all must be, and the reply itself stays empty.
        if (partialResultToken !== undefined && (symbols.length === SYMBOLS_PER_PART || index === found.length - 1)) {
          await connection.sendProgress(PARTIAL_SYMBOLS, partialResultToken, symbols.splice(0));
        }
        if (pacer.isDue) await pacer.pause();
      }
      return symbols;
    },
  );
}

function kindOf({ element }: FooDeclarationBody): lsp.SymbolKind {
  return element.kind === 'var' ? lsp.SymbolKind.Variable : lsp.SymbolKind.Function;
}

function toDocumentSymbol(body: FooDeclarationBody): lsp.DocumentSymbol {
  const { element, snapshot, fullRange, identifyingRange } = body;
  return {
    name: element.name,
    detail: parameterListOf(body),
    kind: kindOf(body),
    range: snapshot.positionsOf(fullRange),
    selectionRange: snapshot.positionsOf(identifyingRange),
  };
}

function toFlatSymbol(body: FooDeclarationBody, uri: string): lsp.SymbolInformation {
  return {
    name: body.element.name,
    kind: kindOf(body),
    location: { uri, range: body.snapshot.positionsOf(body.fullRange) },
  };
}

function toSelectionRange(file: FooFileBody, position: lsp.Position): lsp.SelectionRange {
  const { snapshot } = file;
  return selectionRanges(file, snapshot.offsetAt(position))
    .map((range): lsp.SelectionRange => ({ range: snapshot.positionsOf(range) }))
    .reduceRight((parent, inner) => ({ ...inner, parent }));
}
