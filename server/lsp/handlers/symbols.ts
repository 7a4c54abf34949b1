import * as lsp from 'vscode-languageserver';
import { batches, getOrCreate } from '../../../shared/collections.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { Pacer } from '../../../shared/time-slices.js';
import { selectionRanges } from '../../features/selection-ranges.js';
import { findSymbols } from '../../features/workspace-symbols.js';
import { type FooDeclarationBody, labelOf, parameterListOf } from '../../foo/model/declarations.js';
import type { FooFileBody } from '../../workspace/file.js';
import { IN_DOCUMENT, POSITION, STRING } from '../params.js';
import { SerializedList } from '../serialized-list.js';
import type { Session } from '../session.js';
import { pathInWorkspace } from '../uris.js';

const KINDS = { var: lsp.SymbolKind.Variable, def: lsp.SymbolKind.Function };
const SYMBOLS_PER_PART = 1000;
const PARTIAL_SYMBOLS = new lsp.ProgressType<lsp.SymbolInformation[]>();

/** The three requests that are answered straight from the ranges in cached bodies. */
export function handleSymbols(session: Session): void {
  const { connection, client, documents, model, settings } = session;
  const isHierarchical = client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;

  session.onRequest(lsp.DocumentSymbolRequest.type, IN_DOCUMENT, ({ textDocument }) => {
    const fileBody = documents.read(textDocument.uri, ({ body }) => body);
    if (!fileBody) return [];
    const { parametersInNames } = settings.of(fileBody.element.project);
    return isHierarchical
      ? SerializedList.of(fileBody.childBodies, (body) => toDocumentSymbol(body, parametersInNames))
      : SerializedList.of(fileBody.childBodies, (body) => toFlatSymbol(body, textDocument.uri, parametersInNames));
  });

  session.onDocumentRequest(
    lsp.SelectionRangeRequest.type,
    { ...IN_DOCUMENT, positions: [POSITION] },
    (fileBody, { positions }) => {
      return positions.map((position) => toSelectionRange(fileBody, position));
    },
  );

  session.onRequest(
    lsp.WorkspaceSymbolRequest.type,
    { query: STRING },
    async ({ query, partialResultToken }, signal) => {
      const convert = workspaceSymbolConverter(session);
      const found = await findSymbols(model, query, signal);
      const pacer = new Pacer(signal);
      if (partialResultToken === undefined) return SerializedList.paced(found, convert, pacer);
      for (const part of batches(found, SYMBOLS_PER_PART)) {
        await connection.sendProgress(PARTIAL_SYMBOLS, partialResultToken, part.map(convert));
        if (pacer.isDue) await pacer.pause();
      }
      // Once one part is sent, all must be, and the reply itself stays empty.
      return [];
    },
  );
}

/** Notes the open documents now, since they may close or move while the search waits. */
function workspaceSymbolConverter({
  documents,
  settings,
}: Session): (body: FooDeclarationBody) => lsp.SymbolInformation {
  const open = new Map(documents.all.map((document) => [document.buffer.snapshot, document]));
  const files = new Map<Snapshot, { uri: string; containerName: string; parametersInNames: boolean }>();
  return (body) => {
    const { element, snapshot, identifyingRange } = body;
    const { uri, containerName, parametersInNames } = getOrCreate(files, snapshot, () => {
      const document = open.get(snapshot);
      const file = document?.file ?? element.file;
      return {
        uri: document?.buffer.uri ?? documents.uriOf(file),
        containerName: pathInWorkspace(file),
        parametersInNames: settings.of(file.project).parametersInNames,
      };
    });
    const location = { uri, range: snapshot.positionsOf(identifyingRange) };
    return { name: symbolName(body, parametersInNames), kind: KINDS[element.kind], location, containerName };
  };
}

/** Most editors show no `detail`, so only a name can tell overloads apart. */
function symbolName(body: FooDeclarationBody, parametersInNames: boolean): string {
  return parametersInNames ? labelOf(body) : body.element.name;
}

function toDocumentSymbol(body: FooDeclarationBody, parametersInNames: boolean): lsp.DocumentSymbol {
  const { element, snapshot, fullRange, identifyingRange } = body;
  return {
    name: symbolName(body, parametersInNames),
    detail: parametersInNames ? undefined : parameterListOf(body),
    kind: KINDS[element.kind],
    range: snapshot.positionsOf(fullRange),
    selectionRange: snapshot.positionsOf(identifyingRange),
  };
}

function toFlatSymbol(body: FooDeclarationBody, uri: string, parametersInNames: boolean): lsp.SymbolInformation {
  return {
    name: symbolName(body, parametersInNames),
    kind: KINDS[body.element.kind],
    location: { uri, range: body.snapshot.positionsOf(body.fullRange) },
  };
}

function toSelectionRange(fileBody: FooFileBody, position: lsp.Position): lsp.SelectionRange {
  const { snapshot } = fileBody;
  return selectionRanges(fileBody, snapshot.offsetAt(position))
    .map((range): lsp.SelectionRange => ({ range: snapshot.positionsOf(range) }))
    .reduceRight((parent, inner) => ({ ...inner, parent }));
}
