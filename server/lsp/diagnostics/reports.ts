import { join } from 'node:path';
import type { Diagnostic } from 'vscode-languageserver';
import { appendAt } from '../../../shared/collections.js';
import { DeltaFlag, type ElementDelta } from '../../../shared/delta/delta.js';
import { attempt } from '../../../shared/errors.js';
import type { Problem } from '../../../shared/outline/outline.js';
import { capProblems, relevantProblems } from '../../features/diagnostics.js';
import { analyzeAt } from '../../language/layout.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../../workspace/file.js';
import { configNameOf } from '../../workspace/files/file-names.js';
import { takesPushes } from '../capabilities.js';
import { toConfigDiagnostic, toDiagnostic } from '../convert.js';
import type { Session } from '../session.js';
import { uriOfPath } from '../uris.js';

export function diagnosticFor({ client }: Session, body: WorkspaceFileBody, uri: string, problem: Problem): Diagnostic {
  const support = takesPushes(client) ? client.textDocument?.publishDiagnostics : client.textDocument?.diagnostic;
  return toDiagnostic(problem, body, uri, Boolean(support?.relatedInformation));
}

export function diagnosticsOf(session: Session, body: WorkspaceFileBody, uri: string): Diagnostic[] {
  const file = body.element;
  const analysis = session.language.exactKinds && analyzeAt(body);
  const problems = relevantProblems(body, file.$options, analysis?.problemsNow(body));
  if (analysis) session.dependencies.record(file, analysis.sources);
  return capProblems(problems).map((problem) => diagnosticFor(session, body, uri, problem));
}

/** Runs one step of the parsing, listing or indexing that a file's diagnostics need, and returns true when none is left. */
export function advanceToDiagnostics({ documents, language }: Session, file: WorkspaceFile): boolean {
  if (!documents.advanceParse(file)) return false;
  const body = language.exactKinds && attempt(() => documents.freshen(file).body);
  return !body || analyzeAt(body).advanceTo(body);
}

/** Returns an empty list for a file that is gone or cannot be read. */
export function currentDiagnostics(session: Session, file: WorkspaceFile, uri: string): Diagnostic[] {
  return attempt(() => diagnosticsOf(session, session.documents.freshen(file).body, uri)) ?? [];
}

/** Returns the diagnostics of each configuration file that has any, by its normalized URI. */
export function configDiagnostics({ model }: Session): Map<string, Diagnostic[]> {
  const byUri = new Map<string, Diagnostic[]>();
  for (const { root, error } of model.$roots.mistakes) {
    const uri = uriOfPath(join(root.givenPath, configNameOf(model.$language)));
    appendAt(byUri, uri, toConfigDiagnostic(error, model.$language.id));
  }
  return byUri;
}

/** Returns whether this delta may have changed a project's options. */
export function changesOptions(delta: ElementDelta): boolean {
  return [delta, ...delta.children].some((each) => each.has(DeltaFlag.DESCRIPTION) || each.replacesElement);
}
