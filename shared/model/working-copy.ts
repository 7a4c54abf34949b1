import { type DeltaEvent, DeltaFlag } from '../delta/delta.js';
import { DeltaBuilder } from '../delta/delta-builder.js';
import { diffBodies } from '../delta/differ.js';
import { asError, attempt } from '../errors.js';
import type { Notifier } from '../notifier.js';
import type { TextBuffer } from '../text/buffer.js';
import type { Snapshot } from '../text/snapshot.js';
import { Job } from '../time-slices.js';
import type { FileBody } from './file-body.js';
import type { SourceFile } from './source-file.js';

/** These options are used only by the call that creates the working copy. Later calls ignore them. */
export interface WorkingCopyOptions<Body extends FileBody = FileBody> {
  /** The default is the file's shared buffer. The working copy retains it until the last release. */
  readonly buffer?: TextBuffer;
  /** Runs first. If it throws, there is no working copy. */
  readonly onInit?: () => void;
  /** Runs after each build, the first too, and on a forced reconcile. */
  readonly onReconcile?: (body: Body) => void;
  /** Runs last, also when the working copy could not be made. */
  readonly onDispose?: () => void;
  /** @internal The copy starts with this body, and parses its buffer at the first reconcile. */
  readonly firstBody?: FileBody;
}

/** The state of a file whose body follows a buffer. Callers reach it through `SourceFile`. */
export class WorkingCopy {
  #users = 1;
  #next: { snapshot: Snapshot; body: Job<FileBody> } | undefined;

  private constructor(
    readonly file: SourceFile,
    readonly buffer: TextBuffer,
    public body: FileBody,
    private readonly options: WorkingCopyOptions,
  ) {}

  static create(file: SourceFile, options: WorkingCopyOptions): void {
    const copy = WorkingCopy.#withFirstBody(file, options);
    const replaced = copy.#bodyReplaced();
    file.close();
    file.model.$store.workingCopies.set(file.key, copy);
    try {
      copy.#announce('added');
      if (replaced) copy.#reportChangesSince(replaced);
      copy.#runHooks();
    } catch (error) {
      copy.release();
      throw error;
    }
  }

  /** Builds the body before the copy is registered, so that no caller can see a partly initialized copy. */
  static #withFirstBody(file: SourceFile, options: WorkingCopyOptions): WorkingCopy {
    let buffer: TextBuffer | undefined;
    try {
      buffer = options.buffer?.retain() ?? file.openBuffer();
      options.onInit?.();
      return new WorkingCopy(file, buffer, options.firstBody ?? file.$bodyFor(buffer.snapshot), options);
    } catch (error) {
      buffer?.release();
      options.onDispose?.();
      throw error;
    }
  }

  get needsReconciling(): boolean {
    return this.body.snapshot !== this.buffer.snapshot;
  }

  /** Returns the job that builds a body for the buffer's current text. `reconcile` finishes it and stores the body. */
  nextBody(): Job<FileBody> {
    const { snapshot } = this.buffer;
    if (!this.needsReconciling) return new Job({ value: this.body });
    if (this.#next?.snapshot !== snapshot) {
      this.#next = { snapshot, body: new Job(this.file.$build(snapshot, this.body)) };
    }
    return this.#next.body;
  }

  reconcile(force: boolean): void {
    if (this.needsReconciling) {
      const before = this.body;
      const next = this.nextBody();
      this.#next = undefined;
      this.body = next.finishNow();
      this.#reportChangesSince(before);
    } else if (!force) {
      return;
    }
    this.#guarded(() => this.#runHooks());
  }

  acquire(): void {
    this.#users++;
  }

  release(): boolean {
    if (--this.#users > 0) return false;
    this.discard();
    this.#announce('removed');
    return true;
  }

  /** Ends the working copy whatever its reference count is, and sends no delta. */
  discard(): void {
    this.file.model.$store.workingCopies.delete(this.file.key);
    this.buffer.release();
    this.#guarded(() => this.options.onDispose?.());
  }

  /** Sends a hook's error to `onError`, so that it does not fail an unrelated caller such as a search. */
  #guarded(hook: () => void): void {
    try {
      hook();
    } catch (error) {
      this.file.model.$onError(asError(error));
    }
  }

  get #hidesStoredFile(): boolean {
    return !this.file.owner && this.file.isStored();
  }

  /** Returns the stored file's body as the base for a delta, if its text differs from the buffer's. */
  #bodyReplaced(): FileBody | undefined {
    if (!this.#hidesStoredFile || !this.#notifier.hasListener('reconcile')) return undefined;
    const cached = this.file.$peekBody();
    const snapshot = cached?.snapshot ?? attempt(() => this.file.$readStored());
    if (!snapshot || snapshot.text === this.buffer.text) return undefined;
    return cached ?? this.file.$bodyFor(snapshot);
  }

  #announce(kindIfUnstored: 'added' | 'removed'): void {
    const kind = this.#hidesStoredFile ? 'changed' : kindIfUnstored;
    const delta = new DeltaBuilder(this.file.model)[kind](this.file, DeltaFlag.WORKING_COPY).build();
    this.#notifier.notify({ type: 'change', delta });
  }

  /** This runs at every reconcile, so it compares the bodies only if a 'reconcile' listener is registered. */
  #reportChangesSince(before: FileBody): void {
    if (this.#notifier.hasListener('reconcile'))
      this.#notifier.notify({ type: 'reconcile', delta: diffBodies(before, this.body) });
  }

  get #notifier(): Notifier<DeltaEvent> {
    return (this.file.owner ?? this.file.model).$notifier;
  }

  #runHooks(): void {
    this.options.onReconcile?.(this.body);
    this.file.owner?.reportProblems(this.file, this.body.problems);
  }
}
