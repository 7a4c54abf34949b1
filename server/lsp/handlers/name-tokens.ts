import * as lsp from 'vscode-languageserver';
import type { TextRange } from '../../../shared/text/range.js';
import { NAME_TOKEN_TYPES, nameTokens } from '../../features/name-tokens.js';
import { analyzeAt } from '../../language/layout.js';
import { toOffsets } from '../convert.js';
import { IN_DOCUMENT, IN_RANGE } from '../params.js';
import { type DocumentContext, documentRequest, type Requests } from '../requests.js';
import { legendOf, TokenEncoder } from '../semantic-tokens.js';
import type { Session } from '../session.js';
import type { JsonText } from '../wire/json-text.js';

/** A refresh makes the editor ask again for all documents, so it waits for a pause in the typing. */
const REFRESH_DELAY_MS = 300;

export function nameTokenOptions(client: lsp.ClientCapabilities): lsp.SemanticTokensOptions {
  return { legend: legendOf(NAME_TOKEN_TYPES, client), full: true, range: true };
}

/** The semantic tokens of a language with references. They depend on other files, and are refreshed when those change. */
export function nameTokenRequests(session: Session): Requests {
  const { client, connection, dependencies } = session;
  const coloured = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  const refresh = (): void =>
    session.inBackground('refresh semantic tokens', Promise.resolve(connection.languages.semanticTokens.refresh()));
  dependencies.onOutdated((files) => {
    if (files.some(({ location }) => coloured.has(location)))
      timer = timer?.refresh() ?? setTimeout(refresh, REFRESH_DELAY_MS).unref();
  });
  session.documents.onClose(({ file }) => coloured.delete(file.location));

  async function answer({ body, signal }: DocumentContext, range: TextRange): Promise<JsonText<lsp.SemanticTokens>> {
    const analysis = analyzeAt(body, { signal });
    const tokens = await nameTokens(analysis, body, range);
    if (client.workspace?.semanticTokens?.refreshSupport && body.element.isWorkingCopy) {
      coloured.add(body.element.location);
      dependencies.record(body.element, analysis.sources);
    }
    const encoder = new TokenEncoder(legendOf(NAME_TOKEN_TYPES, client), tokens.length);
    for (const { start, end, type, isDeclaration } of tokens) {
      const { line, character } = body.snapshot.positionAt(start);
      encoder.add(line, character, end - start, type, isDeclaration);
    }
    return encoder.reply;
  }

  return {
    ...documentRequest(lsp.SemanticTokensRequest.type, IN_DOCUMENT, (_params, context) =>
      answer(context, context.body.fullRange),
    ),
    ...documentRequest(lsp.SemanticTokensRangeRequest.type, IN_RANGE, ({ range }, context) =>
      answer(context, toOffsets(context.body.snapshot, range)),
    ),
  };
}
