import { basename, join, sep } from 'node:path';
import { appendAt, getOrCreate } from '../../../shared/collections.js';
import { childPath, foldersUpFrom } from '../files/paths.js';
import type { DiskFolder } from './disk-folder.js';

/** What all projects list together. It holds only until a folder is read again. */
export class Listing {
  /** These folders could not be read, or a limit has kept the scan from a part of them. */
  readonly partialFolders: string[] = [];
  readonly foldersAboveRoots: DiskFolder[] = [];
  readonly #sourcesByName = new Map<string, string[]>();
  /** Many files may share a name, so those are grouped by the endings of their paths when that name is first sought. */
  readonly #sourcesByEnding = new Map<string, Map<string, string[]>>();
  /** The links that the scan does not follow, by the real paths that they lead to. */
  readonly #skippedLinks = new Map<string, string[]>();

  constructor(topFolders: Iterable<DiskFolder>) {
    for (const top of topFolders) {
      for (let stack = [top], folder; (folder = stack.pop());) {
        for (const { name, type, target, folder: subfolder } of folder.entries.values()) {
          if (subfolder) stack.push(subfolder);
          if (type === 'source') appendAt(this.#sourcesByName, name, childPath(folder.path, name));
          if (type === 'other' && target) appendAt(this.#skippedLinks, target, childPath(folder.path, name));
        }
        if (folder.isPartial) this.partialFolders.push(folder.path);
        if (folder.isAboveRoots) this.foldersAboveRoots.push(folder);
      }
    }
  }

  get sources(): string[] {
    return [...this.#sourcesByName.values()].flat();
  }

  /** The source files whose paths end with the names of a normalized relative path. They are sorted. */
  sourcesEndingWith(ending: string): readonly string[] {
    const name = basename(ending);
    const group = (): Map<string, string[]> => groupByEnding(this.#sourcesByName.get(name) ?? []);
    return getOrCreate(this.#sourcesByEnding, name, group).get(ending) ?? [];
  }

  /** The paths at which links show a file, apart from the one under which it is listed. */
  otherPathsTo(real: string): string[] {
    if (this.#skippedLinks.size === 0) return [];
    return foldersUpFrom(real).flatMap((target) =>
      (this.#skippedLinks.get(target) ?? []).map((link) => join(link, real.slice(target.length))),
    );
  }
}

function groupByEnding(paths: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const path of paths.toSorted()) {
    for (let at = path.indexOf(sep); at >= 0; at = path.indexOf(sep, at + 1))
      appendAt(groups, path.slice(at + 1), path);
  }
  return groups;
}
