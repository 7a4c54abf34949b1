import * as v from 'valibot';
import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  Emitter,
  type InitializeParams,
  LSPErrorCodes,
  type ProtocolNotificationType,
  ResponseError,
} from 'vscode-languageserver';
import { asError, ModelError } from '../../shared/errors.js';
import { Pacer } from '../../shared/time-slices.js';
import { findMistake, object } from '../io/schema.js';
import type { JsonObject, Language, RequestContext, RequestHandler } from '../language/definition.js';
import { createModel } from '../language/elements.js';
import { HandlerError } from '../language/guards.js';
import type { Handles } from '../workspace/handles.js';
import { Dependencies } from './diagnostics/dependencies.js';
import { Documents } from './documents.js';
import type { Log } from './log.js';
import { type FieldsOf, IN_DOCUMENT } from './params.js';
import { type Context, requestFailed } from './requests.js';
import { Settings } from './settings.js';
import { pathsOf } from './uris.js';
import { JsonText } from './wire/json-text.js';

const ABOUT_DOCUMENT = object(IN_DOCUMENT);

/** Holds the state that all handlers share: the client's capabilities, the model and the open documents. */
export class Session<H extends Handles = Handles> {
  readonly model: H['model'];
  readonly documents: Documents<H>;
  readonly dependencies: Dependencies;
  readonly settings: Settings;
  readonly client: ClientCapabilities;
  readonly clientName: string | undefined;
  readonly #foldersChanged = new Emitter<void>();
  readonly onFoldersChange = this.#foldersChanged.event;
  readonly #onInitialized: (() => void)[] = [];

  constructor(
    readonly language: Language,
    readonly connection: Connection,
    params: InitializeParams,
    readonly log: Log,
  ) {
    this.client = params.capabilities;
    this.clientName = params.clientInfo?.name;
    this.model = createModel(language, workspaceFoldersOf(params), {
      onError: log.report,
      findsAllProjects: 'before searches',
    });
    this.model.$onInferredRoot = (message) => log.info(message);
    this.documents = new Documents(this.model, log);
    this.dependencies = new Dependencies(this.model, this.documents);
    this.settings = new Settings(this.model, log, params.initializationOptions);
    connection.onInitialized(() => {
      for (const action of this.#onInitialized.splice(0)) action();
    });
  }

  setFolders(folders: readonly string[]): void {
    this.model.setFolders(folders);
    this.#foldersChanged.fire();
  }

  /** Runs `action` once the server may send requests of its own. */
  onInitialized(action: () => void): void {
    this.#onInitialized.push(action);
  }

  /** Registers a handler, passes it the up-to-date file that the request names, and maps its errors to LSP errors. */
  onRequest(method: string, handle: RequestHandler): void {
    this.connection.onRequest(method, async (...args: unknown[]) => {
      // The token comes last. A request without parameters has nothing before it.
      const signal = toSignal(args.pop() as CancellationToken);
      const [params] = args;
      const answer = (file: H['file'] | undefined): Promise<{ reply: unknown }> => {
        const settings = this.settings.asSent(file?.project);
        const context: Context<H> = { workspace: this.model, file, settings, signal, session: this };
        const reply = handle(params as JsonObject, context as unknown as RequestContext);
        return Promise.resolve(reply).then((value) => ({ reply: value }));
      };
      try {
        signal.throwIfAborted();
        const uri = v.is(ABOUT_DOCUMENT, params) ? params.textDocument.uri : undefined;
        const { reply } =
          (await (uri === undefined ? answer(undefined) : this.documents.readPaced(uri, answer, signal))) ??
          (await answer(undefined));
        return reply instanceof JsonText ? await new Pacer(signal).run(reply.encode()) : reply;
      } catch (error) {
        throw this.#toResponseError(error, signal);
      }
    });
  }

  onNotification<Params, Options, Fields extends v.ObjectEntries>(
    type: ProtocolNotificationType<Params, Options>,
    fields: FieldsOf<NoInfer<Params>, Fields>,
    act: (params: Params) => void,
    onInvalid?: (params: unknown) => void,
  ): void {
    const schema = object(fields);
    this.connection.onNotification(type.method, (params: unknown) => {
      const mistake = findMistake(schema, params, 'params');
      if (mistake === undefined) return act(params as Params);
      this.log.warn(`Ignored ${type.method}: ${mistake}`);
      onInvalid?.(params);
    });
  }

  /** Logs a warning if a request to the client fails. The request is not awaited, as the client may never answer. */
  inBackground(what: string, work: Promise<unknown>): void {
    work.catch((error: unknown) => this.log.warn(`Could not ${what}: ${asError(error).message}`));
  }

  #toResponseError(error: unknown, signal: AbortSignal): unknown {
    if (signal.aborted || (error instanceof DOMException && error.name === 'AbortError'))
      return new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled');
    if (error instanceof ModelError) return requestFailed(error.message, { code: error.code });
    if (error instanceof HandlerError) {
      this.log.error(error.message);
      return requestFailed(error.message);
    }
    if (!(error instanceof ResponseError)) this.log.report(asError(error));
    return error;
  }
}

function toSignal(token: CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  else token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}

/** Older clients name only a root. */
function workspaceFoldersOf(params: {
  workspaceFolders?: { uri: string }[] | null;
  rootUri?: string | null;
  rootPath?: string | null;
}): string[] {
  const { workspaceFolders, rootUri, rootPath } = params;
  if (workspaceFolders?.length) return pathsOf(workspaceFolders);
  if (rootUri) return pathsOf([{ uri: rootUri }]);
  return rootPath ? [rootPath] : [];
}
