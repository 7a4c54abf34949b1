import { CreateFile, type TextDocumentEdit, type WorkspaceEdit } from 'vscode-languageserver';
import type { TextEdit } from '../../../shared/text/edit.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { toTextEdits } from '../../lsp/convert.js';
import { requestFailed } from '../../lsp/session.js';
import { statIfPresent } from '../../workspace/disk/stamp.js';
import type { FooFile } from '../model/foo-file.js';
import type { Plan } from '../operations/plan.js';
import type { FooSession } from './session.js';

interface FileEdits {
  readonly file: FooFile;
  readonly base: Snapshot;
  readonly edits: readonly TextEdit[];
}

/** The server's operations are all on declarations, whose plans only edit text. */
export function editsOf(plan: Plan): FileEdits[] {
  return plan.steps.filter((step) => step.kind === 'edit');
}

/** Versioned where the client allows, so that it refuses edits to a document that has changed meanwhile. */
export function toWorkspaceEdit({ client, documents }: FooSession, changes: readonly FileEdits[]): WorkspaceEdit {
  const support = client.workspace?.workspaceEdit;
  const creations: CreateFile[] = [];
  const documentEdits = changes.map(({ file, base, edits }) => {
    const buffer = documents.showing(file)?.buffer;
    const uri = documents.uriOf(file);
    if (!buffer && !statIfPresent(file.path)) creations.push(CreateFile.create(uri));
    return {
      textDocument: { uri, version: buffer?.version ?? null },
      edits: toTextEdits(base, edits),
    } satisfies TextDocumentEdit;
  });
  if (creations[0] && !support?.resourceOperations?.includes('create')) {
    throw requestFailed(`${creations[0].uri} does not exist, and this editor cannot create files for a server`);
  }
  if (support?.documentChanges || creations[0]) return { documentChanges: [...creations, ...documentEdits] };
  return { changes: Object.fromEntries(documentEdits.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}
