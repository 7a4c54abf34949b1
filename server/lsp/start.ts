import type { Connection, InitializeParams } from 'vscode-languageserver';
import type { Handles } from '../workspace/handles.js';
import { handleDiagnostics } from './handlers/diagnostics.js';
import { handleDiskEvents } from './handlers/disk-events.js';
import { handleDocumentSync } from './handlers/document-sync.js';
import { handleReading } from './handlers/reading.js';
import { scanWorkspace } from './handlers/scan.js';
import { handleSettings } from './handlers/settings.js';
import { handleSymbols } from './handlers/symbols.js';
import type { Log } from './log.js';
import type { ServerProduct } from './serve.js';
import { Session } from './session.js';

const HANDLERS = [
  handleSettings,
  handleDocumentSync,
  handleDiskEvents,
  handleSymbols,
  handleReading,
  handleDiagnostics,
  scanWorkspace,
];

/** Makes the model for a client that has sent `initialize`, and registers all handlers. */
export async function startSession<H extends Handles>(
  product: ServerProduct<H>,
  connection: Connection,
  params: InitializeParams,
  log: Log,
): Promise<Session<H>> {
  const session = new Session(await product.load(), connection, params, log);
  for (const register of [...HANDLERS, ...((await product.loadHandlers?.()) ?? [])]) register(session);
  log.info(`${product.name} ${product.version} serves ${session.model.folders.join(', ') || 'no folder'}`);
  return session;
}
