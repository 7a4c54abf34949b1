import * as lsp from 'vscode-languageserver';
import { ModelError } from '../../../shared/errors.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import type { Completion, NameFeatures } from '../../features/name-features.js';
import { object, STRING } from '../../io/schema.js';
import type { WorkspaceFileBody } from '../../workspace/file.js';
import { contentModified } from '../documents.js';
import { AT_POSITION } from '../params.js';
import { withProgress } from '../progress.js';
import { documentRequest, type Requests } from '../requests.js';
import { JsonText } from '../wire/json-text.js';
import { toPlannedEdit, toWorkspaceEdit } from '../workspace-edit.js';

const REFERENCES = { ...AT_POSITION, context: object({}) };
const COMPLETION_KINDS = new Map<string, lsp.CompletionItemKind>(Object.entries(lsp.CompletionItemKind));
const RENAME = { ...AT_POSITION, newName: STRING };

export function nameCapabilities({ textDocument }: lsp.ClientCapabilities): lsp.ServerCapabilities {
  return {
    documentHighlightProvider: true,
    referencesProvider: true,
    completionProvider: { resolveProvider: false },
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  };
}

/** The protocol's side of highlights, references, completion and rename. */
export function nameRequests(names: NameFeatures<WorkspaceFileBody>): Requests {
  return {
    ...documentRequest(lsp.DocumentHighlightRequest.type, AT_POSITION, async ({ position }, { body, signal }) =>
      JsonText.map(await names.highlights(body, body.snapshot.offsetAt(position), { signal }), (range) => ({
        range: body.snapshot.positionsOf(range),
        kind: lsp.DocumentHighlightKind.Text,
      })),
    ),

    ...documentRequest(lsp.ReferencesRequest.type, REFERENCES, async (params, context) => {
      const { body, session } = context;
      const [offset, { includeDeclaration }] = [body.snapshot.offsetAt(params.position), params.context];
      const uriOf = session.documents.captureUris(body, params.textDocument.uri);
      const found = await withProgress('Finding references', params, context, (work) =>
        names.references(body, offset, includeDeclaration, work, (fileBody, range) => ({
          uri: uriOf(fileBody),
          range: fileBody.snapshot.positionsOf(range),
        })),
      );
      return JsonText.map(found, (location) => location);
    }),

    ...documentRequest(lsp.CompletionRequest.type, AT_POSITION, async ({ position }, { body, session, signal }) => {
      const found = await names.completions(body, body.snapshot.offsetAt(position), { signal });
      const items = found.items.map((each) => toCompletionItem(each, body.snapshot, session.client));
      return found.isPartial ? { isIncomplete: true, items } : items;
    }),

    ...documentRequest(lsp.PrepareRenameRequest.type, AT_POSITION, async ({ position }, { body, signal }) => {
      const found = await names.nameAt(body, body.snapshot.offsetAt(position), { signal });
      return found ? { range: body.snapshot.positionsOf(found.range), placeholder: found.name } : null;
    }),

    ...documentRequest(lsp.RenameRequest.type, RENAME, (params, context) => {
      const { body, session } = context;
      const changes = withProgress('Renaming', params, context, (work) =>
        names.rename(body, body.snapshot.offsetAt(params.position), params.newName, work, toPlannedEdit),
      );
      // Edits that are ready at once are converted at once, while their documents still have that text and version.
      if (!(changes instanceof Promise)) return toWorkspaceEdit(session, changes);
      return changes.then(
        (edits) => {
          session.documents.assertAllSynced();
          return toWorkspaceEdit(session, edits);
        },
        (error: unknown) => {
          throw error instanceof ModelError && error.code === 'STALE_SNAPSHOT' ? contentModified(error.message) : error;
        },
      );
    }),
  };
}

function toCompletionItem(
  { label, kind, detail, snippet, range, sortText }: Completion,
  snapshot: Snapshot,
  { textDocument }: lsp.ClientCapabilities,
): lsp.CompletionItem {
  const { completionItem, completionItemKind } = textDocument?.completion ?? {};
  const isSnippet = snippet !== undefined && completionItem?.snippetSupport;
  const number = COMPLETION_KINDS.get(kind) ?? lsp.CompletionItemKind.Value;
  // A client that lists no kinds knows only those up to `Reference`.
  const isKnown = completionItemKind?.valueSet?.includes(number) ?? number <= lsp.CompletionItemKind.Reference;
  return {
    label,
    kind: isKnown || kind === 'Keyword' ? number : lsp.CompletionItemKind.Value,
    detail,
    sortText,
    insertTextFormat: isSnippet ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
    textEdit: { range: snapshot.positionsOf(range), newText: isSnippet ? snippet : label },
  };
}
