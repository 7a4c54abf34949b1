import { dirname } from 'node:path';
import * as v from 'valibot';
import * as lsp from 'vscode-languageserver';
import { ModelError } from '../../../shared/errors.js';
import { describeIssue, JSON_OBJECT, list, object, STRING } from '../../io/schema.js';
import { contentModified } from '../../lsp/documents.js';
import { POSITION } from '../../lsp/params.js';
import { type Context, invalidParams, request, requestFailed, type Requests } from '../../lsp/requests.js';
import type { Session } from '../../lsp/session.js';
import { pathOf } from '../../lsp/uris.js';
import { digestOf, toPlannedEdit, toWorkspaceEdit } from '../../lsp/workspace-edit.js';
import { isSourceName } from '../../workspace/files/file-names.js';
import { isFolder } from '../../workspace/files/stamp.js';
import { isWriteProtected } from '../../workspace/write/write-bytes.js';
import { FOO_SYNTAX } from '../language.js';
import { FooDeclaration } from '../model/declarations.js';
import { FooFile } from '../model/foo-file.js';
import type { FooHandles } from '../model/foo-model.js';
import { planCopy, planMove } from '../operations/operations.js';

export const Command = {
  REVEAL: 'foo.reveal',
  MOVE: 'foo.moveDeclaration',
  COPY: 'foo.copyDeclaration',
  APPLY_EDIT: 'foo.applyEdit',
} as const;

const DOCUMENT_POSITION = object({ uri: STRING, position: POSITION });
/** A source is a declaration's memento or a position in it. Unlike a union, `lazy` can name the invalid field. */
const SOURCE = v.lazy((value) => (typeof value === 'string' ? STRING : DOCUMENT_POSITION));
/** Identifies the version of the text that a code action's edit was made for. */
const BASE = v.nullish(object({ uri: STRING, digest: STRING }));
const COMMAND = { command: STRING, arguments: v.nullish(list(v.unknown())) };

export type FooSession = Session<FooHandles>;
type Source = v.InferOutput<typeof SOURCE>;

export const COMMAND_REQUESTS: Requests = request(lsp.ExecuteCommandRequest.type, COMMAND, execute);

function execute({ command, arguments: values }: lsp.ExecuteCommandParams, { session }: Context<FooHandles>): null {
  const argument = <Value>(index: number, schema: v.GenericSchema<unknown, Value>): Value => {
    const result = v.safeParse(schema, values?.[index]);
    if (result.success) return result.output;
    throw invalidParams(`${command}: ${describeIssue(result.issues[0], `argument ${index + 1}`)}`);
  };
  if (command === Command.REVEAL) reveal(session, argument(0, STRING));
  else if (command === Command.APPLY_EDIT) applyEdit(session, argument(0, JSON_OBJECT), argument(1, BASE));
  else if (command === Command.MOVE) transfer(session, planMove, argument(0, SOURCE), argument(1, STRING));
  else if (command === Command.COPY) transfer(session, planCopy, argument(0, SOURCE), argument(1, STRING));
  else throw invalidParams(`There is no command '${command}'`);
  return null;
}

/** Like `Documents.read`, but the request fails if the file cannot be read. */
export function readOrFail<T>(session: FooSession, uri: string, use: (file: FooFile) => T, fallback?: string): T {
  const result = session.documents.read(uri, use, fallback);
  if (result === undefined) throw requestFailed(`Cannot read ${uri}`);
  return result;
}

function reveal(session: FooSession, memento: string): void {
  const { body, file } = elementFor(session, memento);
  if (!session.client.window?.showDocument?.support)
    throw requestFailed('This editor cannot show a document for a server');
  const selection = body.snapshot.positionsOf(body.identifyingRange ?? { start: 0, end: 0 });
  const uri = session.documents.uriOf(file);
  session.inBackground(`show ${uri}`, session.connection.window.showDocument({ uri, selection, takeFocus: true }));
}

function transfer(session: FooSession, plan: typeof planMove, source: Source, destination: string): void {
  const { documents } = session;
  if (!documents.get(destination) && !isSourceName(FOO_SYNTAX, pathOf(destination) ?? '')) {
    throw invalidParams(`${destination} is neither an open document nor the URI of a .foo file`);
  }
  const path = documents.get(destination) ? undefined : pathOf(destination);
  if (path !== undefined && isWriteProtected(path)) throw requestFailed(`${path} is read-only`);
  if (path !== undefined && !isFolder(dirname(path))) throw requestFailed(`There is no folder ${dirname(path)}`);
  const editFor = (declaration: unknown): lsp.WorkspaceEdit => {
    if (!(declaration instanceof FooDeclaration)) throw requestFailed('There is no declaration here');
    const editInto = (target: FooFile): lsp.WorkspaceEdit => {
      const edits = plan([declaration], target).steps.filter((step) => step.kind === 'edit');
      return toWorkspaceEdit(session, edits.map(toPlannedEdit));
    };
    try {
      return readOrFail(session, destination, editInto, '');
    } catch (error) {
      // The reply leaves out the error's code, which VS Code would show to the user as [object Object].
      throw error instanceof ModelError ? requestFailed(error.message) : error;
    }
  };
  if (typeof source === 'string') return applyEdit(session, editFor(elementFor(session, source)));
  const edit = readOrFail(session, source.uri, ({ body }) =>
    editFor(body.$declarations.innermostAt(body.snapshot.offsetAt(source.position))?.element),
  );
  applyEdit(session, edit);
}

function elementFor({ model, documents }: FooSession, memento: string): FooFile | FooDeclaration {
  const element = model.fromMemento(memento);
  if (!(element instanceof FooFile || element instanceof FooDeclaration)) {
    throw invalidParams(`'${memento}' is not the handle of a file or a declaration`);
  }
  documents.freshen(element.file);
  return element;
}

function applyEdit(session: FooSession, edit: lsp.WorkspaceEdit, base?: v.InferOutput<typeof BASE>): void {
  if (base && session.documents.read(base.uri, ({ body }) => digestOf(body.snapshot)) !== base.digest)
    throw contentModified(`${base.uri} has changed since this action was offered`);
  if (!session.client.workspace?.applyEdit) throw requestFailed('This editor cannot apply edits for a server');
  const outcome = session.connection.workspace.applyEdit({ edit }).then(({ applied, failureReason }) => {
    if (!applied) session.log.show(`The editor did not apply the change: ${failureReason ?? 'it gave no reason'}`);
  });
  session.inBackground('apply the change', outcome);
}
