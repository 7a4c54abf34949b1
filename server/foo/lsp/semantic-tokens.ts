import * as lsp from 'vscode-languageserver';
import type { TextRange } from '../../../shared/text/range.js';
import { toOffsets } from '../../lsp/convert.js';
import { IN_DOCUMENT, IN_RANGE } from '../../lsp/params.js';
import { type DocumentContext, documentRequest, type Requests } from '../../lsp/requests.js';
import { legendOf, TokenEncoder } from '../../lsp/semantic-tokens.js';
import type { JsonText } from '../../lsp/wire/json-text.js';
import { TOKEN_TYPES, visitSemanticTokens } from '../features/semantic-tokens.js';
import type { FooHandles } from '../model/foo-model.js';

export const SEMANTIC_TOKEN_REQUESTS: Requests = {
  ...documentRequest(lsp.SemanticTokensRequest.type, IN_DOCUMENT, (_params, context: DocumentContext<FooHandles>) =>
    encode(context, context.body.fullRange),
  ),
  ...documentRequest(lsp.SemanticTokensRangeRequest.type, IN_RANGE, ({ range }, context: DocumentContext<FooHandles>) =>
    encode(context, toOffsets(context.body.snapshot, range)),
  ),
};

function encode({ body, session }: DocumentContext<FooHandles>, range: TextRange): JsonText<lsp.SemanticTokens> {
  const encoder = new TokenEncoder(legendOf(TOKEN_TYPES, session.client), (range.end - range.start) * 0.14);
  visitSemanticTokens(body, range, (line, character, length, type) =>
    encoder.add(line, character, length, type, type !== 'keyword' && type !== 'comment'),
  );
  return encoder.reply;
}
