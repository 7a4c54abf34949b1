import * as v from 'valibot';

// Each schema's message says what it expects, and so completes "… must be".
const WHOLE_NUMBER = 'a whole number from 0';

export const STRING = v.string('a string');
export const NUMBER = v.number('a number');
export const BOOLEAN = v.boolean('true or false');
export const COUNT = v.pipe(v.number(WHOLE_NUMBER), v.integer(WHOLE_NUMBER), v.minValue(0, WHOLE_NUMBER));

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Accepts an object with any keys, but no array. Valibot's own object schemas accept arrays too. */
export const JSON_OBJECT = v.custom<Record<string, unknown>>(isRecord, 'an object');

export function object<const Fields extends v.ObjectEntries>(fields: Fields): v.ObjectSchema<Fields, string> {
  return v.object(fields, 'an object');
}

export function list<const Item extends v.GenericSchema>(item: Item): v.ArraySchema<Item, string> {
  return v.array(item, 'a list');
}

/** Describes the first mistake in `value`, or returns undefined if it fits the schema. */
export function findMistake(schema: v.GenericSchema, value: unknown, root: string): string | undefined {
  const { issues } = v.safeParse(schema, value, { abortEarly: true });
  return issues && describeIssue(issues[0], root);
}

/** Returns a sentence like `params.range.start must be an object`. */
export function describeIssue(issue: v.BaseIssue<unknown>, root: string, { showsValue = false } = {}): string {
  const steps = issue.path?.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)) ?? [];
  const path = root + steps.join('');
  if (issue.path?.at(-1)?.origin === 'key' && issue.input === undefined) return `${path} is missing`;
  return `${path} must be ${issue.message}${showsValue && typeof issue.input === 'string' ? `, but is '${issue.input}'` : ''}`;
}
