import type { ClientCapabilities, SemanticTokensLegend, ServerCapabilities } from 'vscode-languageserver';
import { TOKEN_TYPES } from '../features/token-types.js';

export const CODE_ACTION_KINDS = ['quickfix', 'refactor.move', 'source.fixAll', 'source.sortDeclarations'] as const;

export const Command = {
  REVEAL: 'foo.reveal',
  MOVE: 'foo.moveDeclaration',
  COPY: 'foo.copyDeclaration',
  APPLY_EDIT: 'foo.applyEdit',
} as const;

/** What Foo's server offers this client beyond what every language's does. */
export function fooCapabilities(client: ClientCapabilities): ServerCapabilities {
  const { textDocument } = client;
  return {
    documentHighlightProvider: true,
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

/** Whether the client asks for a code action's edit once the action is chosen. */
export function resolvesEdits({ textDocument }: ClientCapabilities): boolean {
  const { codeActionLiteralSupport, dataSupport, resolveSupport } = textDocument?.codeAction ?? {};
  const properties: unknown = resolveSupport?.properties;
  return Boolean(codeActionLiteralSupport && dataSupport) && Array.isArray(properties) && properties.includes('edit');
}
