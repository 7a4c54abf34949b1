import { type CancellationToken, SymbolInformation } from 'vscode';
import type { ProvideWorkspaceSymbolsSignature } from 'vscode-languageclient/node';

export async function provideWorkspaceSymbols(
  query: string,
  token: CancellationToken,
  next: ProvideWorkspaceSymbolsSignature,
): Promise<SymbolInformation[] | undefined> {
  const symbols = await next(query, token);
  // The container is the file, whose path VS Code shows anyway.
  return symbols?.map(({ name, kind, location }) => new SymbolInformation(labelFor(name, query), kind, '', location));
}

/** VS Code drops a symbol whose name lacks any character of the query, so the name takes on its `^` and its `/2`. */
function labelFor(name: string, query: string): string {
  const caret = query.startsWith('^') && !name.startsWith('^') ? '^' : '';
  const arity = /\/\d+$/.exec(query)?.[0];
  return caret + (arity ? `${name} ${arity}` : name);
}
