// These wrappers turn whatever an author's function throws or returns into a failure that names it.
import * as v from 'valibot';
import { asError, ModelError } from '../../shared/errors.js';
import { JSON_OBJECT } from '../io/schema.js';
import { describeThrown, describeWrongResult } from './author-errors.js';
import type { AnyDefinition, JsonObject, Language, RequestHandler } from './definition.js';

export function guardFormat(definition: AnyDefinition): Language['format'] {
  if (!definition.format) return undefined;
  return (text, options, { element }) => {
    const failure = (reason: string, cause?: unknown): ModelError =>
      new ModelError('INVALID_CONTENTS', `The formatter failed on ${element.path}: ${reason}`, { cause });
    let result: unknown;
    try {
      result = definition.format?.(text, options);
    } catch (cause) {
      throw failure(describeThrown(cause), cause);
    }
    if (typeof result === 'string' || result === undefined) return result;
    throw failure(describeWrongResult('format', 'a string or undefined', result));
  };
}

export function guardRequests({ id, requests }: AnyDefinition): Language['requests'] {
  const guard =
    (method: string, handle: RequestHandler): RequestHandler =>
    async (params, context) => {
      const handler = `The ${id} handler for ${method}`;
      let result: unknown;
      try {
        // A request may come without parameters.
        result = await handle.call(requests, (params as JsonObject | undefined) ?? {}, context);
      } catch (cause) {
        throw new HandlerError(`${handler} failed: ${describeThrown(cause)}`, { cause });
      }
      return asJson(result, `${handler} returned a value that`);
    };
  return Object.fromEntries(
    Object.entries(requests ?? {}).map(([method, handle]) => [method, guard(method, handle as RequestHandler)]),
  );
}

export function guardCapabilities(definition: AnyDefinition): Language['capabilities'] {
  return (client: JsonObject) => {
    let result: unknown = definition.capabilities ?? {};
    try {
      if (typeof definition.capabilities === 'function') result = definition.capabilities(client);
    } catch (cause) {
      throw new HandlerError(`language.capabilities failed: ${describeThrown(cause)}`, { cause });
    }
    if (!v.is(JSON_OBJECT, result) || result instanceof Promise)
      throw new HandlerError(describeWrongResult('language.capabilities', 'an object', result));
    return asJson(result, 'language.capabilities') as JsonObject;
  };
}

/** Copies a value as JSON now, so that one such as a cycle fails its own request, and not the writing of all replies. */
function asJson(value: unknown, subject: string): unknown {
  try {
    const json = JSON.stringify(value) as string | undefined;
    return json === undefined ? null : JSON.parse(json);
  } catch (cause) {
    throw new HandlerError(`${subject} is not JSON: ${asError(cause).message}`, { cause });
  }
}

export class HandlerError extends Error {}
