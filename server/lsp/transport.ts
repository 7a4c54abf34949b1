import { Console } from 'node:console';
import { once } from 'node:events';
import { createConnection } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { asError } from '../../shared/errors.js';
import type { ServeOptions } from '../serve-options.js';
import { reasonFor } from '../workspace/disk/failures.js';
import { FrameWriter } from './frame-writer.js';
import { FrameSplitter, toFrame } from './frames.js';

interface Receiver {
  onMessage(message: unknown): void;
  onGarbage(reason: string): void;
  /** Nothing more will come. Replies may still be wanted. */
  onEnd(): void;
}

/** A channel to the client. */
export interface Transport {
  listen(receiver: Receiver): void;
  /** Resolves when the message has left the process, or never can. */
  send(message: object): Promise<void>;
}

export async function openTransport({ nodeIpc, pipe, port }: ServeOptions): Promise<Transport> {
  if (nodeIpc) return ipcTransport();
  if (pipe === undefined && port === undefined) {
    // Whatever a library prints must stay out of the frames.
    globalThis.console = new Console(process.stderr);
    return streamTransport(process.stdin, process.stdout);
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
      const splitter = new FrameSplitter(
        (body) => {
          let message: unknown;
          try {
            message = JSON.parse(body);
          } catch (error) {
            receiver.onGarbage(`A message is not valid JSON: ${asError(error).message}`);
            return;
          }
          receiver.onMessage(message);
        },
        (reason) => receiver.onGarbage(reason),
      );
      input.on('data', (chunk: Buffer) => splitter.push(chunk));
      input.on('end', () => {
        splitter.end();
        receiver.onEnd();
      });
      for (const stream of [input, output]) stream.on('error', () => receiver.onEnd());
    },
  };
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
