import * as v from 'valibot';
import * as lsp from 'vscode-languageserver';
import type { TextEdit } from '../../../shared/text/edit.js';
import { type TextRange, touches } from '../../../shared/text/range.js';
import { wholeLines } from '../../features/cursor.js';
import { relevantProblems } from '../../features/diagnostics.js';
import { list, NUMBER, object, STRING } from '../../io/schema.js';
import { toOffsets } from '../../lsp/convert.js';
import { diagnosticFor } from '../../lsp/diagnostics/reports.js';
import { contentModified } from '../../lsp/documents.js';
import { IN_RANGE } from '../../lsp/params.js';
import {
  type Context,
  type DocumentContext,
  documentRequest,
  invalidParams,
  request,
  requestFailed,
  type Requests,
} from '../../lsp/requests.js';
import { digestOf, toPlannedEdit, toWorkspaceEdit } from '../../lsp/workspace-edit.js';
import { fixAll, mayHaveFixes } from '../features/fix-all.js';
import { quickFix } from '../features/quick-fixes.js';
import { needsSorting, sortDeclarations } from '../features/sort-declarations.js';
import type { FooFileBody } from '../model/foo-file.js';
import type { FooHandles } from '../model/foo-model.js';
import { Command, type FooSession, readOrFail } from './commands.js';
import { transferActions } from './destinations.js';

/** A menu has no room for more quick fixes than this. */
const MAX_QUICK_FIXES = 20;

/** An action carries this until its edit is computed. A quick fix also names one problem in one version of the text. */
const ACTION_DATA = object({ uri: STRING, problem: v.nullish(object({ digest: STRING, index: NUMBER })) });
const ACTION = { title: STRING, data: v.nullish(ACTION_DATA) };
const RANGE_AND_CONTEXT = { ...IN_RANGE, context: object({ only: v.nullish(list(STRING)) }) };

type ActionData = v.InferOutput<typeof ACTION_DATA>;
type Action = Omit<lsp.CodeAction, 'data'> & { data?: ActionData };

interface Provider {
  /** This must be fast for a file of any size, because editors call it whenever the cursor moves. */
  list(session: FooSession, fileBody: FooFileBody, range: TextRange, uri: string): Action[];
  edits?(fileBody: FooFileBody, data: ActionData): readonly TextEdit[] | undefined;
}

const PROVIDERS = new Map<string, Provider>([
  ['quickfix', { list: listQuickFixes, edits: quickFixEdits }],
  ['refactor.move', { list: transferActions }],
  ['source.fixAll', sourceAction('Fix all problems', mayHaveFixes, fixAll)],
  ['source.sortDeclarations', sourceAction('Sort declarations', needsSorting, sortDeclarations)],
]);

export const CODE_ACTION_REQUESTS: Requests = {
  ...documentRequest(lsp.CodeActionRequest.type, RANGE_AND_CONTEXT, listActions),
  ...request(lsp.CodeActionResolveRequest.type, ACTION, resolveAction),
};

export function codeActionProvider(client: lsp.ClientCapabilities): lsp.CodeActionOptions | true {
  if (!client.textDocument?.codeAction?.codeActionLiteralSupport) return true;
  return { codeActionKinds: [...PROVIDERS.keys()], resolveProvider: resolvesEdits(client) || undefined };
}

/** Whether the client asks for a code action's edit once the action is chosen. */
function resolvesEdits({ textDocument }: lsp.ClientCapabilities): boolean {
  const { codeActionLiteralSupport, dataSupport, resolveSupport } = textDocument?.codeAction ?? {};
  const properties: unknown = resolveSupport?.properties;
  return Boolean(codeActionLiteralSupport && dataSupport) && Array.isArray(properties) && properties.includes('edit');
}

/** Lists the actions with their edits, or without them if the client will resolve the chosen action. */
function listActions(
  { textDocument: { uri }, range, context }: lsp.CodeActionParams,
  { body: fileBody, session }: DocumentContext<FooHandles>,
): (Action | lsp.Command)[] {
  const { client } = session;
  const offsets = toOffsets(fileBody.snapshot, range);
  const listed = [...PROVIDERS].flatMap(([kind, provider]) =>
    isWanted(kind, context) ? provider.list(session, fileBody, offsets, uri).map((each) => ({ ...each, kind })) : [],
  );
  if (resolvesEdits(client)) return listed;
  const actions = listed.flatMap(({ data, ...action }): Action | [] => {
    if (!data) return action;
    const edits = PROVIDERS.get(action.kind)?.edits?.(fileBody, data);
    return edits?.length ? withEdits(session, action, fileBody, edits) : [];
  });
  if (client.textDocument?.codeAction?.codeActionLiteralSupport) return actions;
  // An older client knows only commands.
  if (!client.workspace?.applyEdit) return [];
  const base = { uri, digest: digestOf(fileBody.snapshot) };
  return actions.map(
    ({ title, edit, command }) => command ?? lsp.Command.create(title, Command.APPLY_EDIT, edit, base),
  );
}

function resolveAction(action: Action, { session }: Context<FooHandles>): Action {
  const { data, kind = '', title } = action;
  if (!data) return action;
  const provider = PROVIDERS.get(kind);
  if (!provider?.edits) throw invalidParams(`There is no code action of the kind '${kind}' to resolve`);
  return readOrFail(session, data.uri, ({ body }) => {
    const edits = provider.edits?.(body, data);
    // Editors run source actions on saving, so having nothing to do is an error only for a quick fix.
    if (!edits && data.problem) throw requestFailed(`${title}: mend the other problems in ${body.element.name} first`);
    return withEdits(session, action, body, edits ?? []);
  });
}

/** A source action applies to the whole file, so automatic requests, which show the light bulb, leave it out. */
function isWanted(kind: string, { only, triggerKind }: lsp.CodeActionContext): boolean {
  if (only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`))) return true;
  if (only && !only.includes('')) return false;
  return triggerKind !== lsp.CodeActionTriggerKind.Automatic || !kind.startsWith('source.');
}

function withEdits(session: FooSession, action: Action, body: FooFileBody, edits: readonly TextEdit[]): Action {
  const changes = edits.length > 0 ? [{ file: body.element, base: body.snapshot, edits }] : [];
  return { ...action, edit: toWorkspaceEdit(session, changes.map(toPlannedEdit)) };
}

/** A source action computes its edits when it is chosen, so the text may change after it was listed. */
function sourceAction(title: string, isOffered: (body: FooFileBody) => boolean, edits: Provider['edits']): Provider {
  return { list: (_session, fileBody, _range, uri) => (isOffered(fileBody) ? [{ title, data: { uri } }] : []), edits };
}

/** Offers fixes for all problems on the selected lines, because the cursor is seldom exactly at a missing token. */
function listQuickFixes(session: FooSession, fileBody: FooFileBody, range: TextRange, uri: string): Action[] {
  const { snapshot, problems } = fileBody;
  const lines = wholeLines(snapshot, range);
  const isPreferred = session.client.textDocument?.codeAction?.isPreferredSupport || undefined;
  return relevantProblems(fileBody)
    .filter((problem) => touches(problem.range, lines))
    .slice(0, MAX_QUICK_FIXES)
    .flatMap((problem) => {
      const title = quickFix(fileBody, problem)?.title;
      if (title === undefined) return [];
      return {
        title,
        diagnostics: [diagnosticFor(session, fileBody, uri, problem)],
        isPreferred: problem.severity === 'error' ? isPreferred : undefined,
        data: { uri, problem: { digest: digestOf(snapshot), index: problems.indexOf(problem) } },
      };
    });
}

function quickFixEdits(fileBody: FooFileBody, { problem: key }: ActionData): readonly TextEdit[] | undefined {
  const problem = key?.digest === digestOf(fileBody.snapshot) ? fileBody.problems[key.index] : undefined;
  if (problem) return quickFix(fileBody, problem)?.edits();
  throw contentModified(`${fileBody.element.name} has changed since this fix was offered`);
}
