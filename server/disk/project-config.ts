import { isAbsolute, posix, resolve } from 'node:path';
import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import { ModelError, type ModelErrorCode } from '../../shared/errors.js';
import { Snapshot } from '../../shared/text/snapshot.js';
import { type FooOptions, readOptions } from './options.js';
import { isRecord } from '../is-record.js';
import { childPath, realPath } from './paths.js';
import { readText } from './read-file.js';
import { statIfPresent } from './stamp.js';

export const CONFIG_NAME = 'foo.json';

export interface ProjectConfig {
  /** In order, relative to the project, with `/`. The project's own folder is the empty string. */
  readonly sourceRoots: readonly string[];
  /** Patterns as in a `.gitignore`. */
  readonly exclude: readonly string[];
  /** In order, and absolute. */
  readonly requires: readonly string[];
  readonly options: Partial<FooOptions>;
}

export const DEFAULT_CONFIG: ProjectConfig = { sourceRoots: [''], exclude: [], requires: [], options: {} };

const KEYS = ['$schema', ...Object.keys(DEFAULT_CONFIG)];

type Fail = (message: string, code?: ModelErrorCode) => never;

/** Reads a project's `foo.json`, if it has one. The first mistake throws a `ModelError` that names file and key. */
export function readProjectConfig(folder: string): ProjectConfig {
  const path = childPath(folder, CONFIG_NAME);
  if (!statIfPresent(path)) return DEFAULT_CONFIG;
  const fail: Fail = (message, code = 'INVALID_CONFIGURATION') => {
    throw new ModelError(code, `${path}: ${message}`);
  };
  const json = parseObject(readText(path).text, fail);
  const unknown = Object.keys(json).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) fail(`"${unknown}" is not a key; there are ${KEYS.slice(1).join(', ')}`);
  const options = json.options ?? {};
  if (!isRecord(options)) fail('"options" must be an object');
  return {
    sourceRoots: checkSourceRoots(stringsAt(json, 'sourceRoots', fail) ?? ['.'], fail),
    exclude: stringsAt(json, 'exclude', fail) ?? [],
    requires: checkRequires(stringsAt(json, 'requires', fail) ?? [], folder, fail),
    options: readOptions(options, 'options.', fail),
  };
}

function parseObject(text: string, fail: Fail): Record<string, unknown> {
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) {
    const { line, character } = new Snapshot(text).positionAt(errors[0].offset);
    const reason = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    fail(`invalid JSON at line ${line + 1}, column ${character + 1}: ${reason}`);
  }
  return isRecord(json) ? json : fail('the top level must be an object');
}

function stringsAt(json: Record<string, unknown>, key: string, fail: Fail): string[] | undefined {
  const value = json[key];
  if (value === undefined) return undefined;
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
  return fail(`"${key}" must be a list of strings`);
}

function checkSourceRoots(spelled: readonly string[], fail: Fail): string[] {
  if (spelled.length === 0) fail('"sourceRoots" must name at least one folder');
  const roots: string[] = [];
  for (const spelling of spelled) {
    const root = posix.normalize(`${spelling.replaceAll('\\', '/') || '.'}/`).replace(/^\.\//, '');
    if (isAbsolute(root) || root.startsWith('../')) {
      fail(`"sourceRoots" has '${spelling}', which is not a relative path inside the project`, 'INVALID_PATH');
    }
    const overlap = spelled[roots.findIndex((other) => root.startsWith(other) || other.startsWith(root))];
    if (overlap !== undefined)
      fail(`"sourceRoots" has '${overlap}' and '${spelling}', which overlap`, 'NAME_COLLISION');
    roots.push(root);
  }
  return roots.map((root) => root.slice(0, -1));
}

function checkRequires(spelled: readonly string[], folder: string, fail: Fail): string[] {
  return spelled.map((spelling) => {
    if (isAbsolute(spelling)) fail(`"requires" has '${spelling}', which is not a relative path`, 'INVALID_PATH');
    const path = resolve(folder, spelling.replaceAll('\\', '/'));
    if (realPath(path) === folder) fail(`"requires" has '${spelling}', which is the project itself`, 'INVALID_PATH');
    return path;
  });
}
