import type { InitializeResult } from 'vscode-languageserver';
import type { ServeOptions } from '../serve-options.js';
import { PRODUCT } from '../version.js';
import { serverCapabilities } from './capabilities.js';
import { connect } from './connection.js';
import { handleCodeActions } from './handlers/code-actions.js';
import { handleCommands } from './handlers/commands.js';
import { handleDiagnostics } from './handlers/diagnostics.js';
import { handleDiskEvents } from './handlers/disk-events.js';
import { handleDocumentSync } from './handlers/document-sync.js';
import { handleEditing } from './handlers/editing.js';
import { handleReading } from './handlers/reading.js';
import { scanWorkspace } from './handlers/scan.js';
import { handleSettings } from './handlers/settings.js';
import { handleSymbols } from './handlers/symbols.js';
import { Log } from './log.js';
import { Session } from './session.js';
import { openTransport } from './transport.js';

const HANDLERS = [
  handleSettings,
  handleDocumentSync,
  handleDiskEvents,
  handleSymbols,
  handleReading,
  handleEditing,
  handleCodeActions,
  handleCommands,
  handleDiagnostics,
  scanWorkspace,
];

/** Serves one client, until that ends the process. */
export async function serve(options: ServeOptions): Promise<void> {
  const log = new Log(options);
  let session: Session | undefined;
  // A conversation that is piped in ends before any timer fires, and is still owed its diagnostics.
  const connection = connect(await openTransport(options), log, options, () => session?.documents.reconcileAll());

  connection.onInitialize((params): InitializeResult => {
    log.attach(connection);
    session = new Session(connection, params, log);
    for (const register of HANDLERS) register(session);
    log.info(`${PRODUCT.name} ${PRODUCT.version} serves ${session.model.folders.join(', ') || 'no folder'}`);
    return { capabilities: serverCapabilities(params.capabilities), serverInfo: PRODUCT };
  });
  connection.listen();
}
