import { basename } from 'node:path';

/** @internal What the code for the disk knows about a language. `LanguageDefinition` describes these keys. */
export interface LanguageFiles {
  readonly id: string;
  readonly extensions: readonly string[];
  readonly fileNames?: readonly string[] | undefined;
  readonly configFile?: string | undefined;
  readonly warningCodes?: readonly string[] | undefined;
  /** If this is undefined, the language has no imports, and its configuration file has no key `libraries`. */
  readonly libraries?: readonly string[] | undefined;
}

/** Takes a file's name or its path. */
export function isSourceName({ extensions, fileNames }: LanguageFiles, name: string): boolean {
  if (extensions.some((extension) => name.slice(-extension.length).toLowerCase() === extension)) return true;
  return fileNames?.includes(basename(name)) ?? false;
}

/** The name of a project's configuration file. */
export function configNameOf({ id, configFile }: LanguageFiles): string {
  return configFile ?? `${id}.json`;
}

export function programNameOf({ id }: LanguageFiles): string {
  return `${id}-language-server`;
}
