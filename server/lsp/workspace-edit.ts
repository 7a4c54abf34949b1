import { createHash } from 'node:crypto';
import { isAbsolute } from 'node:path';
import { CreateFile, type TextDocumentEdit, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import { getOrCreate } from '../../shared/collections.js';
import { attempt, ModelError } from '../../shared/errors.js';
import { Snapshot } from '../../shared/text/snapshot.js';
import { LINE_ENDS } from '../../shared/text/spacing.js';
import type { FileEdits } from '../features/name-features.js';
import type { WorkspaceFile } from '../workspace/file.js';
import { type DecodedText, isGuess, UTF_8 } from '../workspace/files/encoding.js';
import { readText } from '../workspace/files/read-file.js';
import { statIfPresent } from '../workspace/files/stamp.js';
import { toTextEdits } from './convert.js';
import { contentModified } from './documents.js';
import { requestFailed } from './requests.js';
import type { Session } from './session.js';

/** One file's edits in the protocol's form. It keeps only a digest of the text, since a rename may edit many files. */
interface PlannedEdit {
  readonly file: WorkspaceFile;
  readonly digest: string;
  readonly edits: TextEdit[];
}

export function toPlannedEdit({ file, base, edits }: FileEdits): PlannedEdit {
  return { file, digest: digestOf(base), edits: toTextEdits(base, edits) };
}

/**
 * Versioned where the client allows, so that it refuses edits to a document that has changed meanwhile.
 * An edit that is known to be outdated is refused here if no version would tell the client so.
 */
export function toWorkspaceEdit({ client, documents }: Session, changes: readonly PlannedEdit[]): WorkspaceEdit {
  const support = client.workspace?.workspaceEdit;
  const creations: CreateFile[] = [];
  const documentEdits = changes.map(({ file, digest, edits }) => {
    // A private copy holds the stored text, and the client may have opened the file since it asked.
    const document = documents.showing(file) ?? documents.showing(file.ownedBy(undefined));
    const buffer = document?.buffer;
    // A search across files takes time, in which a file may change, or a document with unsaved text may be closed.
    const stored = buffer ? undefined : readStored(file.path);
    const hasChanged = buffer
      ? digestOf(buffer.snapshot) !== digest || (document.isOutdated && !support?.documentChanges)
      : !stored || digestOf(new Snapshot(stored.text)) !== digest;
    if (hasChanged) throw contentModified(`${file.name} has changed since the request`);
    checkColumnsAreKnown(file.path, stored, edits);
    const uri = buffer?.uri ?? documents.uriOf(file);
    if (!buffer && !statIfPresent(file.path)) creations.push(CreateFile.create(uri));
    return {
      textDocument: { uri, version: buffer?.version ?? null },
      edits,
    } satisfies TextDocumentEdit;
  });
  if (creations[0] && !support?.resourceOperations?.includes('create')) {
    throw requestFailed(`${creations[0].uri} does not exist, and this editor cannot create files for a server`);
  }
  if (support?.documentChanges || creations[0]) return { documentChanges: [...creations, ...documentEdits] };
  return { changes: Object.fromEntries(documentEdits.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}

/** A file that does not exist yet counts as empty. It returns undefined if there is no text to read. */
export function readStored(path: string): DecodedText | undefined {
  if (!isAbsolute(path)) return undefined;
  return statIfPresent(path) ? attempt(() => readText(path)) : { text: '', encoding: UTF_8 };
}

/**
 * Refuses to edit a closed file behind non-ASCII text whose encoding is a guess. The editor may decode that text to
 * another number of characters, and would then apply the edit in the wrong column.
 */
export function checkColumnsAreKnown(path: string, stored: DecodedText | undefined, edits: readonly TextEdit[]): void {
  if (!stored || !isGuess(stored.encoding)) return;
  const asciiLengths = stored.text.split(LINE_ENDS).map((line) => line.search(/[^\0-\x7f]|$/));
  const positions = edits.flatMap(({ range }) => [range.start, range.end]);
  const unknown = positions.find(({ line, character }) => character > (asciiLengths[line] ?? Infinity));
  if (!unknown) return;
  throw new ModelError(
    'INVALID_CONTENTS',
    `Cannot edit ${path}:${unknown.line + 1}: the file's encoding is not known, so neither are the columns after its ` +
      'non-ASCII text. Open the file in the editor first, or save it as UTF-8',
  );
}

const digests = new WeakMap<Snapshot, string>();

/** Identifies the text that an action was offered for. Versions start again when a file is reopened. */
export function digestOf(snapshot: Snapshot): string {
  return getOrCreate(digests, snapshot, () => createHash('sha256').update(snapshot.text).digest('base64url'));
}
