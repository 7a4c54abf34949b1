import { isAbsolute, posix, resolve } from 'node:path';
import { attempt } from '../../../shared/errors.js';
import { isRecord } from '../../is-record.js';
import { ConfigFile } from './config-file.js';
import { configNameOf, type Language } from './language.js';
import { inCaseOnDisk } from './letter-case.js';
import { DEFAULT_OPTIONS, optionRules, type ProjectOptions, readOptions } from './options.js';
import { childPath, foldersUpFrom, realPath } from './paths.js';
import { readText } from './read-file.js';
import { GIT_NAME } from './repository.js';
import { statIfPresent } from './stamp.js';

export interface ProjectConfig {
  /** In order, relative to the project, with `/`. The project's own folder is the empty string. */
  readonly sourceRoots: readonly string[];
  /** Patterns as in a `.gitignore`. */
  readonly exclude: readonly string[];
  /** In order, and absolute. */
  readonly requires: readonly string[];
  readonly options: Partial<ProjectOptions>;
}

export const DEFAULT_CONFIG: ProjectConfig = { sourceRoots: [''], exclude: [], requires: [], options: {} };

const KEYS = ['$schema', ...Object.keys(DEFAULT_CONFIG)];

/** Reads a project's configuration file, if it has one. The first mistake throws a `ModelError` that names file and key. */
export function readProjectConfig(language: Language, folder: string): { config: ProjectConfig; file?: ConfigFile } {
  const path = childPath(folder, configNameOf(language));
  if (!statIfPresent(path)) return { config: DEFAULT_CONFIG };
  const file = new ConfigFile(path, readText(path).text);
  const unknown = Object.keys(file.json).find((key) => !KEYS.includes(key));
  if (unknown !== undefined)
    throw file.mistakeInKey([unknown], `"${unknown}" is not a key; there are ${KEYS.slice(1).join(', ')}`);
  const config = {
    sourceRoots: sourceRootsIn(file, folder),
    exclude: stringsAt(file, 'exclude') ?? [],
    requires: requiresIn(file, folder),
    options: optionsIn(file, language),
  };
  return { config, file };
}

/** The nearest folder, from this real path upwards, that has a configuration file or a `.git`. */
export function findProjectFolder(language: Language, folder: string): string | undefined {
  return foldersUpFrom(folder).find((each) =>
    [configNameOf(language), GIT_NAME].some((marker) => statIfPresent(childPath(each, marker))),
  );
}

/** The warnings that the nearest configuration file hides stay hidden below it, even in files that its project does not list. */
export function inheritedOptions(language: Language, folder: string): Partial<ProjectOptions> {
  const project = findProjectFolder(language, folder);
  if (project === undefined) return {};
  const ignoredWarnings = attempt(() => readProjectConfig(language, project))?.config.options.ignoredWarnings;
  return ignoredWarnings ? { ignoredWarnings } : {};
}

function stringsAt(file: ConfigFile, key: string): string[] | undefined {
  const value = file.json[key];
  if (value === undefined) return undefined;
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
  const at = Array.isArray(value) ? [key, value.findIndex((item) => typeof item !== 'string')] : [key];
  throw file.mistakeInValue(at, `"${key}" must be a list of strings`);
}

function sourceRootsIn(file: ConfigFile, folder: string): string[] {
  const spelled = stringsAt(file, 'sourceRoots') ?? ['.'];
  if (spelled.length === 0) throw file.mistakeInValue(['sourceRoots'], '"sourceRoots" must name at least one folder');
  const roots: string[] = [];
  for (const [index, spelling] of spelled.entries()) {
    const at = ['sourceRoots', index];
    const normalized = posix.normalize(`${spelling.replaceAll('\\', '/') || '.'}/`).replace(/^\.\//, '');
    if (isAbsolute(normalized) || normalized.startsWith('../')) {
      const reason = `"sourceRoots" has '${spelling}', which is not a relative path inside the project`;
      throw file.mistakeInValue(at, reason, 'INVALID_PATH');
    }
    const root = inCaseOnDisk(folder, normalized);
    const overlap = spelled[roots.findIndex((other) => root.startsWith(other) || other.startsWith(root))];
    if (overlap !== undefined)
      throw file.mistakeInValue(
        at,
        `"sourceRoots" has '${overlap}' and '${spelling}', which overlap`,
        'NAME_COLLISION',
      );
    roots.push(root);
  }
  return roots.map((root) => root.slice(0, -1));
}

function requiresIn(file: ConfigFile, folder: string): string[] {
  return (stringsAt(file, 'requires') ?? []).map((spelling, index) => {
    const mistake = (what: string): Error =>
      file.mistakeInValue(['requires', index], `"requires" has '${spelling}', which is ${what}`, 'INVALID_PATH');
    if (isAbsolute(spelling)) throw mistake('not a relative path');
    const path = resolve(folder, spelling.replaceAll('\\', '/'));
    if (realPath(path) === folder) throw mistake('the project itself');
    return path;
  });
}

function optionsIn(file: ConfigFile, language: Language): Partial<ProjectOptions> {
  const options = file.json.options ?? {};
  if (!isRecord(options)) throw file.mistakeInValue(['options'], '"options" must be an object');
  return readOptions(optionRules(language), options, 'options.', (reason, key) => {
    const at = ['options', key];
    throw Object.hasOwn(DEFAULT_OPTIONS, key) ? file.mistakeInValue(at, reason) : file.mistakeInKey(at, reason);
  });
}
