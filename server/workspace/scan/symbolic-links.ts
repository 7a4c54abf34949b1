import { dirname } from 'node:path';
import { foldersUpFrom, isWithin } from '../files/paths.js';
import { statIfPresent } from '../files/stamp.js';

/**
 * Decides which symbolic links the scan follows, so that no file is listed twice and no loop is entered. A link is
 * followed only if it leads out of all source roots, to a target that no earlier link has reached.
 */
export class SymbolicLinks {
  readonly #targetsByLink = new Map<string, string>();
  readonly #linksByTarget = new Map<string, string>();
  /** The last seen state of each link's target, whether or not the link is followed. */
  readonly #lastSeen = new Map<string, string>();

  track(link: string): void {
    // Keep an older state, or a change that has not been reported yet would never be detected.
    if (!this.#lastSeen.has(link)) this.#lastSeen.set(link, describeTarget(link));
  }

  /** Returns whether the link may be followed, and if so reserves its target. `sourceRoots` covers all projects. */
  claim(link: string, target: string, type: 'folder' | 'source' | 'other', sourceRoots: readonly string[]): boolean {
    const claimant = this.#linksByTarget.get(target);
    if (claimant !== undefined) return claimant === link;
    const isCovered = sourceRoots.some((root) => isWithin(target, root)) || this.unresolve(target) !== target;
    const leadsBack = [...sourceRoots, this.resolve(link)].some((path) => isWithin(path, target));
    // A target with another extension is not listed under its own name, so a link to it is never a duplicate.
    if (type === 'folder' ? isCovered || leadsBack : isCovered && type === 'source') return false;
    this.#targetsByLink.set(link, target);
    this.#linksByTarget.set(target, link);
    return true;
  }

  /** Whether a followed link leads to exactly this real path. */
  isTarget(real: string): boolean {
    return this.#linksByTarget.has(real);
  }

  /** Whether a path is or leads through a link that the scan has seen, whether or not it follows that link. */
  isAnyOn(path: string): boolean {
    return this.#lastSeen.size > 0 && foldersUpFrom(path).some((each) => this.#lastSeen.has(each));
  }

  /** Converts a path in the tree to its real path. */
  resolve(path: string): string {
    return rebase(path, this.#targetsByLink);
  }

  /** Converts a real path to the path under which the tree lists it. */
  unresolve(real: string): string {
    return rebase(real, this.#linksByTarget);
  }

  /** Returns the links whose targets have changed since the last call. The watcher gets no event for that. */
  findChanged(): string[] {
    const changed = [...this.#lastSeen].filter(([link, seen]) => seen !== describeTarget(link)).map(([link]) => link);
    for (const link of changed) this.#lastSeen.set(link, describeTarget(link));
    return changed;
  }

  clear(): void {
    this.#targetsByLink.clear();
    this.#linksByTarget.clear();
    this.#lastSeen.clear();
  }
}

function describeTarget(link: string): string {
  const stats = statIfPresent(link);
  return stats ? `${stats.ino} ${stats.isDirectory() ? stats.birthtimeMs : stats.ctimeMs}` : '';
}

/** Replaces the longest prefix of `path` that is a key of `moves`. */
function rebase(path: string, moves: ReadonlyMap<string, string>): string {
  if (moves.size === 0) return path;
  for (let base = path; base !== dirname(base); base = dirname(base)) {
    const moved = moves.get(base);
    if (moved !== undefined) return moved + path.slice(base.length);
  }
  return path;
}
