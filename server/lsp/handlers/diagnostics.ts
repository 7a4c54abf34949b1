import { createHash } from 'node:crypto';
import * as lsp from 'vscode-languageserver';
import { getOrCreate } from '../../../shared/collections.js';
import { DeltaFlag, type ElementDelta } from '../../../shared/delta/delta.js';
import { attempt } from '../../../shared/errors.js';
import type { Problem } from '../../../shared/model/outline.js';
import { Pacer } from '../../../shared/time-slices.js';
import { capProblems, relevantProblems } from '../../features/diagnostics.js';
import { FooFile, type FooFileBody } from '../../model/foo-file.js';
import { pullsDiagnostics } from '../capabilities.js';
import { toDiagnostic } from '../convert.js';
import { IN_DOCUMENT, optional, STRING } from '../params.js';
import type { Session } from '../session.js';
import { normalize } from '../uris.js';

export function diagnosticFor(
  { client }: Session,
  fileBody: FooFileBody,
  uri: string,
  problem: Problem,
): lsp.Diagnostic {
  const { publishDiagnostics, diagnostic } = client.textDocument ?? {};
  return toDiagnostic(
    problem,
    fileBody.snapshot,
    uri,
    Boolean(diagnostic?.relatedInformation ?? publishDiagnostics?.relatedInformation),
  );
}

/** A client that pulls diagnostics is sent none, since it would show both. */
export function handleDiagnostics(session: Session): void {
  if (!pullsDiagnostics(session.client)) push(session);
  answerPulls(session);
}

function diagnosticsOf(session: Session, fileBody: FooFileBody, uri: string): lsp.Diagnostic[] {
  return capProblems(relevantProblems(fileBody)).map((problem) => diagnosticFor(session, fileBody, uri, problem));
}

function push(session: Session): void {
  const { connection, client, documents, model } = session;
  const hasVersions = client.textDocument?.publishDiagnostics?.versionSupport;
  documents.onReconcile(({ file, buffer: { uri, version } }) => {
    const diagnostics = diagnosticsOf(session, file.body, uri);
    void connection.sendDiagnostics({ uri, version: hasVersions ? version : undefined, diagnostics });
  });
  documents.onClose(({ buffer: { uri } }) => void connection.sendDiagnostics({ uri, diagnostics: [] }));
  model.listen(
    ({ delta }) => {
      if (!changesOptions(delta)) return;
      for (const { file } of documents.all) file.reconcile({ force: true });
    },
    ['change'],
  );
}

function answerPulls(session: Session): void {
  const { connection, client, documents, model } = session;
  /** For the files on disk, by key. Clients ask again every few seconds, which must not parse the workspace again. */
  const known = new Map<string, lsp.Diagnostic[]>();

  model.listen(
    ({ delta }) => {
      const changes = [...delta.walk()].filter((each) => each.replacesElement || each.element instanceof FooFile);
      if (changes.length === 0 && !changesOptions(delta)) return;
      for (const { element } of changes) known.delete(element.key);
      if (changesOptions(delta) || changes.some(({ element }) => !(element instanceof FooFile))) known.clear();
      if (pullsDiagnostics(client) && client.workspace?.diagnostics?.refreshSupport) {
        session.inBackground('refresh diagnostics', connection.languages.diagnostics.refresh());
      }
    },
    ['change'],
  );

  session.onRequest(lsp.DocumentDiagnosticRequest.type, IN_DOCUMENT, ({ textDocument: { uri }, previousResultId }) => {
    return toReport(documents.read(uri, ({ body }) => diagnosticsOf(session, body, uri)) ?? [], previousResultId);
  });

  const shape = { previousResultIds: optional([{ uri: STRING, value: STRING }]) };
  session.onRequest(
    lsp.WorkspaceDiagnosticRequest.type,
    shape,
    async (params: Partial<lsp.WorkspaceDiagnosticParams>, signal) => {
      await model.workspace.settle(signal);
      const previous = new Map(params.previousResultIds?.map((result) => [normalize(result.uri), result]));
      const items: lsp.WorkspaceDocumentDiagnosticReport[] = [];
      const pacer = new Pacer(signal);
      for (const project of model.projects.filter(({ isWorkspaceFolder }) => isWorkspaceFolder)) {
        for (const file of project.allFiles()) {
          const uri = documents.uriOf(file);
          const compute = (): lsp.Diagnostic[] =>
            attempt(() => diagnosticsOf(session, documents.freshen(file).body, uri)) ?? [];
          const diagnostics = file.isWorkingCopy ? compute() : getOrCreate(known, file.key, compute);
          const earlier = previous.get(normalize(uri));
          previous.delete(normalize(uri));
          const version = documents.showing(file)?.buffer.version ?? null;
          if (diagnostics.length > 0 || earlier) items.push({ uri, version, ...toReport(diagnostics, earlier?.value) });
          if (pacer.isDue) await pacer.pause();
        }
      }
      // What the client still shows for a file that is gone must be cleared. An open one is pulled by itself.
      for (const { uri, value } of previous.values()) {
        if (!documents.get(uri)) items.push({ uri, version: null, ...toReport([], value) });
      }
      return { items };
    },
  );
}

function changesOptions(delta: ElementDelta): boolean {
  return [delta, ...delta.children].some((each) => each.has(DeltaFlag.DESCRIPTION));
}

function toReport(
  items: lsp.Diagnostic[],
  previousResultId: string | undefined,
): lsp.FullDocumentDiagnosticReport | lsp.UnchangedDocumentDiagnosticReport {
  const resultId = createHash('sha256').update(JSON.stringify(items)).digest('base64url').slice(0, 16);
  return resultId === previousResultId ? { kind: 'unchanged', resultId } : { kind: 'full', resultId, items };
}
