import * as lsp from 'vscode-languageserver';
import { type TextRange, touches } from '../../../shared/text/range.js';
import { nameAt, wholeLines } from '../../features/cursor.js';
import { relevantProblems } from '../../features/diagnostics.js';
import { type Fix, fixAll, quickFix } from '../../features/quick-fixes.js';
import { sortDeclarations } from '../../features/sort-declarations.js';
import type { FooFileBody } from '../../model/foo-file.js';
import { quote } from '../../syntax/messages.js';
import { type CODE_ACTION_KINDS, Command } from '../capabilities.js';
import { toOffsets } from '../convert.js';
import { IN_RANGE, optional, STRING } from '../params.js';
import type { Session } from '../session.js';
import { toWorkspaceEdit } from '../workspace-edit.js';
import { diagnosticFor } from './diagnostics.js';

/** More would not fit a menu, and each is worked out in full. */
const MAX_QUICK_FIXES = 20;
const MAX_DESTINATIONS = 5;

type Provider = (session: Session, fileBody: FooFileBody, range: TextRange) => lsp.CodeAction[];

const PROVIDERS: Record<(typeof CODE_ACTION_KINDS)[number], Provider> = {
  quickfix: quickFixes,
  'refactor.move': transfers,
  'source.fixAll': (session, fileBody) => toActions(session, fileBody, fixAll(fileBody.element)),
  'source.sortDeclarations': (session, fileBody) =>
    toActions(session, fileBody, { title: 'Sort declarations', edits: sortDeclarations(fileBody) }),
};

export function handleCodeActions(session: Session): void {
  const { textDocument, workspace } = session.client;
  session.onDocumentRequest(
    lsp.CodeActionRequest.type,
    { ...IN_RANGE, context: { only: optional([STRING]) } },
    (fileBody, { range, context }) => {
      const isWanted = (kind: string): boolean =>
        context.only?.some((only) => only === '' || `${kind}.`.startsWith(`${only}.`)) ?? true;
      const actions = Object.entries(PROVIDERS)
        .filter(([kind]) => isWanted(kind))
        .flatMap(([kind, provide]) =>
          provide(session, fileBody, toOffsets(fileBody.snapshot, range)).map((action) => ({ ...action, kind })),
        );
      if (textDocument?.codeAction?.codeActionLiteralSupport) return actions;
      // An older client knows only commands.
      return workspace?.applyEdit
        ? actions.map(({ title, edit, command }) => command ?? lsp.Command.create(title, Command.APPLY_EDIT, edit))
        : [];
    },
  );
}

function toActions(session: Session, fileBody: FooFileBody, fix: Fix | undefined): lsp.CodeAction[] {
  if (!fix?.edits.length) return [];
  return [
    {
      title: fix.title,
      edit: toWorkspaceEdit(session, [{ file: fileBody.element, base: fileBody.snapshot, edits: fix.edits }]),
    },
  ];
}

/** For the problems anywhere on the lines in question: a cursor is seldom on the very spot of a missing token. */
function quickFixes(session: Session, fileBody: FooFileBody, range: TextRange): lsp.CodeAction[] {
  const lines = wholeLines(fileBody.snapshot, range);
  const uri = session.documents.uriOf(fileBody.element);
  const isPreferred = session.client.textDocument?.codeAction?.isPreferredSupport || undefined;
  return relevantProblems(fileBody)
    .filter((problem) => touches(problem.range, lines))
    .slice(0, MAX_QUICK_FIXES)
    .flatMap((problem) =>
      toActions(session, fileBody, quickFix(fileBody, problem)).map((action) => ({
        ...action,
        diagnostics: [diagnosticFor(session, fileBody, uri, problem)],
        isPreferred: problem.severity === 'error' ? isPreferred : undefined,
      })),
    );
}

/** The protocol has no way to ask for a file, so the destinations on offer are the documents opened last. */
function transfers({ client, documents }: Session, fileBody: FooFileBody, range: TextRange): lsp.CodeAction[] {
  const found = nameAt(fileBody, range.start);
  if (!found || found.parameter || !client.workspace?.applyEdit) return [];
  const source = { uri: documents.uriOf(fileBody.element), position: fileBody.snapshot.positionAt(found.range.start) };
  const others = documents.all.filter((other) => !other.file.owner && !other.file.equals(fileBody.element));
  return others.slice(-MAX_DESTINATIONS).flatMap((other) =>
    Object.entries({ Move: Command.MOVE, Copy: Command.COPY }).map(([verb, command]) => {
      const title = `${verb} ${quote(found.name)} to ${other.file.pathInProject}`;
      return { title, command: lsp.Command.create(title, command, source, other.buffer.uri) };
    }),
  );
}
