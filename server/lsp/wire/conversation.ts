import * as v from 'valibot';
import { type DataCallback, type Disposable, ErrorCodes, Event, Message } from 'vscode-languageserver';
import { JSON_OBJECT } from '../../io/schema.js';
import type { Log } from '../log.js';
import { TEXT_REFUSED } from './dropped-message.js';
import type { Transport } from './transport.js';

const WITH_ID = v.object({ id: v.union([v.number(), v.string()]) });

type RequestId = v.InferOutput<typeof WITH_ID>['id'];

/** Implements vscode-languageserver's reader and writer. It rejects invalid JSON-RPC and tracks pending requests. */
export class Conversation {
  // The library requires these events. They never fire, because a broken channel is handled as an `exit`.
  readonly onError = Event.None;
  readonly onClose = Event.None;
  readonly onPartialMessage = Event.None;
  /** The ids are kept as strings, because the library treats 5 and "5" as the same id. */
  readonly #unanswered = new Set<string>();
  readonly #onAnswer: (() => void)[] = [];
  #lastWrite = Promise.resolve();
  #deliver: DataCallback | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly log: Log,
  ) {}

  listen(deliver: DataCallback): Disposable {
    this.#deliver = deliver;
    this.transport.listen({
      onMessage: (message) => this.#receive(message),
      onGarbage: (reason) => this.#reject(ErrorCodes.ParseError, reason),
      onRefusal: (reason, id) => this.#reject(ErrorCodes.InvalidRequest, reason, id),
      onDropped: ({ method, uri, version }) => this.#refuseText(method, { textDocument: { uri, version } }),
      onEnd: () => this.queueExit(),
    });
    return this;
  }

  write(message: Message): Promise<void> {
    this.#lastWrite = this.transport.send(withoutLinks(message));
    if (Message.isResponse(message) && message.id !== null && this.#unanswered.delete(String(message.id))) {
      for (const wake of this.#onAnswer.splice(0)) wake();
    }
    return this.#lastWrite;
  }

  // The channel closes with the process, so these two have nothing to do.
  end(): void {}
  dispose(): void {}

  /** Acts as if the client had sent `exit`, which is handled after all earlier messages. */
  queueExit(): void {
    this.#receive({ jsonrpc: '2.0', method: 'exit' });
  }

  refuse(id: RequestId | null, code: number, message: string): void {
    void this.write({ jsonrpc: '2.0', id, error: { code, message } } as Message);
  }

  /** Waits until all requests are answered and the replies are written. With `id`, only earlier requests count. */
  async drain(id?: RequestId): Promise<void> {
    const oldest = (): string | undefined => this.#unanswered.values().next().value;
    while (oldest() !== id?.toString() && oldest() !== undefined)
      await new Promise<void>((resolve) => this.#onAnswer.push(resolve));
    await this.#lastWrite;
  }

  #receive(message: unknown): void {
    const deliver = this.#deliver;
    if (!deliver) return;
    const fields = v.is(JSON_OBJECT, message) ? message : {};
    const { method, params } = fields;
    const id = idIn(fields);
    if (typeof method !== 'string') {
      if ('result' in fields || 'error' in fields) deliver(message as Message);
      else this.#reject(ErrorCodes.InvalidRequest, 'A message is neither a request, a response nor a notification', id);
    } else if (id === undefined && 'id' in fields && fields.id !== null) {
      this.#reject(ErrorCodes.InvalidRequest, `The id of ${method} is neither a number nor a string`);
    } else if (id !== undefined && this.#unanswered.has(String(id))) {
      this.#reject(ErrorCodes.InvalidRequest, `The id ${id} of ${method} is that of an unanswered request`);
    } else if (method === '$/cancelRequest' && idIn(params) === undefined) {
      this.log.warn('Ignored $/cancelRequest: params.id must be a number or a string');
    } else {
      this.log.debug(`Received ${method}${id === undefined ? '' : ` (${id})`}`);
      if (id !== undefined) this.#unanswered.add(String(id));
      else if (method === 'exit') this.#deliver = undefined;
      deliver({ ...fields, id } as unknown as Message);
    }
    // The library treats a notification with an id as a request, and rejects it. Any text in it is then lost.
    if (fields.id !== undefined && fields.id !== null) this.#refuseText(method, params);
  }

  #refuseText(method: unknown, params: unknown): void {
    if (method !== 'textDocument/didOpen' && method !== 'textDocument/didChange') return;
    const textDocument = v.is(JSON_OBJECT, params) ? params.textDocument : undefined;
    this.#deliver?.({ jsonrpc: '2.0', method: TEXT_REFUSED, params: { textDocument } } as Message);
  }

  #reject(code: number, reason: string, id?: RequestId): void {
    if (!this.#deliver) return;
    this.log.warn(reason);
    this.refuse(id === undefined || this.#unanswered.has(String(id)) ? null : id, code, reason);
  }
}

function idIn(fields: unknown): RequestId | undefined {
  return v.is(WITH_ID, fields) ? fields.id : undefined;
}

/**
 * VS Code turns `[text](scheme:target)` in an error or a `window/showMessage` text into a link, which can run a
 * command. Our messages quote file names. VS Code has no escape, so a zero-width space breaks the pattern.
 */
function withoutLinks(message: Message): Message {
  const unlink = <Shown extends { message: string }>(shown: Shown): Shown => ({
    ...shown,
    message: shown.message.replace(/\](?=\([a-z][a-z\d+.-]*:)/gi, ']\u200b'),
  });
  if (Message.isResponse(message) && message.error) return { ...message, error: unlink(message.error) } as Message;
  if (!Message.isNotification(message) || message.method !== 'window/showMessage') return message;
  return { ...message, params: unlink(message.params as { message: string }) } as Message;
}
