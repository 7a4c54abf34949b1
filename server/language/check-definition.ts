import * as v from 'valibot';
import { ModelError } from '../../shared/errors.js';
import { stepsTo } from '../../shared/time-slices.js';
import { listed } from '../../shared/wording.js';
import { describeIssue, JSON_OBJECT, list, STRING } from '../io/schema.js';
import type { AnyDefinition, Language } from './definition.js';
import { guardCapabilities, guardFormat, guardRequests } from './guards.js';
import { createResultFilter, valueInDefinition, warn } from './own-keys.js';
import { reportsReferences, runParser } from './run-parser.js';
import { SYMBOL_KINDS } from './symbol-kinds.js';

const text = (pattern: RegExp, expected: string): v.GenericSchema<string> =>
  v.pipe(v.string(expected), v.regex(pattern, expected));

const FILE_NAME = text(/^(?!\.\.?$)[^/\\*?{}\0]+$/, 'the name of a file, without a folder');
const METHOD = text(/^(?!initialize$|shutdown$)/, 'a method other than initialize and shutdown');

const DEFINITION = v.object(
  {
    id: text(/^[\p{L}\p{N}][\p{L}\p{N}_+-]*$/u, 'a word that can name a file, such as proto'),
    version: text(/./, 'a string, such as 1.0.0'),
    extensions: v.array(text(/^\.[^\s/\\*{},]+$/, 'an extension with its dot, such as .proto'), 'a list of extensions'),
    fileNames: v.nullish(list(FILE_NAME)),
    configFile: v.nullish(FILE_NAME),
    wordPattern: v.nullish(v.instance(RegExp, 'a regular expression')),
    kinds: v.pipe(
      JSON_OBJECT,
      // The library's `record` passes over the key `constructor`, which is a likely kind.
      v.transform((kinds) => new Map(Object.entries(kinds))),
      v.map(
        text(/^[^:\p{Cc}]+$/u, 'a kind without a colon in it'),
        v.picklist(SYMBOL_KINDS, `the name of a SymbolKind (${SYMBOL_KINDS.join(', ')})`),
      ),
      v.minSize(1, 'an object with at least one kind'),
    ),
    parse: v.function('a function'),
    displayName: v.nullish(STRING),
    tagKinds: v.nullish(v.record(STRING, text(/^[^\s:]+$/, 'a letter or a word'), 'an object')),
    exactKinds: v.nullish(list(STRING)),
    transparent: v.nullish(list(STRING)),
    keywords: v.nullish(list(STRING)),
    libraries: v.nullish(list(STRING)),
    warningCodes: v.nullish(list(STRING)),
    format: v.nullish(v.function('a function')),
    requests: v.nullish(v.record(METHOD, v.function('a function'), 'an object')),
    capabilities: v.nullish(v.union([JSON_OBJECT, v.function()], 'an object')),
  },
  'an object',
);

/** Throws `INVALID_CONFIGURATION` with the first thing that is wrong with a definition. An unknown key gets a warning. */
export function checkDefinition(given: AnyDefinition): Language {
  const definition = withKnownKeys(given);
  const { issues } = v.safeParse(DEFINITION, definition, { abortEarly: true });
  if (issues) throw new ModelError('INVALID_CONFIGURATION', describeIssue(issues[0], 'language', { showsValue: true }));
  if (definition.extensions.length === 0 && !definition.fileNames?.length)
    throw new ModelError(
      'INVALID_CONFIGURATION',
      'language.extensions must be a list of at least one extension, unless there are fileNames',
    );
  for (const key of ['exactKinds', 'transparent'] as const) {
    const unknown = definition[key]?.find((kind) => !Object.hasOwn(definition.kinds, kind));
    if (unknown !== undefined)
      throw new ModelError('INVALID_CONFIGURATION', `language.${key} has '${unknown}', which is not among the kinds`);
  }
  const parser = { ...definition, filter: createResultFilter(definition.exactKinds !== undefined) };
  let reports: boolean | undefined;
  return {
    ...(definition as unknown as Language),
    displayName: definition.displayName ?? definition.id,
    extensions: definition.extensions.map((extension) => extension.toLowerCase()),
    libraries: definition.libraries ?? [],
    parseInSteps: (text, file, previous) => stepsTo(runParser(parser, text, file, previous)),
    reportsReferences: () => (reports ??= reportsReferences(parser)),
    format: guardFormat(definition),
    requests: guardRequests(definition),
    capabilities: guardCapabilities(definition),
  };
}

/** Copies the keys that the server reads. The methods still get the given object as their `this`. */
function withKnownKeys(given: AnyDefinition): AnyDefinition {
  if (!v.is(v.object({}), given)) return given;
  const known = Object.keys(DEFINITION.entries);
  for (const key of Object.keys(given).filter((each) => !known.includes(each)))
    warn(`language.${key} is not a key, and is ignored; there are ${listed(known, 'and')}`);
  const entryFor = (key: string): [string, unknown] => {
    const value = valueInDefinition(given, key);
    const call = (...args: unknown[]): unknown =>
      Reflect.apply(Reflect.get(given, key) as CallableFunction, given, args);
    return [key, typeof value === 'function' ? call : value];
  };
  return Object.fromEntries(known.filter((key) => key in given).map(entryFor)) as unknown as AnyDefinition;
}
