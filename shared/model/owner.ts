import type { DeltaEvent, DeltaListener, DeltaType } from '../delta/delta.js';
import { ModelError } from '../errors.js';
import { Notifier } from '../notifier.js';
import type { Problem } from '../outline/outline.js';
import { Element, unexpectedArgument } from './element.js';
import type { Model } from './model.js';
import type { SourceFile } from './source-file.js';

/** These are the options of `Model.createOwner`. */
export interface OwnerOptions<File extends SourceFile = SourceFile> {
  /** Receives the problems of a private copy whenever it is built. */
  onProblems?(file: File, problems: readonly Problem[]): void;
  /**
   * Supplies the text of a file that does not exist, when the owner looks it up. That copy lasts until `dispose`.
   * It must be synchronous. When an import finds nothing, the `searchEngine` asks for each path in the projects that
   * the import could mean. Before it searches for uses or subtypes, it does so for all imports.
   */
  findSource?(file: File): string | undefined;
}

/** Holds private working copies. This owner sees them in place of the shared files, and nobody else sees them. */
export class WorkingCopyOwner<File extends SourceFile = SourceFile> {
  /** @internal */
  readonly $notifier: Notifier<DeltaEvent>;
  readonly #options: OwnerOptions<File>;

  /** @internal */
  constructor(
    readonly model: Model,
    /** @internal */
    readonly id: number,
    options: OwnerOptions<File>,
  ) {
    this.$notifier = new Notifier(model.$onError);
    this.#options = options;
  }

  get workingCopies(): File[] {
    return this.model.$workingCopiesOf(this) as File[];
  }

  /** Returns this owner's copy of `file`, with `text` or else the shared text. End it with `releaseWorkingCopy`. */
  acquire(file: File, text?: string): File {
    const copy = this.#copyOf(file);
    if (text === undefined) {
      copy.becomeWorkingCopy();
    } else if (copy.acquireExistingWorkingCopy()) {
      copy.buffer?.setText(text);
      copy.reconcile();
    } else {
      const buffer = copy.$createPrivateBuffer(text);
      copy.becomeWorkingCopy({ buffer });
      buffer.release();
    }
    return copy;
  }

  /**
   * Writes this owner's copy of `file` to the file. This is the only way to save a private copy. Unless forced, it fails
   * with `OUT_OF_SYNC` if the file has changed since the copy was made or last committed.
   */
  commit(file: File, { force = false }: { force?: boolean } = {}): void {
    const { buffer } = this.#copyOf(file);
    if (!buffer) throw new ModelError('NOT_A_WORKING_COPY', `This owner has no copy of ${file.toString()}`);
    buffer.$commit(force);
  }

  /** Returns this owner's copy, or else the shared file. If that is missing, it makes a copy from `findSource`. */
  resolve(file: File): File {
    const copy = this.#copyOf(file);
    if (copy.isWorkingCopy) return copy;
    const shared = file.ownedBy(undefined) as File;
    const source: unknown = shared.exists() ? undefined : this.#options.findSource?.(shared);
    if (source === undefined || source === null) return shared;
    if (typeof source === 'string') return this.acquire(shared, source);
    throw new ModelError(
      'INVALID_CONTENTS',
      `findSource must return a string or undefined for ${shared.name}, and must not be async`,
    );
  }

  /** @internal */
  get $suppliesFiles(): boolean {
    return this.#options.findSource !== undefined;
  }

  /** Works like `Model.listen`, for the deltas of this owner's copies. */
  listen(listener: DeltaListener, types?: readonly DeltaType[]): () => void {
    return this.$notifier.listen(listener, types);
  }

  /** Ends all of this owner's working copies. */
  dispose(): void {
    for (const copy of this.workingCopies) while (copy.isWorkingCopy) copy.releaseWorkingCopy();
    this.$notifier.clear();
  }

  /** @internal */
  reportProblems(file: File, problems: readonly Problem[]): void {
    this.#options.onProblems?.(file, problems);
  }

  #copyOf(file: File): File {
    if (!(file instanceof Element && 'ownedBy' in file))
      throw unexpectedArgument("An owner's argument", 'a file', file);
    return file.ownedBy(this) as File;
  }
}
