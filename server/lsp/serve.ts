import { setImmediate as nextTurn } from 'node:timers/promises';
import type { InitializeResult } from 'vscode-languageserver';
import type { ServeOptions } from '../serve-options.js';
import { PRODUCT } from '../foo/program.js';
import { serverCapabilities } from './capabilities.js';
import { connect } from './connection.js';
import { Log } from './log.js';
import type { Session } from './session.js';
import { openTransport } from './transport.js';

/** Serves one client, until that ends the process. */
export async function serve(options: ServeOptions): Promise<void> {
  const log = new Log(options);
  let starting: Promise<void> | undefined;
  let session: Session | undefined;
  const connection = connect(await openTransport(options), log, {
    clientProcessId: options.clientProcessId,
    whenReady: () => starting,
    // A conversation that is piped in ends before any timer fires, and is still owed its diagnostics.
    beforeEnd: () => session?.documents.reconcileAll(),
  });

  connection.onInitialize((params): InitializeResult => {
    log.attach(connection);
    // An editor may block until this reply, so the parser and the model are loaded after it has gone out.
    starting = nextTurn().then(async () => {
      session = (await import('./start.js')).startSession(connection, params, log);
    });
    return { capabilities: serverCapabilities(params.capabilities), serverInfo: PRODUCT };
  });
  connection.listen();
}
