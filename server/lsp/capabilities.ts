import * as v from 'valibot';
import { type ClientCapabilities, type ServerCapabilities, TextDocumentSyncKind } from 'vscode-languageserver';
import { JSON_OBJECT } from '../io/schema.js';
import type { JsonObject, Language } from '../language/definition.js';
import { nameTokenOptions } from './handlers/name-tokens.js';
import { referenceCapabilities } from './handlers/references.js';

/** The capabilities that the definition adds or replaces for this client. */
export function addedCapabilities({ capabilities = {} }: Language, client: ClientCapabilities): JsonObject {
  return typeof capabilities === 'function' ? capabilities({ ...client }) : capabilities;
}

/** A language with references gets semantic tokens, unless its definition answers or announces them itself. */
export function getsNameTokens(language: Language, added: JsonObject): boolean {
  const answers = Object.keys(language.requests ?? {}).some((each) => each.startsWith('textDocument/semanticTokens'));
  return !answers && !('semanticTokensProvider' in added) && language.reportsReferences?.() === true;
}

/** What the server offers this client. It follows from the keys of the language's definition. */
export function serverCapabilities(
  language: Language,
  client: ClientCapabilities,
  added: JsonObject,
): ServerCapabilities {
  const { workspace } = client;
  // Folders count too, and their names can be anything.
  const anyPath = { filters: [{ scheme: 'file', pattern: { glob: '**' } }] };
  const own: ServerCapabilities = {
    positionEncoding: 'utf-16',
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    selectionRangeProvider: true,
    hoverProvider: true,
    foldingRangeProvider: true,
    definitionProvider: true,
    documentFormattingProvider: language.format && true,
    ...(language.reportsReferences?.() && referenceCapabilities(language, client)),
    semanticTokensProvider: getsNameTokens(language, added) ? nameTokenOptions(client) : undefined,
    diagnosticProvider: takesPushes(client)
      ? undefined
      : { interFileDependencies: language.exactKinds !== undefined, workspaceDiagnostics: true },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: workspace?.fileOperations
        ? { didCreate: anyPath, didRename: anyPath, didDelete: anyPath }
        : undefined,
    },
  };
  return merged(own, added) as ServerCapabilities;
}

/** Objects are merged key by key, at every depth. Any other value in `added` replaces the one in `base`. */
function merged(base: unknown, added: unknown): unknown {
  if (!v.is(JSON_OBJECT, base) || !v.is(JSON_OBJECT, added)) return added;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(added).map(([key, value]) => [key, merged(base[key], value)])),
  };
}

/**
 * Whether diagnostics are pushed. Editors that can also pull them fail to pull again after a reload or a change of
 * settings, and would show both kinds at once. So pulling is announced only to a client that offers nothing else.
 */
export function takesPushes({ textDocument }: ClientCapabilities): boolean {
  return Boolean(textDocument?.publishDiagnostics) || !textDocument?.diagnostic;
}
