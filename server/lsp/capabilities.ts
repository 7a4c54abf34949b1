import { type ClientCapabilities, type ServerCapabilities, TextDocumentSyncKind } from 'vscode-languageserver';
import { CODE_ACTION_KINDS } from './handlers/code-actions.js';
import { Command } from './handlers/commands.js';
import { pullsDiagnostics } from './handlers/diagnostics.js';
import { semanticTokensLegend } from './handlers/reading.js';

/** What the server offers this client. */
export function serverCapabilities(client: ClientCapabilities): ServerCapabilities {
  const { textDocument, workspace } = client;
  // Folders count too, and their names can be anything.
  const anyPath = { filters: [{ scheme: 'file', pattern: { glob: '**' } }] };
  return {
    positionEncoding: 'utf-16',
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    selectionRangeProvider: true,
    hoverProvider: true,
    foldingRangeProvider: true,
    documentHighlightProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    completionProvider: { resolveProvider: false },
    semanticTokensProvider: { legend: semanticTokensLegend(client), full: true, range: true },
    documentFormattingProvider: true,
    documentRangeFormattingProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionKinds: CODE_ACTION_KINDS }
      : true,
    executeCommandProvider: { commands: Object.values(Command) },
    diagnosticProvider: pullsDiagnostics(client)
      ? { interFileDependencies: false, workspaceDiagnostics: true }
      : undefined,
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: workspace?.fileOperations && { didCreate: anyPath, didRename: anyPath, didDelete: anyPath },
    },
  };
}
