import * as lsp from 'vscode-languageserver';
import type { Targets } from '../features/targets.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import type { Session } from './session.js';

const FILE_START = lsp.Range.create(0, 0, 0, 0);

interface Origin {
  readonly session: Session;
  readonly body: WorkspaceFileBody;
  readonly uriOf: (body: WorkspaceFileBody) => string;
  readonly linkSupport: boolean | undefined;
}

/** The reply to a request that goes from a name to some declarations, or else to some files. */
export function toLocations(
  { origin, targets, files = [] }: Targets,
  limit: number,
  { session, body, uriOf, linkSupport }: Origin,
): lsp.LocationLink[] | lsp.Location[] {
  const originSelectionRange = body.snapshot.positionsOf(origin);
  const inDeclarations = targets.slice(0, limit).map(({ declaration: { fileBody, fullRange }, range, inner }) => ({
    targetUri: uriOf(fileBody),
    targetRange: fileBody.snapshot.positionsOf(inner ? range : fullRange),
    targetSelectionRange: fileBody.snapshot.positionsOf(range),
    originSelectionRange,
  }));
  const inFiles = files.slice(0, limit).map((file) => ({
    targetUri: session.documents.uriOf(file),
    targetRange: FILE_START,
    targetSelectionRange: FILE_START,
    originSelectionRange,
  }));
  const links = inDeclarations.length > 0 ? inDeclarations : inFiles;
  if (linkSupport) return links;
  return links.map(({ targetUri, targetSelectionRange }) => ({ uri: targetUri, range: targetSelectionRange }));
}
