import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import * as v from 'valibot';
import * as lsp from 'vscode-languageserver';
import { getOrCreate } from '../../../shared/collections.js';
import { Pacer } from '../../../shared/time-slices.js';
import { list, object, STRING } from '../../io/schema.js';
import { analyzeAt } from '../../language/layout.js';
import { WorkspaceFile } from '../../workspace/file.js';
import { configNameOf } from '../../workspace/files/file-names.js';
import { takesPushes } from '../capabilities.js';
import { IN_DOCUMENT } from '../params.js';
import { request, type Requests } from '../requests.js';
import type { Session } from '../session.js';
import { normalize, pathOf } from '../uris.js';
import {
  advanceToDiagnostics,
  changesOptions,
  configDiagnostics,
  currentDiagnostics,
  diagnosticsOf,
} from './reports.js';

const PREVIOUS_RESULTS = { previousResultIds: v.nullish(list(object({ uri: STRING, value: STRING }))) };

/** Handles pull diagnostics. A client without publishDiagnostics support is asked to pull again after each change. */
export function pullRequests(session: Session): Requests {
  const { connection, client, dependencies, documents, model } = session;
  /** This caches the diagnostics of stored files by key, because clients pull again every few seconds. */
  const cache = new Map<string, lsp.Diagnostic[]>();

  const askToPull = (): void => {
    if (client.workspace?.diagnostics?.refreshSupport)
      session.inBackground('refresh diagnostics', connection.languages.diagnostics.refresh());
  };
  if (!takesPushes(client)) model.$roots.onMistakesChange = askToPull;
  model.listen(
    ({ delta }) => {
      const changes = [...delta.walk()].filter((each) => each.replacesElement || each.element instanceof WorkspaceFile);
      if (changes.length === 0 && !changesOptions(delta)) return;
      for (const { element } of changes) cache.delete(element.key);
      if (changesOptions(delta) || changes.some(({ element }) => !(element instanceof WorkspaceFile))) cache.clear();
      if (!takesPushes(client)) askToPull();
    },
    ['change'],
  );
  dependencies.onOutdated((files) => {
    for (const { key } of files) cache.delete(key);
    if (!takesPushes(client)) askToPull();
  });

  // The report is always full, because some editors drop the diagnostics on a reload but keep their result id.
  const forDocument = request(lsp.DocumentDiagnosticRequest.type, IN_DOCUMENT, async (params, { file, signal }) => {
    const { uri } = params.textDocument;
    const oldBody = documents.get(uri) && file?.body;
    await (file && session.language.exactKinds
      ? analyzeAt(file.body, { signal }).waitFor(file.body)
      : model.$disk.catchUp(signal));
    const diagnose = ({ body }: WorkspaceFile): lsp.Diagnostic[] => diagnosticsOf(session, body, uri);
    // The document was opened, changed or closed meanwhile. The answer is for the text at the time of the request.
    if (documents.get(uri)?.buffer.snapshot !== oldBody?.snapshot)
      return toReport(oldBody ? diagnosticsOf(session, oldBody, uri) : (documents.readFromDisk(uri, diagnose) ?? []));
    if (!documents.get(uri) && basename(pathOf(uri) ?? '') === configNameOf(model.$language))
      return toReport(configDiagnostics(session).get(normalize(uri)) ?? []);
    return toReport((await documents.readPaced(uri, diagnose, signal)) ?? []);
  });

  const forWorkspace = request(lsp.WorkspaceDiagnosticRequest.type, PREVIOUS_RESULTS, async (params, { signal }) => {
    await model.$disk.scan(signal);
    const { previousResultIds } = params as Partial<typeof params>;
    const previous = new Map(previousResultIds?.map((result) => [normalize(result.uri), result]));
    const items: lsp.WorkspaceDocumentDiagnosticReport[] = [];
    const add = (uri: string, version: number | null, diagnostics: lsp.Diagnostic[]): void => {
      const earlier = previous.get(normalize(uri));
      previous.delete(normalize(uri));
      if (diagnostics.length > 0 || earlier) items.push({ uri, version, ...toReport(diagnostics, earlier?.value) });
    };
    const pacer = new Pacer(signal);
    for (const project of model.projects.filter(({ $root: root }) => root?.workspaceFolder !== undefined)) {
      for (const file of project.allFiles()) {
        if (!cache.has(file.key)) await pacer.until(() => advanceToDiagnostics(session, file));
        const uri = documents.uriOf(file);
        const compute = (): lsp.Diagnostic[] => currentDiagnostics(session, file, uri);
        const diagnostics = file.isWorkingCopy ? compute() : getOrCreate(cache, file.key, compute);
        add(uri, documents.showing(file)?.buffer.version ?? null, diagnostics);
        if (pacer.isDue) await pacer.pause();
      }
    }
    for (const [uri, diagnostics] of configDiagnostics(session)) add(uri, null, diagnostics);
    // Clear the diagnostics of files that are gone. The client pulls those of an open document separately.
    for (const { uri } of [...previous.values()]) if (!documents.get(uri)) add(uri, null, []);
    return { items };
  });

  return { ...forDocument, ...forWorkspace };
}

function toReport(items: lsp.Diagnostic[], previousResultId?: string): lsp.DocumentDiagnosticReport {
  const resultId = createHash('sha256').update(JSON.stringify(items)).digest('base64url').slice(0, 16);
  return resultId === previousResultId ? { kind: 'unchanged', resultId } : { kind: 'full', resultId, items };
}
