import { basename } from 'node:path';
import type { Language } from '../../language/definition.js';

/** Takes a file's name or its path. */
export function isSourceName({ extensions, fileNames }: Language, name: string): boolean {
  if (extensions.some((extension) => name.slice(-extension.length).toLowerCase() === extension)) return true;
  return fileNames?.includes(basename(name)) ?? false;
}

/** The name of a project's configuration file. */
export function configNameOf({ id, configFile }: Language): string {
  return configFile ?? `${id}.json`;
}

export function programNameOf({ id }: Language): string {
  return `${id}-language-server`;
}
