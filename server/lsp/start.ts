import type { Connection, InitializeParams } from 'vscode-languageserver';
import { PRODUCT } from '../foo/program.js';
import { handleCodeActions } from '../foo/lsp/code-actions.js';
import { handleCommands } from '../foo/lsp/commands.js';
import { handleDestinations } from '../foo/lsp/destinations.js';
import { handleDiagnostics } from './handlers/diagnostics.js';
import { handleDiskEvents } from './handlers/disk-events.js';
import { handleDocumentSync } from './handlers/document-sync.js';
import { handleEditing } from '../foo/lsp/editing.js';
import { handleReading } from './handlers/reading.js';
import { scanWorkspace } from './handlers/scan.js';
import { handleSettings } from './handlers/settings.js';
import { handleSymbols } from './handlers/symbols.js';
import type { Log } from './log.js';
import { Session } from './session.js';

const HANDLERS = [
  handleSettings,
  handleDocumentSync,
  handleDiskEvents,
  handleSymbols,
  handleReading,
  handleEditing,
  handleCodeActions,
  handleCommands,
  handleDestinations,
  handleDiagnostics,
  scanWorkspace,
];

/** Makes the model for a client that has sent `initialize`, and registers all handlers. */
export function startSession(connection: Connection, params: InitializeParams, log: Log): Session {
  const session = new Session(connection, params, log);
  for (const register of HANDLERS) register(session);
  log.info(`${PRODUCT.name} ${PRODUCT.version} serves ${session.model.folders.join(', ') || 'no folder'}`);
  return session;
}
