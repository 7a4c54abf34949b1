// The first definitions and parsers had only a few keys, and could keep data of their own under any other name.
// So a key that was added later counts only if its value has roughly our shape. Otherwise it is ignored with a warning.
import { isAbsolute } from 'node:path';
import { printable } from '../io/printable.js';
import { isRecord } from '../io/schema.js';

interface Shape {
  readonly description: string;
  readonly fits: (value: unknown) => boolean;
}

const shape = (description: string, fits: Shape['fits']): Shape => ({ description, fits });
const isString = (value: unknown): boolean => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isRangeLike = (value: unknown): boolean =>
  isRecord(value) && [value.start, value.end].some((each) => typeof each === 'number');

/** One entry that fits is enough. The others are then mistakes, which are reported as such. */
const listOf =
  (fits: Shape['fits']) =>
  (value: unknown): boolean =>
    Array.isArray(value) && (value.length === 0 || value.some(fits));
const recordOf =
  (fits: Shape['fits']) =>
  (value: unknown): boolean =>
    isRecord(value) && listOf(fits)(Object.values(value));
const placed = (key: string): Shape =>
  shape(
    `a list of { ${key}, range }`,
    listOf((each) => isRecord(each) && isString(each[key]) && isRangeLike(each.range)),
  );

const STRING = shape('a string', isString);
const STRINGS = shape('a list of strings', listOf(isString));

const isReferenceLike = (value: unknown): boolean =>
  isRecord(value) && ('range' in value || ('name' in value && !('fullRange' in value)));
/** A gap in the list, or a reference without a list around it, is a mistake of the parser and not its own data. */
const ENTRIES = shape(
  'a list of references',
  (value) => isReferenceLike(value) || listOf((each) => (each ?? null) === null || isReferenceLike(each))(value),
);

const DEFINITION_SHAPES: Readonly<Record<string, Shape | undefined>> = {
  displayName: STRING,
  configFile: STRING,
  fileNames: STRINGS,
  exactKinds: STRINGS,
  transparent: STRINGS,
  keywords: STRINGS,
  warningCodes: STRINGS,
  libraries: shape(
    'a list of absolute paths',
    (value) => Array.isArray(value) && value.every((each) => typeof each === 'string' && isAbsolute(each)),
  ),
  wordPattern: shape('a regular expression', (value) => value instanceof RegExp),
  tagKinds: shape('an object of strings', recordOf(isString)),
  format: shape('a function', isFunction),
  requests: shape('an object of functions', recordOf(isFunction)),
  capabilities: shape('an object or a function', (value) => isRecord(value) || isFunction(value)),
};

const RESULT_SHAPES = {
  references: placed('name'),
  imports: placed('path'),
  namespace: STRINGS,
  incomplete: shape('true or false', (value) => typeof value === 'boolean' || typeof value === 'number'),
  documentation: STRING,
  visibleIn: shape('{ start, end }', isRangeLike),
  membersOf: ENTRIES,
  within: ENTRIES,
};

/** Returns the value at a key of a parser's result or of a declaration, or undefined if that is the parser's own data. */
export type ResultFilter = (key: keyof typeof RESULT_SHAPES, value: unknown) => unknown;

/** Returns the value at a key of a definition, or undefined if there is none or it is the definition's own data. */
export function valueInDefinition(definition: object, key: string): unknown {
  const value: unknown = Reflect.get(definition, key) ?? undefined;
  const wanted = DEFINITION_SHAPES[key];
  if (value === undefined || !wanted || wanted.fits(value)) return value;
  warn(`language.${key} must be ${wanted.description}, and is ignored`);
  return undefined;
}

/**
 * The filter warns once for each key. With `exactKinds` it passes the keys that are as old as that one, because a rename
 * would be incomplete if wrong references were ignored.
 */
export function createResultFilter(isExact: boolean): ResultFilter {
  const ignored = new Set<string>();
  return (key, value) => {
    const { fits, description } = RESULT_SHAPES[key];
    if (value === undefined || value === null || (isExact && RESULT_SHAPES[key] !== ENTRIES) || fits(value))
      return value;
    if (!ignored.has(key)) warn(`'${key}' in the parser's result must be ${description}, and is ignored`);
    ignored.add(key);
    return undefined;
  };
}

export function warn(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}
