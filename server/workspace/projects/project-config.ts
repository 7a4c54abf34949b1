import { readdirSync } from 'node:fs';
import { isAbsolute, join, posix, resolve } from 'node:path';
import * as v from 'valibot';
import { attempt, type ModelErrorCode } from '../../../shared/errors.js';
import { JSON_OBJECT } from '../../io/schema.js';
import { orUndefined } from '../files/failures.js';
import { configNameOf, type LanguageFiles } from '../files/file-names.js';
import { MAX_FOLDER_DEPTH } from '../files/limits.js';
import { childPath, foldersUpFrom, realPath } from '../files/paths.js';
import { readText } from '../files/read-file.js';
import { statIfPresent } from '../files/stamp.js';
import { GIT_NAME } from '../ignore/repository.js';
import { ConfigFile } from './config-file.js';
import { normalizePattern } from './exclude-patterns.js';
import { DEFAULT_OPTIONS, optionSchemas, type ProjectOptions, readOptions } from './options.js';

export interface ProjectConfig {
  /** These are relative to the project, in the file's order, with `/`. The project's own folder is the empty string. */
  readonly sourceRoots: readonly string[];
  /** Whether the file sets `sourceRoots`, which makes imports strict. */
  readonly hasSourceRoots: boolean;
  /** These patterns have the syntax of `.gitignore`. */
  readonly exclude: readonly string[];
  /** These are absolute paths, in the file's order. */
  readonly requires: readonly string[];
  /** These are absolute paths, in the file's order. */
  readonly libraries: readonly string[];
  readonly options: Partial<ProjectOptions>;
}

export const DEFAULT_CONFIG: ProjectConfig = {
  sourceRoots: [''],
  hasSourceRoots: false,
  exclude: [],
  requires: [],
  libraries: [],
  options: {},
};

const STRINGS = v.array(v.string('a list of strings'), 'a list of strings');

/** The schema of a configuration file. `optionSchemas` checks the contents of `options`. */
export const CONFIG_SCHEMA = v.strictObject({
  $schema: v.optional(v.unknown()),
  sourceRoots: v.optional(STRINGS, ['.']),
  exclude: v.optional(STRINGS, []),
  requires: v.optional(STRINGS, []),
  options: v.nullish(JSON_OBJECT, {}),
});

/** A language that can have imports takes one more key. */
const WITH_LIBRARIES = v.strictObject({ ...CONFIG_SCHEMA.entries, libraries: v.optional(STRINGS, []) });

/** Reads a project's configuration file, if any. The first mistake throws a `ModelError` that names file and key. */
export function readProjectConfig(
  language: LanguageFiles,
  folder: string,
): { config: ProjectConfig; file?: ConfigFile } {
  const path = childPath(folder, configNameOf(language));
  if (!statIfPresent(path)) return { config: DEFAULT_CONFIG };
  const file = new ConfigFile(path, readText(path).text);
  const { sourceRoots, exclude, requires, libraries = [], options } = checkSchema(language, file);
  const config = {
    sourceRoots: sourceRootsIn(file, sourceRoots, folder),
    hasSourceRoots: 'sourceRoots' in file.json,
    exclude: exclude.map(normalizePattern),
    requires: requiresIn(file, requires, folder),
    libraries: libraries.map((spelling) => resolve(folder, spelling.replaceAll('\\', '/'))),
    options: readOptions(optionSchemas(language), options, 'options.', (reason, key) => {
      const at = ['options', key];
      throw Object.hasOwn(DEFAULT_OPTIONS, key) ? file.mistakeInValue(at, reason) : file.mistakeInKey(at, reason);
    }),
  };
  return { config, file };
}

/** Whether a file with our configuration's name seems to be another tool's: it is no object, or has only other keys. */
export function isUnrelatedConfig(path: string): boolean {
  const json = attempt(() => new ConfigFile(path, readText(path).text).json);
  const keys = Object.keys(json ?? {}).filter((key) => key !== '$schema');
  return !json || (keys.length > 0 && !keys.some((key) => Object.hasOwn(CONFIG_SCHEMA.entries, key)));
}

/** The nearest folder, from this real path upwards, that has a configuration file or a `.git`. */
export function findProjectFolder(language: LanguageFiles, folder: string): string | undefined {
  return foldersUpFrom(folder).find((each) =>
    [configNameOf(language), GIT_NAME].some((marker) => statIfPresent(childPath(each, marker))),
  );
}

/** Returns the `ignoredWarnings` of the nearest configuration file. They apply even to files that it excludes. */
export function inheritedOptions(language: LanguageFiles, folder: string): Partial<ProjectOptions> {
  const project = findProjectFolder(language, folder);
  if (project === undefined) return {};
  const ignoredWarnings = attempt(() => readProjectConfig(language, project))?.config.options.ignoredWarnings;
  return ignoredWarnings ? { ignoredWarnings } : {};
}

function checkSchema(
  language: LanguageFiles,
  file: ConfigFile,
): v.InferOutput<typeof CONFIG_SCHEMA> & { libraries?: string[] } {
  const schema = language.libraries ? WITH_LIBRARIES : CONFIG_SCHEMA;
  const result = v.safeParse(schema, file.json, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], type, message }] = result.issues;
  const at = path.map(({ key }) => key as string | number);
  const key = String(at[0]);
  const keys = Object.keys(schema.entries).filter((each) => each !== '$schema');
  if (type === 'strict_object') throw file.mistakeInKey(at, `"${key}" is not a key; there are ${keys.join(', ')}`);
  throw file.mistakeInValue(at, `"${key}" must be ${message}`);
}

function sourceRootsIn(file: ConfigFile, paths: readonly string[], folder: string): string[] {
  if (paths.length === 0) throw file.mistakeInValue(['sourceRoots'], '"sourceRoots" must name at least one folder');
  const roots: string[] = [];
  for (const [index, spelling] of paths.entries()) {
    const mistake = (what: string, code: ModelErrorCode = 'INVALID_PATH'): Error =>
      file.mistakeInValue(['sourceRoots', index], `"sourceRoots" has ${what}`, code);
    const normalized = posix.normalize(`${spelling.replaceAll('\\', '/') || '.'}/`).replace(/^\.\//, '');
    if (isAbsolute(normalized) || normalized.startsWith('../'))
      throw mistake(`'${spelling}', which is not a relative path inside the project`);
    const names = normalized.split('/').slice(0, -1);
    if (names.length > MAX_FOLDER_DEPTH) throw mistake(`a folder deeper than the limit of ${MAX_FOLDER_DEPTH}`);
    const root = names.reduce((parent, name) => `${parent}${nameOnDisk(join(folder, parent), name)}/`, '');
    const overlap = paths[roots.findIndex((other) => root.startsWith(other) || other.startsWith(root))];
    if (overlap !== undefined) throw mistake(`'${overlap}' and '${spelling}', which overlap`, 'NAME_COLLISION');
    roots.push(root);
  }
  return roots.map((root) => root.slice(0, -1));
}

/** Returns a name as its folder lists it, which can differ only on a disk that ignores letter case. */
function nameOnDisk(folder: string, name: string): string {
  const lower = name.toLowerCase();
  const spellings = new Set([lower, name.toUpperCase()]);
  if (spellings.size === 1 || ![...spellings].every((each) => statIfPresent(join(folder, each)))) return name;
  const names = orUndefined(() => readdirSync(folder)) ?? [];
  return names.includes(name) ? name : (names.find((each) => each.toLowerCase() === lower) ?? name);
}

function requiresIn(file: ConfigFile, paths: readonly string[], folder: string): string[] {
  return paths.map((spelling, index) => {
    const mistake = (what: string): Error =>
      file.mistakeInValue(['requires', index], `"requires" has '${spelling}', which is ${what}`, 'INVALID_PATH');
    if (isAbsolute(spelling)) throw mistake('not a relative path');
    const path = resolve(folder, spelling.replaceAll('\\', '/'));
    if (realPath(path) === folder) throw mistake('the project itself');
    return path;
  });
}
