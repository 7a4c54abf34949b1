import { isAbsolute } from 'node:path';
import { getOrCreate } from '../../../shared/collections.js';
import { attempt, ModelError } from '../../../shared/errors.js';
import { checkHandles, doesNotExist, type Element } from '../../../shared/model/element.js';
import { SourceElement } from '../../../shared/model/source-element.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { foldersUpFrom, isWithin, realPath } from '../../workspace/files/paths.js';
import { destinationOf, entriesBelow, entryPath, fileId, isRecasing } from '../../workspace/write/file-identity.js';
import { FooFolder } from '../model/containers.js';
import { FooFile } from '../model/foo-file.js';
import { FileRewrite } from './file-rewrite.js';
import { type FolderStep, Plan, type PlanStep, subjectOf } from './plan.js';

/** Collects the steps of a plan. Handles for the same file count as one, whatever name, link or model they use. */
export class PlanBuilder {
  /** This is set if only an editor can apply the plan. `Plan.apply` then throws it. */
  refusal: ModelError | undefined;
  /** The keys are the owner or model of a private text (undefined for a file on disk), and then the file. */
  readonly #rewrites = new Map<object | undefined, Map<string, FileRewrite>>();
  readonly #fileSteps: PlanStep[] = [];
  readonly #folderSteps: FolderStep[] = [];
  readonly #sources = new PathSet();
  readonly #sourceFolders = new PathSet();
  readonly #targets = new PathSet();
  /** The files and folders that are at their destination already, and so get no step. */
  readonly #unmoved: string[] = [];

  constructor(
    elements: readonly Element[],
    private readonly replace: boolean,
  ) {
    checkHandles('elements', 'a folder, a file or a declaration', elements);
    if (elements.length === 0) throw new ModelError('NO_ELEMENTS_TO_PROCESS', 'There are no elements to work on');
    const other = elements.find((element) => !(element instanceof SourceElement || element instanceof FooFolder));
    if (other) throw new TypeError(`${other.toString()} is not a folder, a file or a declaration`);
  }

  rewriteOf(file: FooFile): FileRewrite {
    const isOnDisk = isAbsolute(file.path);
    const holder = file.owner ?? (isOnDisk ? undefined : file.model);
    const files = getOrCreate(this.#rewrites, holder, () => new Map<string, FileRewrite>());
    const rewrite = getOrCreate(files, isOnDisk ? fileId(file.path) : file.key, () => new FileRewrite(file));
    if (file.equals(rewrite.file)) return rewrite;
    file.reconcile();
    if (file.body.snapshot.text === rewrite.body.snapshot.text) return rewrite;
    const message = `${file.path} and ${rewrite.file.path} are one file, but are open with different texts`;
    throw new ModelError('OUT_OF_SYNC', message);
  }

  transfer<Whole extends FooFile | FooFolder>(kind: 'copy' | 'move', from: Whole, to: Whole): void {
    const { replace } = this;
    const base = from instanceof FooFile ? storedTextOf(from) : undefined;
    if (!from.exists()) throw doesNotExist(from);
    if (entryPath(to.path) === entryPath(from.path) && (kind === 'move' || replace)) {
      this.#unmoved.push(from.path);
      return;
    }
    if (!isRecasing(from.path, to.path) && isWithin(realPath(to.parent.path), realPath(from.path))) {
      throw new ModelError('INVALID_DESTINATION', `${from.toString()} cannot go into itself`);
    }
    // Even with `replace`, one file of an operation must not overwrite another, which would be lost.
    const [sources, targets] = [this.#sources, this.#targets];
    const isTargetTaken = targets.overlapsOrAliases(to.path) || sources.overlapsOrAliases(to.path);
    if (isTargetTaken || targets.overlapsOrAliases(from.path)) throw overwritesOwnFile(from);
    if (kind === 'move' && sources.overlaps(from.path)) {
      throw new ModelError('NAME_COLLISION', `The operation would move ${from.name} twice, or away from a link to it`);
    }
    sources.add(from.path);
    targets.add(to.path);
    if (from instanceof FooFile) {
      this.#fileSteps.push({ kind, file: from, base, to: to as FooFile, replace });
    } else {
      this.#sourceFolders.add(from.path);
      this.#folderSteps.push({ kind, folder: from, to: to as FooFolder, replace });
    }
  }

  delete(element: FooFile | FooFolder, force: boolean): void {
    if (element instanceof FooFile) {
      const base = storedTextOf(element);
      this.#fileSteps.push({ kind: 'delete', file: element, base: force ? undefined : base });
    } else {
      if (!element.exists()) throw doesNotExist(element);
      this.#folderSteps.push({ kind: 'delete', folder: element });
    }
  }

  toPlan(): Plan {
    this.#protectUnmoved();
    const rewrites = [...this.#rewrites.values()].flatMap((files) => [...files.values()]);
    for (const { file } of rewrites.filter((rewrite) => isAbsolute(rewrite.file.path))) {
      if (this.#targets.overlapsOrAliases(file.path) || this.#sourceFolders.overlaps(file.path)) {
        throw new ModelError('NAME_COLLISION', `The operation would both edit ${file.name} and replace or move it`);
      }
    }
    rewrites.sort((a, b) => a.writeOrder - b.writeOrder);
    const edits = rewrites.flatMap((rewrite) => rewrite.toStep(this.replace) ?? []);
    return new Plan([...edits, ...this.#fileSteps], this.#folderSteps, this.refusal);
  }

  /** A step may add files to an unmoved folder, but must not overwrite an unmoved file under any of its names. */
  #protectUnmoved(): void {
    const transfers = [...this.#fileSteps, ...this.#folderSteps].filter((step) => 'to' in step);
    if (!this.replace || transfers.length === 0 || this.#unmoved.length === 0) return;
    const ids = new Set(this.#unmoved.flatMap((path) => pathsBelow(path, path)).map(fileId));
    for (const step of transfers) {
      const from = subjectOf(step);
      if (pathsBelow(from.path, step.to.path).some((path) => ids.has(fileId(path)))) throw overwritesOwnFile(from);
    }
  }
}

/** The paths that `from` and its contents would have if it were at `to`. */
function pathsBelow(from: string, to: string): string[] {
  const real = realPath(from);
  return Array.from(entriesBelow(real), ([path]) => to + path.slice(real.length));
}

function overwritesOwnFile({ name }: FooFile | FooFolder): ModelError {
  return new ModelError('NAME_COLLISION', `The operation would put ${name} in the place of another of its files`);
}

/** Returns undefined for a file that cannot be read as text. Such a file can still be moved or deleted. */
function storedTextOf(file: FooFile): Snapshot | undefined {
  const { owner, $listed: listed } = file;
  if (owner || !listed) throw doesNotExist(file);
  return attempt(() => listed.$readStored());
}

/** A set of files and folders that also recognizes them through links and other spellings of their paths. */
class PathSet {
  readonly #ids = new Set<string>();
  readonly #paths = new Set<string>();
  readonly #pathsAndAncestors = new Set<string>();

  add(path: string): void {
    this.#ids.add(fileId(path));
    for (const place of [entryPath(path), destinationOf(path)]) {
      this.#paths.add(place);
      for (const folder of foldersUpFrom(place)) this.#pathsAndAncestors.add(folder);
    }
  }

  /** Whether `path` is another name for a member, such as a hard link, or `overlaps` a member. */
  overlapsOrAliases(path: string): boolean {
    return this.#ids.has(fileId(path)) || this.overlaps(path);
  }

  /** Whether `path` or its link target is a member, lies inside a member, or contains one. */
  overlaps(path: string): boolean {
    return [entryPath(path), destinationOf(path)].some(
      (place) => this.#pathsAndAncestors.has(place) || foldersUpFrom(place).some((each) => this.#paths.has(each)),
    );
  }
}
