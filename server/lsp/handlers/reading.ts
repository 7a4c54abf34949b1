import * as lsp from 'vscode-languageserver';
import { definition } from '../../features/definition.js';
import { folds } from '../../features/folding.js';
import { highlights } from '../../foo/features/highlights.js';
import { hover, type HoverInfo } from '../../features/hover.js';
import { type SemanticToken, semanticTokens } from '../../foo/features/semantic-tokens.js';
import { semanticTokensLegend } from '../capabilities.js';
import { toMarkdown, toOffsets } from '../convert.js';
import { AT_POSITION, IN_DOCUMENT, IN_RANGE } from '../params.js';
import type { Session } from '../session.js';

/** The requests that tell about a document and change nothing. */
export function handleReading(session: Session): void {
  const supports = session.client.textDocument;

  session.onDocumentRequest(lsp.HoverRequest.type, AT_POSITION, (fileBody, { position }) => {
    const info = hover(fileBody, fileBody.snapshot.offsetAt(position));
    return info
      ? {
          range: fileBody.snapshot.positionsOf(info.range),
          contents: toHoverContents(info, supports?.hover?.contentFormat),
        }
      : null;
  });

  session.onDocumentRequest(lsp.FoldingRangeRequest.type, IN_DOCUMENT, (fileBody) => {
    const { rangeLimit, foldingRangeKind } = supports?.foldingRange ?? {};
    const commentKind = foldingRangeKind?.valueSet?.includes('comment') === false ? undefined : 'comment';
    return folds(fileBody)
      .slice(0, rangeLimit ?? undefined)
      .map(({ startLine, endLine, isComment }) => ({ startLine, endLine, kind: isComment ? commentKind : undefined }));
  });

  session.onDocumentRequest(lsp.DocumentHighlightRequest.type, AT_POSITION, (fileBody, { position }) => {
    const ranges = highlights(fileBody, fileBody.snapshot.offsetAt(position));
    return ranges.map((range) => ({
      range: fileBody.snapshot.positionsOf(range),
      kind: lsp.DocumentHighlightKind.Text,
    }));
  });

  session.onDocumentRequest(
    lsp.DefinitionRequest.type,
    AT_POSITION,
    (fileBody, { textDocument: { uri }, position }) => {
      const found = definition(fileBody, fileBody.snapshot.offsetAt(position));
      if (!found) return null;
      const range = fileBody.snapshot.positionsOf(found.name);
      if (!supports?.definition?.linkSupport) return [{ uri, range }];
      return [lsp.LocationLink.create(uri, fileBody.snapshot.positionsOf(found.whole), range, range)];
    },
  );

  session.onDocumentRequest(
    lsp.ReferencesRequest.type,
    { ...AT_POSITION, context: {} },
    (fileBody, { textDocument, position, context }) => {
      const found = context.includeDeclaration ? definition(fileBody, fileBody.snapshot.offsetAt(position)) : undefined;
      return found ? [{ uri: textDocument.uri, range: fileBody.snapshot.positionsOf(found.name) }] : [];
    },
  );

  const legend = semanticTokensLegend(session.client);
  session.onDocumentRequest(lsp.SemanticTokensRequest.type, IN_DOCUMENT, (fileBody) =>
    encodeTokens(semanticTokens(fileBody), legend),
  );
  session.onDocumentRequest(lsp.SemanticTokensRangeRequest.type, IN_RANGE, (fileBody, { range }) => {
    return encodeTokens(semanticTokens(fileBody, toOffsets(fileBody.snapshot, range)), legend);
  });
}

function encodeTokens(tokens: readonly SemanticToken[], legend: lsp.SemanticTokensLegend): lsp.SemanticTokens {
  const builder = new lsp.SemanticTokensBuilder();
  const declarationBit = legend.tokenModifiers[0] === 'declaration' ? 1 : 0;
  for (const { line, character, length, type, isDeclaration } of tokens) {
    const typeIndex = legend.tokenTypes.indexOf(type);
    if (typeIndex >= 0) builder.push(line, character, length, typeIndex, isDeclaration ? declarationBit : 0);
  }
  return { data: builder.build().data };
}

/** `formats` come in the client's order of preference. */
function toHoverContents(
  { signature, documentation }: HoverInfo,
  formats: readonly lsp.MarkupKind[] | undefined,
): lsp.MarkupContent {
  const kind = formats?.[0] === 'markdown' ? 'markdown' : 'plaintext';
  const parts =
    kind === 'markdown' ? ['```foo\n' + signature + '\n```', toMarkdown(documentation)] : [signature, documentation];
  return { kind, value: parts.filter(Boolean).join('\n\n') };
}
