import * as v from 'valibot';
import { COUNT, list, object, STRING } from '../schema.js';

/** Schemas for the fields that a handler reads. They compile only if they accept all that the protocol's type allows. */
export type FieldsOf<Params, Fields extends v.ObjectEntries> = Fields &
  ([Params] extends [v.InferInput<v.ObjectSchema<Fields, string>>] ? unknown : never);

export const POSITION = object({ line: COUNT, character: COUNT });
export const RANGE = object({ start: POSITION, end: POSITION });
export const WITH_URI = object({ uri: STRING });

export const IN_DOCUMENT = { textDocument: WITH_URI };
export const AT_POSITION = { ...IN_DOCUMENT, position: POSITION };
export const IN_RANGE = { ...IN_DOCUMENT, range: RANGE };

export const INITIALIZE = object({
  capabilities: object({}),
  rootUri: v.nullish(STRING),
  rootPath: v.nullish(STRING),
  workspaceFolders: v.nullish(list(WITH_URI)),
});
