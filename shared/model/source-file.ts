import { getOrCreate } from '../collections.js';
import type { DeprecatedSourceFile } from '../compat/members.js';
import type { Parsed } from '../compat/parsed.js';
import { attempt, ModelError } from '../errors.js';
import type { DeclarationOutline, Outline, Problem, Structure } from '../outline/outline.js';
import { OutlineTable } from '../outline/outline-table.js';
import { NO_REFERENCES, type ReferenceInfo } from '../references/reference-info.js';
import { TextBuffer } from '../text/buffer.js';
import type { Snapshot } from '../text/snapshot.js';
import { finishNow, Job, type Steps, stepsTo } from '../time-slices.js';
import { openParent } from './container.js';
import type { Declaration } from './declaration.js';
import { doesNotExist, type Element } from './element.js';
import { FileBody } from './file-body.js';
import type { Delimiter } from './memento.js';
import type { WorkingCopyOwner } from './owner.js';
import { SourceElement } from './source-element.js';
import { WorkingCopy, type WorkingCopyOptions } from './working-copy.js';

export interface SourceFile<Properties, Child> extends DeprecatedSourceFile<Properties, Child> {}

/**
 * This is the handle of a source file. Its body is built from the stored text, or from a buffer in a working copy.
 * A language implements the abstract members, which locate, read and parse the text.
 */
export abstract class SourceFile<Properties = unknown, Child extends Declaration = Declaration> extends SourceElement {
  declare readonly parent: Element;
  readonly kind = 'file';
  protected readonly delimiter: Delimiter = '{';

  constructor(
    parent: Element,
    name: string,
    /** This is the owner of the private working copy that the handle refers to. It is undefined for the shared file. */
    readonly owner?: WorkingCopyOwner,
  ) {
    super(parent, name);
    if (owner && owner.model !== parent.model) throw new TypeError(`The owner of ${name} belongs to another model`);
  }

  /** Identifies the text, for example by path. Search merges files with the same location, and sorts ties by it. */
  abstract get location(): string;

  /** The handle of the same file for another owner. */
  abstract ownedBy(owner: WorkingCopyOwner | undefined): SourceFile<Properties, Child>;

  /** Returns whether the file exists in storage, regardless of any working copy. */
  abstract isStored(): boolean;

  /** Reads the stored text, and throws a `ModelError` if it cannot be read. */
  protected abstract read(): Snapshot;

  /** @deprecated Implement only `read`. */
  protected readInSteps?(): Steps<Snapshot>;

  /** Parses any text, even with syntax errors. A reconcile passes the `previous` body for incremental parsing. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- It lets an override return either type.
  protected abstract parse<Result = Parsed<Properties>>(text: string, previous?: FileBody<Properties, Child>): Result;
  protected abstract parse(
    text: string,
    previous?: FileBody<Properties, Child>,
  ): Outline<Properties> | Steps<Structure<Properties>>;

  protected abstract createDeclaration(parent: SourceElement, outline: DeclarationOutline, occurrence: number): Child;

  /**
   * Saves a buffer. Unless forced, it must fail with `OUT_OF_SYNC` if the stored text is no longer `lastSaved`.
   * Without this member, saving throws `READ_ONLY`.
   */
  protected write?(text: string, lastSaved: string, force: boolean): void;

  /** Whether buffers on the stored text are read-only. */
  protected isWriteProtected?(): boolean;

  /** Gets the top-level declarations, and returns problems to add to the parser's. Indexing skips this. */
  protected validate?(declarations: readonly Child['body'][]): readonly Problem[];

  get file(): this {
    return this;
  }

  get body(): FileBody<Properties, Child, this> {
    const body = this.#workingCopy?.body ?? this.model.$store.files.get(this.key) ?? this.#open().finishNow();
    return body as FileBody<Properties, Child, this>;
  }

  override get children(): readonly Child[] {
    return this.body.children;
  }

  get isOpen(): boolean {
    return this.$peekBody() !== undefined;
  }

  override get debugName(): string {
    return this.isWorkingCopy ? `[Working copy] ${this.name}` : this.name;
  }

  exists(): boolean {
    return this.isOpen || (!this.owner && this.isStored());
  }

  close(): void {
    this.model.$store.closeFile(this.key);
  }

  /** Returns whether there is a text for `read` to return. Override it if files that are not listed can be read. */
  hasStoredText(): boolean {
    return this.isStored();
  }

  /** The buffer that is open on this file, if any. */
  get buffer(): TextBuffer | undefined {
    return this.#workingCopy?.buffer ?? this.$sharedBuffer;
  }

  /** Returns the file's buffer, which all callers share. Each caller must call `release` on it when done. */
  openBuffer(): TextBuffer {
    const { model, buffer: open } = this;
    model.$assertAlive();
    if (open) {
      if (!this.isWorkingCopy) this.$reloadBuffer();
      return open.retain();
    }
    if (this.owner) return this.#copyBufferOf(this.ownedBy(undefined));
    const { buffers } = model.$store;
    const buffer = new TextBuffer(this.$storedText(), {
      readOnly: this.hasStoredText() && (this.isWriteProtected?.() ?? false),
      save: (...change) => this.#save(...change),
      onClose: () => buffers.delete(this.key),
      onError: model.$onError,
    });
    buffers.set(this.key, { file: this, buffer });
    return buffer;
  }

  get isWorkingCopy(): boolean {
    return this.#workingCopy !== undefined;
  }

  /** Creates the working copy and returns true, or adds a reference. Pair each call with `releaseWorkingCopy`. */
  becomeWorkingCopy(options: WorkingCopyOptions<FileBody<Properties, Child>> = {}): boolean {
    this.model.$assertAlive();
    if (this.acquireExistingWorkingCopy()) return false;
    WorkingCopy.create(this, options as WorkingCopyOptions);
    return true;
  }

  /** Increments the reference count if the file is already a working copy, and returns whether it is one. */
  acquireExistingWorkingCopy(): boolean {
    this.#workingCopy?.acquire();
    return this.isWorkingCopy;
  }

  /** Returns true if this ended the working copy. It never saves. */
  releaseWorkingCopy(): boolean {
    const copy = this.#workingCopy;
    if (!copy) throw new ModelError('NOT_A_WORKING_COPY', `${this.toString()} is not a working copy`);
    return copy.release();
  }

  get needsReconciling(): boolean {
    return this.#workingCopy?.needsReconciling ?? false;
  }

  /** Rebuilds a working copy from its edited buffer. With `force`, an unchanged one still runs `onReconcile`. */
  reconcile({ force = false }: { force?: boolean } = {}): void {
    this.#workingCopy?.reconcile(force);
  }

  /** @internal A buffer that holds `text`, and is dirty if that is not the `stored` one. */
  $createPrivateBuffer(text: string, stored = attempt(() => this.$storedText()) ?? ''): TextBuffer {
    const buffer = new TextBuffer(stored, {
      savesOnCommitOnly: true,
      save: (...change) => this.ownedBy(undefined).#save(...change),
      onError: this.model.$onError,
    });
    if (text !== stored) buffer.setText(text);
    return buffer;
  }

  /** @internal The cached body, without making it the most recently used. */
  $peekBody(): FileBody | undefined {
    return this.#workingCopy?.body ?? this.model.$store.files.peek(this.key);
  }

  /** @internal The buffer that `openBuffer` has made, which saves to the file. A working copy may have another. */
  get $sharedBuffer(): TextBuffer | undefined {
    return this.model.$store.buffers.get(this.key)?.buffer;
  }

  /** @internal Gives the shared buffer the stored text, if there is one and the buffer has no unsaved changes. */
  $reloadBuffer(): void {
    if (this.hasStoredText()) this.$sharedBuffer?.$follow(() => this.read().text);
  }

  /** @internal Returns the job that builds the body for the current text. `body` and `reconcile` share this job. */
  $currentBody(): Job<FileBody<Properties, Child, this>> {
    const cached = this.model.$store.files.get(this.key);
    const job = this.#workingCopy?.nextBody() ?? (cached ? new Job({ value: cached }) : this.#open());
    return job as Job<FileBody<Properties, Child, this>>;
  }

  /** @internal The body that this file would have with another text. It is not cached, and nobody else sees it. */
  $bodyFor(snapshot: Snapshot, previous?: FileBody): FileBody<Properties, Child, this> {
    return finishNow(this.$build(snapshot, previous)) as FileBody<Properties, Child, this>;
  }

  /** @internal A file that is not stored counts as empty. */
  $storedText(): string {
    return this.hasStoredText() ? this.read().text : '';
  }

  /** @internal Reads the stored text again, even while a working copy hides it. */
  $readStored(): Snapshot {
    if (!this.isStored()) throw doesNotExist(this);
    return this.read();
  }

  /** @internal Parses the stored text for the index, and leaves the result in the cache if there is room. */
  *$scan(): Steps<{ snapshot: Snapshot; structure: Structure }> {
    const { snapshot, structure } = yield* this.#parseStored();
    this.model.$store.keepScanned(this.key, snapshot, structure);
    return { snapshot, structure };
  }

  /** @internal The body of the stored text, even while a working copy hides it. */
  $storedBody(): Steps<FileBody> {
    return this.isWorkingCopy ? this.$build(this.$readStored()) : this.$currentBody().steps();
  }

  /** @internal */
  *$build(snapshot: Snapshot, previous?: FileBody): Steps<FileBody> {
    return this.#createBody(snapshot, yield* this.#parse(snapshot.text, previous));
  }

  /** @internal A subclass may still have the deprecated `readInSteps`. */
  protected $readInSteps(): Steps<Snapshot> | undefined {
    return this.readInSteps?.(); // eslint-disable-line @typescript-eslint/no-deprecated
  }

  /** @internal */
  protected override $createKey(): string {
    return this.owner ? `${super.$createKey()}!owner${this.owner.id}` : super.$createKey();
  }

  get #workingCopy(): WorkingCopy | undefined {
    return this.model.$store.workingCopies.get(this.key);
  }

  *#parseStored(): Steps<{ snapshot: Snapshot; structure: Structure }> {
    if (!this.isStored()) throw doesNotExist(this);
    const { scanned } = this.model.$store;
    const kept = scanned.get(this.key);
    const restore = (snapshot: Snapshot, structure: Structure): { snapshot: Snapshot; structure: Structure } => {
      const readReferenceInfo = (): ReferenceInfo =>
        finishNow(this.#parse(snapshot.text)).readReferenceInfo?.() ?? NO_REFERENCES;
      return { snapshot, structure: kept?.lacksReferenceInfo ? { ...structure, readReferenceInfo } : structure };
    };
    if (kept?.snapshot && kept.isUntouched()) return restore(kept.snapshot, kept.structure);
    const reading = this.$readInSteps();
    const snapshot = reading ? yield* reading : this.read();
    // This check must follow the read, or the file could change between the two.
    if (kept?.isUntouched()) return restore(snapshot, kept.structure);
    scanned.delete(this.key);
    return { snapshot, structure: yield* this.#parse(snapshot.text) };
  }

  /** This is the one place where an `Outline` becomes the structure that the model stores. */
  *#parse(text: string, previous?: FileBody): Steps<Structure> {
    const parsed: Outline | Steps<Structure> = this.parse(text, previous as FileBody<Properties, Child> | undefined);
    if (!('declarations' in parsed)) return yield* parsed;
    const { declarations, properties, problems = [] } = parsed;
    return { table: new OutlineTable(declarations, this.location), properties, problems, callsValidate: true };
  }

  #createBody(snapshot: Snapshot, structure: Structure): FileBody {
    const { table, properties, problems, validate, readReferenceInfo, callsValidate } = structure;
    let others: readonly Problem[] = [];
    const createHandle = this.createDeclaration.bind(this);
    const source = {
      table,
      createHandle,
      readReferenceInfo,
      validate: callsValidate ? () => stepsTo(others) : validate,
    };
    const body = new FileBody(this, snapshot, properties, source, problems);
    if (!callsValidate) return body;
    // Reading the children also checks the subclass's handles, so a mistake in them shows at once.
    const { childBodies } = body;
    others = this.validate?.(childBodies) ?? [];
    return body;
  }

  /** Copies the shared file's text, and keeps the saved text it is based on, so that a commit can detect conflicts. */
  #copyBufferOf(shared: SourceFile): TextBuffer {
    const seen = shared.#workingCopy?.buffer;
    if (seen) return this.$createPrivateBuffer(seen.text, shared.$sharedBuffer?.$savedText);
    const stored = this.$storedText();
    return this.$createPrivateBuffer(stored, stored);
  }

  #save(text: string, lastSaved: string, force: boolean): void {
    if (!this.write)
      throw new ModelError('READ_ONLY', `${this.toString()} cannot be saved: its class has no write method`);
    this.write(text, lastSaved, force);
  }

  #open(): Job<FileBody> {
    if (this.owner) throw doesNotExist(this);
    const start = (): Job<FileBody> => new Job(this.#openStored(() => job));
    const job: Job<FileBody> = getOrCreate(this.model.$store.opening, this.key, start);
    return job;
  }

  *#openStored(job: () => Job<FileBody>): Steps<FileBody> {
    const { opening, files } = this.model.$store;
    try {
      // Removing a container closes its files only if the container is open, so it is opened before the first pause.
      if (this.isStored()) openParent(this);
      const { snapshot, structure } = yield* this.#parseStored();
      const body = this.#createBody(snapshot, structure);
      if (opening.get(this.key) === job()) files.set(this.key, body);
      return body;
    } finally {
      if (opening.get(this.key) === job()) opening.delete(this.key);
    }
  }
}
