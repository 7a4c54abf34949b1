import * as v from 'valibot';
import { type Connection, createConnection, type MessageStrategy, type WatchDog } from 'vscode-languageserver';
import { createProtocolConnection, ErrorCodes, Message } from 'vscode-languageserver-protocol/node';
import { findMistake, list, object, STRING } from '../../io/schema.js';
import type { Log } from '../log.js';
import { WITH_URI } from '../params.js';
import { Conversation } from './conversation.js';
import type { Transport } from './transport.js';

const CLIENT_CHECK_MS = 1000;
const INITIALIZE = object({
  capabilities: object({}),
  rootUri: v.nullish(STRING),
  rootPath: v.nullish(STRING),
  workspaceFolders: v.nullish(list(WITH_URI)),
});

interface ConnectionOptions {
  readonly clientProcessId: number | undefined;
  /** This is called at `shutdown` and at `exit`. */
  readonly beforeEnd: () => void;
}

/**
 * Makes a connection that enforces the protocol's life cycle, and exits only when every reply has been written.
 * The library's own connection exits without waiting for replies, and also exits if it cannot see the client's process.
 */
export function connect(transport: Transport, log: Log, { clientProcessId, beforeEnd }: ConnectionOptions): Connection {
  const conversation = new Conversation(transport, log);
  let phase: 'new' | 'running' | 'shut down' = 'new';

  const refusalOf = (method: string, params: unknown): [code: number, reason: string] | undefined => {
    if (method === 'exit') return undefined;
    if (phase === 'shut down') return [ErrorCodes.InvalidRequest, 'the server has been shut down'];
    if (method !== 'initialize')
      return phase === 'new' ? [ErrorCodes.ServerNotInitialized, 'initialize must come first'] : undefined;
    if (phase === 'running') return [ErrorCodes.InvalidRequest, 'the server is initialized already'];
    const mistake = findMistake(INITIALIZE, params, 'params');
    return mistake === undefined ? undefined : [ErrorCodes.InvalidParams, mistake];
  };

  const handleMessage: MessageStrategy['handleMessage'] = async (message, dispatch) => {
    if (!Message.isRequest(message) && !Message.isNotification(message)) return dispatch(message);
    const { method, params } = message;
    const id = Message.isRequest(message) ? message.id : null;
    const refusal = refusalOf(method, params);
    if (id === null) return refusal ? log.warn(`Ignored ${method}: ${refusal[1]}`) : dispatch(message);
    if (refusal) return conversation.refuse(id, refusal[0], `Cannot answer ${method}: ${refusal[1]}`);
    if (method === 'initialize') phase = 'running';
    if (method === 'shutdown') {
      phase = 'shut down';
      watchDog.shutdownReceived = true;
      beforeEnd();
      await conversation.drain(id);
    }
    return dispatch(message);
  };

  const watchDog: WatchDog = {
    shutdownReceived: false,
    initialize: ({ processId }) => onProcessEnd(processId, () => conversation.queueExit()),
    exit: (code) => {
      beforeEnd();
      void conversation.drain().then(() => process.exit(code));
    },
  };
  onProcessEnd(clientProcessId, () => conversation.queueExit());

  return createConnection(
    () => createProtocolConnection(conversation, conversation, log, { messageStrategy: { handleMessage } }),
    watchDog,
  );
}

/** Calls `action` when the process ends. A process that is not visible at first, as in a container, is not watched. */
function onProcessEnd(processId: unknown, action: () => void): void {
  if (typeof processId !== 'number' || processId <= 0 || !isVisible(processId)) return;
  setInterval(() => {
    if (!isVisible(processId)) action();
  }, CLIENT_CHECK_MS).unref();
}

function isVisible(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
