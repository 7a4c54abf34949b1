import { once } from 'node:events';
import { createConnection } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { asError } from '../../../shared/errors.js';
import { reserveStandardOutput, standardOutput } from '../../io/standard-output.js';
import { reasonFor } from '../../workspace/files/failures.js';
import type { ServeOptions } from '../serve-options.js';
import { type DroppedMessage, EXCERPT_LENGTH, identifyMessage } from './dropped-message.js';
import { FrameWriter } from './frame-writer.js';
import { FrameSplitter, toFrame } from './frames.js';
import { findExceededLimit, tooLongMessage } from './message-limits.js';

interface Receiver {
  onMessage(message: unknown): void;
  onGarbage(reason: string): void;
  /** This is called when a message exceeds a limit. `id` is set if the message is known to be a request. */
  onRefusal(reason: string, id?: DroppedMessage['id']): void;
  /** This is called instead of `onMessage` for a message that exceeded a limit or was not valid JSON. */
  onDropped(message: DroppedMessage): void;
  /** This is called when the input ends or the channel fails. The client may still be waiting for replies. */
  onEnd(): void;
}

/** A channel to the client. */
export interface Transport {
  listen(receiver: Receiver): void;
  /** Resolves when the message has been written, or when the channel has failed and it cannot be written. */
  send(message: object): Promise<void>;
}

export async function openTransport({ nodeIpc, pipe, port }: ServeOptions): Promise<Transport> {
  if (nodeIpc) return ipcTransport();
  if (pipe === undefined && port === undefined) {
    reserveStandardOutput();
    return streamTransport(process.stdin, standardOutput());
  }
  // By convention the client listens, and the server connects to it.
  const address = pipe === undefined ? { host: '127.0.0.1', port: port ?? 0, noDelay: true } : { path: pipe };
  const socket = createConnection({ ...address, allowHalfOpen: true });
  await once(socket, 'connect').catch((error: unknown) => {
    throw new Error(`Cannot connect to ${pipe ?? `port ${port ?? 0}`}: ${reasonFor(error)}`);
  });
  return streamTransport(socket, socket);
}

function streamTransport(input: Readable, output: Writable): Transport {
  const writer = new FrameWriter(output);
  return {
    send: (message) => writer.send(toFrame(message)),
    listen(receiver) {
      const splitter = new FrameSplitter({
        onBody: (body) => parseBody(body, receiver),
        onGarbage: (reason) => receiver.onGarbage(reason),
        // The error is sent at once without an id, because the id may be at the end of the body, or never arrive.
        onTooLong: (length) => receiver.onRefusal(tooLongMessage(length)),
        onSkipped: (length, head, tail) => {
          const dropped = identifyMessage(head, tail);
          if (requestIdOf(dropped) !== undefined) receiver.onRefusal(tooLongMessage(length), dropped.id);
          receiver.onDropped(dropped);
        },
      });
      input.on('data', (chunk: Buffer) => splitter.push(chunk));
      input.on('end', () => {
        splitter.end();
        receiver.onEnd();
      });
      for (const stream of [input, output]) stream.on('error', () => receiver.onEnd());
    },
  };
}

function parseBody(body: string, receiver: Receiver): void {
  const identify = (): DroppedMessage => identifyMessage(body.slice(0, EXCERPT_LENGTH), body.slice(-EXCERPT_LENGTH));
  const limit = findExceededLimit(body);
  if (limit !== undefined) {
    const dropped = identify();
    receiver.onRefusal(limit, requestIdOf(dropped));
    receiver.onDropped(dropped);
    return;
  }
  let message: unknown;
  try {
    message = JSON.parse(body);
  } catch (error) {
    receiver.onGarbage(`A message is not valid JSON: ${asError(error).message}`);
    receiver.onDropped(identify());
    return;
  }
  receiver.onMessage(message);
}

/** Returns the id only for a request. The id in a response refers to a request that the server sent. */
function requestIdOf({ id, method }: DroppedMessage): DroppedMessage['id'] {
  return method === undefined ? undefined : id;
}

function ipcTransport(): Transport {
  if (!process.send) throw new Error('--node-ipc needs a parent process that has opened an IPC channel');
  return {
    send: (message) => new Promise((resolve) => process.send?.(message, undefined, undefined, () => resolve())),
    listen(receiver) {
      process.on('message', (message) => receiver.onMessage(message));
      process.on('disconnect', () => receiver.onEnd());
    },
  };
}
