import type { ObjectEntries } from 'valibot';
import { ErrorCodes, LSPErrorCodes, type ProtocolRequestType, ResponseError } from 'vscode-languageserver';
import { findMistake, object } from '../io/schema.js';
import type { Language, RequestContext } from '../language/definition.js';
import type { Handles } from '../workspace/handles.js';
import type { FieldsOf } from './params.js';
import type { Session } from './session.js';
import type { JsonText } from './wire/json-text.js';

/** Handlers by method. The server's own have the same form as those in a language's definition. */
export type Requests = NonNullable<Language['requests']>;

/** What a handler in this package gets: the context that any language's handler gets, and the session. */
export interface Context<H extends Handles = Handles> extends Pick<RequestContext, 'settings' | 'signal'> {
  readonly workspace: H['model'];
  readonly file: H['file'] | undefined;
  readonly session: Session<H>;
}

export type DocumentContext<H extends Handles = Handles> = Context<H> & { readonly body: H['file']['body'] };

/** A long result can be returned as its JSON. */
type Reply<Result> = NoInfer<Result | JsonText<Result> | Promise<Result | JsonText<Result>>>;

/** Makes a handler that first checks that the parameters have `fields`. */
export function request<Params, Result, Partial, Failure, Options, Fields extends ObjectEntries, H extends Handles>(
  { method }: ProtocolRequestType<Params, Result, Partial, Failure, Options>,
  fields: FieldsOf<NoInfer<Params>, Fields>,
  answer: (params: Params, context: Context<H>) => Reply<Result>,
): Requests {
  const schema = object(fields);
  const handle = (params: unknown, context: unknown): unknown => {
    const mistake = findMistake(schema, params, 'params');
    if (mistake !== undefined) throw invalidParams(`${method}: ${mistake}`);
    return answer(params as Params, context as Context<H>);
  };
  return { [method]: handle };
}

/** Like `request`, and the handler also gets the body of the document. If there is no such file, the reply is null. */
export function documentRequest<
  Params,
  Result,
  Partial,
  Failure,
  Options,
  Fields extends ObjectEntries,
  H extends Handles,
>(
  type: ProtocolRequestType<Params, Result | null, Partial, Failure, Options>,
  fields: FieldsOf<NoInfer<Params>, Fields>,
  answer: (params: Params, context: DocumentContext<H>) => Reply<Result | null>,
): Requests {
  return request(type, fields, (params, context: Context<H>) =>
    context.file ? answer(params, { ...context, body: context.file.body }) : null,
  );
}

export function invalidParams(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}

export function requestFailed(message: string, data?: object): ResponseError<object> {
  return new ResponseError(LSPErrorCodes.RequestFailed, message, data);
}
