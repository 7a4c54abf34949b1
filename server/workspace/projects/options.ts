import * as v from 'valibot';
import { BOOLEAN, COUNT } from '../../io/schema.js';
import type { LanguageFiles } from '../files/file-names.js';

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

// The package's types reach this file, and must not lead on to the schema library, which is not installed with it.

/** @internal A schema for each key of a table of settings. */
type Schemas<Table> = { readonly [Key in keyof Table]: v.GenericSchema<unknown, Table[Key]> };

/** @internal */
export function optionSchemas({ warningCodes }: LanguageFiles): Schemas<ProjectOptions> {
  const codes = `a list of warning codes${warningCodes ? ` (${warningCodes.join(', ')})` : ''}`;
  return {
    symbolLimit: COUNT,
    useGitignore: BOOLEAN,
    ignoredWarnings: v.array(warningCodes ? v.picklist(warningCodes, codes) : v.string(codes), codes),
  };
}

/** @internal The valid options in `table`. A null value sets nothing. Mistakes name their key, after `prefix`. */
export function readOptions<Table>(
  schemas: Schemas<Table>,
  table: Record<string, unknown>,
  prefix: string,
  onMistake: (message: string, key: string) => void,
): Partial<Table> {
  const valid = Object.entries(table).filter(([key, value]) => {
    if (!Object.hasOwn(schemas, key)) {
      onMistake(`"${prefix}${key}" is not an option; there are ${Object.keys(schemas).join(', ')}`, key);
      return false;
    }
    if (value === null || value === undefined) return false;
    const { issues } = v.safeParse(schemas[key as keyof Table], value, { abortEarly: true });
    if (issues) onMistake(`"${prefix}${key}" must be ${issues[0].message}`, key);
    return !issues;
  });
  return Object.fromEntries(valid) as Partial<Table>;
}
