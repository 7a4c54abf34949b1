import { isRecord } from '../is-record.js';

/** What parameters must look like: a test, an object with such fields, or a list of such items. */
export type Shape = Check | readonly [Shape] | { readonly [field: string]: Shape };

/** Returns the mistake in `value`, which lies at `path`, or undefined if there is none. */
type Check = (value: unknown, path: string) => string | undefined;

function check(expected: string, accepts: (value: unknown) => boolean): Check {
  return (value, path) => (accepts(value) ? undefined : `${path} must be ${expected}`);
}

export function optional(shape: Shape): Check {
  return (value, path) => (value === undefined || value === null ? undefined : findMistake(shape, value, path));
}

export const ANYTHING: Check = () => undefined;
export const STRING = check('a string', (value) => typeof value === 'string');
export const NUMBER = check('a number', (value) => typeof value === 'number');
const COUNT = check('a whole number from 0', (value) => Number.isInteger(value) && Number(value) >= 0);

export const POSITION = { line: COUNT, character: COUNT };
export const RANGE = { start: POSITION, end: POSITION };
export const WITH_URI = { uri: STRING };
export const IN_DOCUMENT = { textDocument: WITH_URI };
export const AT_POSITION = { ...IN_DOCUMENT, position: POSITION };
export const IN_RANGE = { ...IN_DOCUMENT, range: RANGE };

export const INITIALIZE = {
  capabilities: {},
  rootUri: optional(STRING),
  rootPath: optional(STRING),
  workspaceFolders: optional([WITH_URI]),
};

/** The first way in which `value` lacks the shape, in words that name the field. */
export function findMistake(shape: Shape, value: unknown, path = 'params'): string | undefined {
  if (typeof shape === 'function') return shape(value, path);
  const isList = Array.isArray(shape);
  if (isList ? !Array.isArray(value) : !isRecord(value)) return `${path} must be ${isList ? 'a list' : 'an object'}`;
  const parts: [Shape, unknown, string][] = isList
    ? (value as unknown[]).map((item, index) => [shape[0] as Shape, item, `${path}[${index}]`])
    : Object.entries(shape).map(([field, part]) => [
        part,
        (value as Record<string, unknown>)[field],
        `${path}.${field}`,
      ]);
  for (const part of parts) {
    const mistake = findMistake(...part);
    if (mistake !== undefined) return mistake;
  }
  return undefined;
}
