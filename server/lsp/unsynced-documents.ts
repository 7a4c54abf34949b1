import * as v from 'valibot';
import type { DroppedMessage } from './dropped-message.js';

const DID_OPEN = 'textDocument/didOpen';
const DID_CHANGE = 'textDocument/didChange';
const DID_CLOSE = 'textDocument/didClose';

const IN_DOCUMENT = v.object({ textDocument: v.object({ uri: v.string() }) });
const CHANGES = v.object({ contentChanges: v.array(v.object({ range: v.optional(v.unknown()) })) });

/**
 * The documents whose text is unknown, because a message with some of it was dropped. Neither the old text nor the file
 * may stand in: edits that were made for those would damage the editor's text. Each counts as empty, and nothing is
 * answered about it, until the client sends all of it again or closes it.
 */
export class UnsyncedDocuments {
  readonly #uris = new Set<string>();

  /** If the message had text for a document, returns the notification that empties it. */
  add({ method, uri, version = 0 }: DroppedMessage): { method: string; params: object } | undefined {
    if (uri === undefined || (method !== DID_OPEN && method !== DID_CHANGE)) return undefined;
    this.#uris.add(uri);
    const params =
      method === DID_OPEN
        ? { textDocument: { uri, version, text: '' } }
        : { textDocument: { uri, version }, contentChanges: [{ text: '' }] };
    return { method, params };
  }

  /** Takes note of a notification, and says whether it can be acted on. A change to an unknown text cannot. */
  admits(method: string, params: unknown): boolean {
    if (this.#uris.size === 0 || !v.is(IN_DOCUMENT, params)) return true;
    const { uri } = params.textDocument;
    const hasWholeText = v.is(CHANGES, params) && params.contentChanges.some(({ range }) => !range);
    if (method === DID_OPEN || method === DID_CLOSE || hasWholeText) this.#uris.delete(uri);
    return method !== DID_CHANGE || !this.#uris.has(uri);
  }

  /** The one that a request names, anywhere in its parameters. A request about the whole workspace needs none. */
  findIn(method: string, params: unknown): string | undefined {
    if (this.#uris.size === 0 || method === 'workspace/diagnostic') return undefined;
    const json = JSON.stringify(params ?? null);
    return [...this.#uris].find((uri) => json.includes(JSON.stringify(uri)));
  }
}
