import type * as v from 'valibot';
import { COUNT, object, STRING } from '../io/schema.js';

/** These schemas check the fields that a handler reads. They compile only if they accept every valid `Params`. */
export type FieldsOf<Params, Fields extends v.ObjectEntries> = Fields &
  ([Params] extends [v.InferInput<v.ObjectSchema<Fields, string>>] ? unknown : never);

export const POSITION = object({ line: COUNT, character: COUNT });
export const RANGE = object({ start: POSITION, end: POSITION });
export const WITH_URI = object({ uri: STRING });

export const IN_DOCUMENT = { textDocument: WITH_URI };
export const AT_POSITION = { ...IN_DOCUMENT, position: POSITION };
export const IN_RANGE = { ...IN_DOCUMENT, range: RANGE };
