import type { Language } from './language.js';

/** Settings, which come from the editor or a program, and which a project's configuration file may override. */
export interface ProjectOptions {
  /** How many symbols the server gives an editor for a search. 0 means all. A model's `search` has its own `limit`. */
  readonly symbolLimit: number;
  /** Whether `.gitignore` files and `.git/info/exclude` hide source files. */
  readonly useGitignore: boolean;
  /** The codes of warnings that the server and `check` do not show. A body's `problems` hold them all the same. */
  readonly ignoredWarnings: readonly string[];
}

export const DEFAULT_OPTIONS: ProjectOptions = { symbolLimit: 100, useGitignore: true, ignoredWarnings: [] };

interface Rule {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

/** What each key of a table of settings may hold. */
export type Rules<Table> = Record<keyof Table, Rule>;

export const BOOLEAN: Rule = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };

export function optionRules({ warningCodes }: Language): Rules<ProjectOptions> {
  const isCode = (code: unknown): boolean => typeof code === 'string' && (warningCodes?.includes(code) ?? true);
  return {
    symbolLimit: {
      expected: 'a whole number from 0',
      accepts: (value) => Number.isInteger(value) && Number(value) >= 0,
    },
    useGitignore: BOOLEAN,
    ignoredWarnings: {
      expected: `a list of warning codes${warningCodes ? ` (${warningCodes.join(', ')})` : ''}`,
      accepts: (value) => Array.isArray(value) && value.every(isCode),
    },
  };
}

/** The valid options in `table`. A null value sets nothing. Mistakes name their key, after `prefix`. */
export function readOptions<Table>(
  rules: Rules<Table>,
  table: Record<string, unknown>,
  prefix: string,
  onMistake: (message: string, key: string) => void,
): Partial<Table> {
  const valid = Object.entries(table).filter(([key, value]) => {
    const rule = Object.hasOwn(rules, key) ? rules[key as keyof Table] : undefined;
    if (!rule) onMistake(`"${prefix}${key}" is not an option; there are ${Object.keys(rules).join(', ')}`, key);
    else if (rule.accepts(value)) return true;
    else if (value !== null && value !== undefined) onMistake(`"${prefix}${key}" must be ${rule.expected}`, key);
    return false;
  });
  return Object.fromEntries(valid) as Partial<Table>;
}
