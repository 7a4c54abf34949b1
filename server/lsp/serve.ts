import type { InitializeResult } from 'vscode-languageserver';
import { describeThrown } from '../language/author-errors.js';
import type { JsonObject, Language } from '../language/definition.js';
import { programNameOf } from '../workspace/files/file-names.js';
import { addedCapabilities, getsNameTokens, serverCapabilities, takesPushes } from './capabilities.js';
import { pullRequests } from './diagnostics/pull.js';
import { pushDiagnostics } from './diagnostics/push.js';
import { handleDiskEvents } from './handlers/disk-events.js';
import { handleDocumentSync } from './handlers/document-sync.js';
import { FORMATTING_REQUESTS } from './handlers/formatting.js';
import { HOVER_FOLDING_DEFINITION_REQUESTS } from './handlers/hover-folding-definition.js';
import { nameTokenRequests } from './handlers/name-tokens.js';
import { referenceRequests } from './handlers/references.js';
import { scanWorkspace } from './handlers/scan.js';
import { handleSettings } from './handlers/settings.js';
import { SYMBOL_REQUESTS } from './handlers/symbols.js';
import { Log } from './log.js';
import type { ServeOptions } from './serve-options.js';
import { Session } from './session.js';
import { connect } from './wire/connection.js';
import { openTransport } from './wire/transport.js';

/** Serves one client, until that client ends the process. */
export async function serve(language: Language, options: ServeOptions): Promise<void> {
  const log = new Log(options);
  const serverInfo = { name: programNameOf(language), version: language.version };
  let session: Session | undefined;
  const connection = connect(await openTransport(options), log, {
    clientProcessId: options.clientProcessId,
    // If all input is piped in at once, it ends before the reconcile timers fire, so send the diagnostics now.
    beforeEnd: () => session?.documents.finishAll(),
  });

  connection.onInitialize((params): InitializeResult => {
    log.attach(connection);
    const added = addedCapabilities(language, params.capabilities);
    session = new Session(language, connection, params, log);
    registerHandlers(session, language, added);
    log.info(`${serverInfo.name} ${serverInfo.version} serves ${session.model.folders.join(', ') || 'no folder'}`);
    return { capabilities: serverCapabilities(language, params.capabilities, added), serverInfo };
  });
  // A language's own code may fail in a timer or a promise that no request waits for.
  process.on('uncaughtException', (error) => log.error(`Uncaught exception: ${describeThrown(error)}`));
  connection.listen();
}

function registerHandlers(session: Session, language: Language, added: JsonObject): void {
  for (const register of [handleSettings, handleDocumentSync, handleDiskEvents]) register(session);
  if (takesPushes(session.client)) pushDiagnostics(session);
  const requests = {
    ...SYMBOL_REQUESTS,
    ...HOVER_FOLDING_DEFINITION_REQUESTS,
    ...(language.format && FORMATTING_REQUESTS),
    ...(language.reportsReferences?.() && referenceRequests(language)),
    ...(getsNameTokens(language, added) && nameTokenRequests(session)),
    ...pullRequests(session),
    ...language.requests,
  };
  for (const [method, handle] of Object.entries(requests)) session.onRequest(method, handle);
  scanWorkspace(session);
}
