import { basename, isAbsolute } from 'node:path';
import { Emitter } from 'vscode-languageserver';
import { getOrCreate } from '../../../shared/collections.js';
import { DeltaFlag, type ElementDelta } from '../../../shared/delta/delta.js';
import type { Sources } from '../../../shared/references/sources.js';
import { WorkspaceFile } from '../../workspace/file.js';
import { isUntouched, type Stamp, takeStamp } from '../../workspace/files/stamp.js';
import type { WorkspaceModel } from '../../workspace/model.js';
import type { Documents } from '../documents.js';

const ANY_FILE = '/';

/**
 * Tracks which files need new diagnostics when another file changes. Dependencies are keyed by base name, so a new
 * file also counts as a change if it satisfies an unresolved import or shadows another file.
 */
export class Dependencies {
  /** For each file name, this holds the files whose diagnostics depend on it, by their locations. */
  readonly #dependents = new Map<string, Map<string, WorkspaceFile>>();
  /** By location, this holds the open documents that import unwatched files, such as those of a library. */
  readonly #polled = new Map<string, { file: WorkspaceFile; stamps: Map<string, Stamp | undefined> }>();
  readonly #outdated = new Emitter<WorkspaceFile[]>();
  readonly onOutdated = this.#outdated.event;

  constructor(model: WorkspaceModel, documents: Documents) {
    model.listen(({ delta }) => this.#follow(delta), ['change']);
    documents.onValidated(({ file }) => this.#outdate(namesOf(file), file.location));
    model.$disk.pollListeners.push(() => this.#poll());
  }

  record(file: WorkspaceFile, sources: Sources): void {
    const names = sources.hasUsedIndex ? [ANY_FILE] : [...sources.consulted].flatMap(namesIn);
    const shared = file.ownedBy(undefined);
    for (const name of names) getOrCreate(this.#dependents, name, () => new Map()).set(file.location, shared);
    if (!file.isWorkingCopy) return;
    const stamps = new Map(Array.from(sources.layout.unwatchedPaths, (path) => [path, takeStamp(path)]));
    this.#polled.set(file.location, { file: shared, stamps });
  }

  #poll(): void {
    for (const [location, { file, stamps }] of [...this.#polled]) {
      const isOutdated = [...stamps].some(([path, stamp]) => (stamp ? !isUntouched(path, stamp) : takeStamp(path)));
      if (isOutdated || !file.isWorkingCopy) this.#polled.delete(location);
      if (isOutdated) this.#outdated.fire([file]);
    }
  }

  #follow(delta: ElementDelta): void {
    if (this.#dependents.size === 0) return;
    const names: string[] = [];
    for (const each of delta.walk()) {
      // An import may lead through a link that is no element, because the scan lists its target under another path.
      for (const { kind, name } of each.resourceChanges) if (kind !== 'changed') names.push(nameIn(name));
      if (each.element instanceof WorkspaceFile) names.push(...namesOf(each.element as WorkspaceFile));
      else if (each.replacesElement || each.has(DeltaFlag.DESCRIPTION))
        return this.#outdate([...this.#dependents.keys()]);
    }
    this.#outdate(names);
  }

  /** Removes the dependents of `names` and fires `onOutdated`. It skips the edited file, which is diagnosed anyway. */
  #outdate(names: readonly string[], editedLocation?: string): void {
    const outdated = new Map<string, WorkspaceFile>();
    for (const name of names) {
      const files = this.#dependents.get(name);
      for (const [location, file] of files ?? []) {
        if (location === editedLocation) continue;
        files?.delete(location);
        outdated.set(location, file);
      }
      if (files?.size === 0) this.#dependents.delete(name);
    }
    if (outdated.size > 0) this.#outdated.fire([...outdated.values()]);
  }
}

/** A link and the file that it leads to may have different names. */
function namesOf({ name, location }: WorkspaceFile): string[] {
  return [nameIn(name), nameIn(location), ANY_FILE];
}

/** Returns the base name in lower case, because some file systems are case-insensitive. */
function nameIn(path: string): string {
  return basename(path).toLowerCase();
}

/** Any part of an import's path may be a link. Of a location, only the file's own name counts. */
function namesIn(path: string): string[] {
  return (isAbsolute(path) ? [path] : path.split('/')).map(nameIn);
}
