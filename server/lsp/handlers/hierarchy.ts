import * as v from 'valibot';
import * as lsp from 'vscode-languageserver';
import type { Analysis } from '../../../shared/references/analysis.js';
import { FileScopes, isLocal } from '../../../shared/references/file-scopes.js';
import type { Direction } from '../../../shared/references/hierarchy.js';
import { qualifiedNameOf } from '../../features/labels.js';
import { object, STRING } from '../../io/schema.js';
import { languageOf } from '../../language/definition.js';
import { analyzeAt } from '../../language/layout.js';
import type { SymbolKindName } from '../../language/symbol-kinds.js';
import type { DeclarationView } from '../../workspace/declaration.js';
import type { WorkspaceFile } from '../../workspace/file.js';
import { toLocations } from '../locations.js';
import { AT_POSITION, RANGE } from '../params.js';
import { withProgress } from '../progress.js';
import { type Context, documentRequest, request, type Requests } from '../requests.js';
import type { Session } from '../session.js';
import { kindNumbersFor } from '../symbol-kinds.js';

const TYPE_KINDS: readonly SymbolKindName[] = ['Class', 'Interface', 'Struct', 'Enum', 'TypeParameter'];
const ITEM = { item: object({ name: STRING, uri: STRING, selectionRange: RANGE, data: v.optional(v.unknown()) }) };

export const HIERARCHY_REQUESTS: Requests = {
  ...documentRequest(lsp.ImplementationRequest.type, AT_POSITION, async (params, { body, session, signal }) => {
    const uriOf = session.documents.captureUris(body, params.textDocument.uri);
    const analysis = analyzeAt(body, { signal });
    const found = await analysis.definitionAt(body, body.snapshot.offsetAt(params.position));
    if (!found) return null;
    const below = (await analysis.implementationsOf(found.declarations)) as DeclarationView[];
    const targets = below.map((declaration) => ({ declaration, range: declaration.identifyingRange }));
    const { linkSupport } = session.client.textDocument?.implementation ?? {};
    return toLocations({ origin: found.origin, targets }, Infinity, { body, uriOf, session, linkSupport });
  }),
  ...documentRequest(
    lsp.TypeHierarchyPrepareRequest.type,
    AT_POSITION,
    async ({ position }, { body, session, signal }) => {
      const analysis = analyzeAt(body, { signal });
      const found = await analysis.definitionAt(body, body.snapshot.offsetAt(position));
      const types: DeclarationView[] = [];
      for (const declaration of (found?.declarations ?? []) as DeclarationView[])
        if (await isType(analysis, declaration)) types.push(declaration);
      return types.length > 0 ? types.map((type) => toItem(session, type)) : null;
    },
  ),
  ...request(lsp.TypeHierarchySupertypesRequest.type, ITEM, (params, context) => follow('supertypes', params, context)),
  ...request(lsp.TypeHierarchySubtypesRequest.type, ITEM, (params, context) => follow('subtypes', params, context)),
};

/** A language may let other kinds extend each other too, such as modules. Such a declaration counts if it does. */
async function isType(analysis: Analysis, declaration: DeclarationView): Promise<boolean> {
  if (isLocal(declaration)) return false;
  const { fileBody, kind } = declaration;
  if (TYPE_KINDS.includes(languageOf(fileBody.element).kinds[kind] as SymbolKindName)) return true;
  if (FileScopes.of(fileBody).supertypeReferencesOf(declaration).length > 0) return true;
  return (await analysis.relativesOf(declaration, 'subtypes')).length > 0;
}

async function follow(
  direction: Direction,
  params: lsp.TypeHierarchySubtypesParams,
  context: Context,
): Promise<lsp.TypeHierarchyItem[] | null> {
  const { item } = params;
  const { session } = context;
  const answer = async ({ body }: WorkspaceFile): Promise<lsp.TypeHierarchyItem[] | null> => {
    // The text may have changed since the item was made, so its memento counts for more than its position.
    const namesakes = body.$declarations.named(item.name);
    const start = body.snapshot.offsetAt(item.selectionRange.start);
    const type =
      namesakes.find(({ element }) => element.memento === item.data) ??
      namesakes.find(({ identifyingRange }) => identifyingRange.start === start);
    if (!type) return null;
    const found = await withProgress('Finding types', params, context, (work) =>
      analyzeAt(body, work).relativesOf(type, direction),
    );
    return found.map((each) => toItem(session, each as DeclarationView));
  };
  return (await session.documents.readPaced(item.uri, answer, context.signal)) ?? null;
}

function toItem({ client, documents, language }: Session, type: DeclarationView): lsp.TypeHierarchyItem {
  const { name, kind, snapshot, fileBody, element } = type;
  const kinds = kindNumbersFor(client.textDocument?.documentSymbol?.symbolKind?.valueSet);
  return {
    name,
    kind: kinds.get(language.kinds[kind] as SymbolKindName) as lsp.SymbolKind,
    detail: qualifiedNameOf(type, true),
    uri: documents.uriOf(fileBody.element),
    range: snapshot.positionsOf(type.fullRange),
    selectionRange: snapshot.positionsOf(type.identifyingRange),
    data: element.memento,
  };
}
