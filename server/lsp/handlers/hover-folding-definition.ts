import * as lsp from 'vscode-languageserver';
import { MAX_TARGETS } from '../../../shared/references/hints.js';
import { commentAt } from '../../features/comments.js';
import { type DeclaredName, declaredNameAt } from '../../features/cursor.js';
import { folds } from '../../features/folding.js';
import { describe, type HoverInfo } from '../../features/hover.js';
import { targetsAt } from '../../features/targets.js';
import type { WorkspaceFileBody } from '../../workspace/file.js';
import { toCodeBlock, toMarkdown } from '../convert.js';
import { toLocations } from '../locations.js';
import { AT_POSITION, IN_DOCUMENT } from '../params.js';
import { documentRequest, type Requests } from '../requests.js';
import { pathInWorkspace } from '../uris.js';
import { JsonText } from '../wire/json-text.js';

const MAX_DEFINITIONS = 100;

/** Hover, folding and definition. */
export const HOVER_FOLDING_DEFINITION_REQUESTS: Requests = {
  ...documentRequest(lsp.HoverRequest.type, AT_POSITION, async ({ position }, { body, session, signal }) => {
    const offset = body.snapshot.offsetAt(position);
    // The words of a comment are prose, so they get no hover.
    const found =
      commentAt(body, offset) && !declaredNameAt(body, offset) ? undefined : await targetsAt(body, offset, signal);
    if (!found?.targets[0]) return null;
    const formats = session.client.textDocument?.hover?.contentFormat;
    const contents = toHoverContents(
      describe(found.targets[0]),
      originOf(found.targets, body),
      session.model.$language.id,
      formats,
    );
    return { range: body.snapshot.positionsOf(found.origin), contents };
  }),

  ...documentRequest(lsp.FoldingRangeRequest.type, IN_DOCUMENT, (_params, { body, session }) => {
    const { rangeLimit, foldingRangeKind } = session.client.textDocument?.foldingRange ?? {};
    const commentKind = foldingRangeKind?.valueSet?.includes('comment') === false ? undefined : 'comment';
    return JsonText.map(folds(body).slice(0, rangeLimit ?? undefined), ({ startLine, endLine, isComment }) => ({
      startLine,
      endLine,
      kind: isComment ? commentKind : undefined,
    }));
  }),

  ...documentRequest(lsp.DefinitionRequest.type, AT_POSITION, async (params, { body, session, signal }) => {
    const uriOf = session.documents.captureUris(body, params.textDocument.uri);
    const found = await targetsAt(body, body.snapshot.offsetAt(params.position), signal);
    if (!found) return null;
    const { linkSupport } = session.client.textDocument?.definition ?? {};
    return toLocations(found, MAX_DEFINITIONS, { body, uriOf, session, linkSupport });
  }),
};

/** Hover shows only the first target, so it says where that one is from and how many there are. */
function originOf(targets: readonly DeclaredName[], hovered: WorkspaceFileBody): string {
  const { declaration, range } = targets[0] as DeclaredName;
  const { element, snapshot } = declaration.fileBody;
  if (targets.length === 1 && element.equals(hovered.element)) return '';
  const count = `${targets.length}${targets.length === MAX_TARGETS ? ' or more' : ''}`;
  const among = targets.length > 1 ? `, one of ${count} declarations with this name` : '';
  return `From ${pathInWorkspace(element)}:${snapshot.lineAt(range.start) + 1}${among}`;
}

/** `formats` come in the client's order of preference. */
function toHoverContents(
  { signature, documentation, isMarkdown }: HoverInfo,
  origin: string,
  languageId: string,
  formats: readonly lsp.MarkupKind[] | undefined,
): lsp.MarkupContent {
  const kind = formats?.[0] === 'markdown' ? 'markdown' : 'plaintext';
  const markdown = [
    toCodeBlock(signature, languageId),
    toMarkdown(origin),
    isMarkdown ? documentation : toMarkdown(documentation),
  ];
  const parts = kind === 'markdown' ? markdown : [signature, origin, documentation];
  return { kind, value: parts.filter(Boolean).join('\n\n') };
}
