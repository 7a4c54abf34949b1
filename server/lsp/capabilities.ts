import {
  type ClientCapabilities,
  type SemanticTokensLegend,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import { TOKEN_TYPES } from '../foo/features/semantic-tokens.js';

export const CODE_ACTION_KINDS = ['quickfix', 'refactor.move', 'source.fixAll', 'source.sortDeclarations'] as const;

export const Command = {
  REVEAL: 'foo.reveal',
  MOVE: 'foo.moveDeclaration',
  COPY: 'foo.copyDeclaration',
  APPLY_EDIT: 'foo.applyEdit',
} as const;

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
      ? { codeActionKinds: [...CODE_ACTION_KINDS], resolveProvider: resolvesEdits(client) || undefined }
      : true,
    executeCommandProvider: { commands: Object.values(Command) },
    diagnosticProvider: takesPushes(client) ? undefined : { interFileDependencies: false, workspaceDiagnostics: true },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: workspace?.fileOperations && { didCreate: anyPath, didRename: anyPath, didDelete: anyPath },
    },
  };
}

/** Only what the client knows, if it says what that is. */
export function semanticTokensLegend(client: ClientCapabilities): SemanticTokensLegend {
  const known: Partial<SemanticTokensLegend> = client.textDocument?.semanticTokens ?? {};
  return {
    tokenTypes: TOKEN_TYPES.filter((type) => known.tokenTypes?.includes(type) ?? true),
    tokenModifiers: ['declaration'].filter((modifier) => known.tokenModifiers?.includes(modifier) ?? true),
  };
}

/**
 * Whether diagnostics are pushed. Editors that can also pull them fail to pull again after a reload or a change of
 * settings, and would show both kinds at once. So pulling is announced only to a client that offers nothing else.
 */
export function takesPushes({ textDocument }: ClientCapabilities): boolean {
  return Boolean(textDocument?.publishDiagnostics) || !textDocument?.diagnostic;
}

/** Whether the client asks for a code action's edit once the action is chosen. */
export function resolvesEdits({ textDocument }: ClientCapabilities): boolean {
  const { codeActionLiteralSupport, dataSupport, resolveSupport } = textDocument?.codeAction ?? {};
  const properties: unknown = resolveSupport?.properties;
  return Boolean(codeActionLiteralSupport && dataSupport) && Array.isArray(properties) && properties.includes('edit');
}
