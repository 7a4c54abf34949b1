import { getOrCreate } from '../../../shared/collections.js';
import { childPath } from '../files/paths.js';
import type { DiskFolder } from './disk-folder.js';

/** What all projects list together. It holds only until a folder is read again. */
export interface Listing {
  /** The paths of the source files, by their last names. */
  readonly sourcesByName: ReadonlyMap<string, readonly string[]>;
  /** These folders could not be read, or a limit has kept the scan from a part of them. */
  readonly partialFolders: readonly string[];
}

export function listingOf(topFolders: Iterable<DiskFolder>): Listing {
  const listing = { sourcesByName: new Map<string, string[]>(), partialFolders: [] as string[] };
  for (const top of topFolders) {
    for (let stack = [top], folder; (folder = stack.pop());) {
      for (const { name, type, folder: subfolder } of folder.entries.values()) {
        if (subfolder) stack.push(subfolder);
        if (type === 'source') getOrCreate(listing.sourcesByName, name, () => []).push(childPath(folder.path, name));
      }
      if (folder.isPartial) listing.partialFolders.push(folder.path);
    }
  }
  return listing;
}
