import { getOrCreate } from '../collections.js';
import { attempt, ModelError } from '../errors.js';
import type { DeclarationTable } from '../outline/declaration-table.js';
import type { CompactOutline, DeclarationOutline, Outline, Problem } from '../outline/outline.js';
import { OutlineTable } from '../outline/outline-table.js';
import { TextBuffer } from '../text/buffer.js';
import type { Snapshot } from '../text/snapshot.js';
import { finishNow, type Steps, stepsTo, Task } from '../time-slices.js';
import { checkIdentities, FileBody } from './body.js';
import { openParent } from './container.js';
import type { Declaration } from './declaration.js';
import { doesNotExist, type Element } from './element.js';
import type { Delimiter } from './memento.js';
import type { WorkingCopyOwner } from './owner.js';
import { SourceElement } from './source-element.js';
import { WorkingCopy, type WorkingCopyOptions } from './working-copy.js';

/**
 * A file of source text. Ordinarily its body reflects the stored text; while it is a working copy, a buffer.
 * A language supplies the abstract members: where the text is, and what is in it.
 */
export abstract class SourceFile<Properties = unknown, Child extends Declaration = Declaration> extends SourceElement {
  declare readonly parent: Element;
  readonly kind = 'file';
  protected readonly delimiter: Delimiter = '{';

  constructor(
    parent: Element,
    name: string,
    /** Whose private copy this handle names. Without an owner it names the file that everybody sees. */
    readonly owner?: WorkingCopyOwner,
  ) {
    super(parent, name);
    if (owner && owner.model !== parent.model) throw new TypeError(`The owner of ${name} belongs to another model`);
  }

  /** Where the text is, such as a path. Search counts files with one location as one, and breaks ties by it. */
  abstract get location(): string;

  /** The handle of the same file for another owner. */
  abstract ownedBy(owner: WorkingCopyOwner | undefined): SourceFile<Properties, Child>;

  /** Whether the file is there apart from any working copy. */
  abstract isStored(): boolean;

  /** The stored text. A `ModelError` says that it cannot be had. */
  protected abstract read(): Snapshot;

  /** Like `read`, for a source whose large texts take long enough to get that other work should have a turn. */
  protected readInSteps?(): Steps<Snapshot>;

  /**
   * Must accept any text, however broken. A reconcile passes the `previous` body, from which a parser may borrow.
   * For large files it can be a generator, which yields wherever other work may have a turn.
   */
  protected abstract parse(
    text: string,
    previous?: FileBody<Properties, Child>,
  ): Outline<Properties> | Steps<CompactOutline<Properties>>;

  protected abstract createDeclaration(parent: SourceElement, outline: DeclarationOutline, occurrence: number): Child;

  /** Saves a buffer. Unless forced, it must fail with `OUT_OF_SYNC` if the stored text is no longer `lastSaved`. */
  protected write?(text: string, lastSaved: string, force: boolean): void;

  /** Whether buffers on the stored text are read-only. */
  protected isWriteProtected?(): boolean;

  /** Finds problems beyond those of syntax. Indexing skips this. */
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
    this.model.$store.files.delete(this.key);
    this.model.$store.opening.delete(this.key);
  }

  /**
   * The body for the text as it is now, as work that can be done a step at a time. Reading `body` or calling
   * `reconcile` finishes the same work.
   */
  currentBody(): Task<FileBody<Properties, Child, this>> {
    const cached = this.model.$store.files.get(this.key);
    const task = this.#workingCopy?.nextBody() ?? (cached ? new Task({ value: cached }) : this.#open());
    return task as Task<FileBody<Properties, Child, this>>;
  }

  /** The body that this file would have with another text. It is not cached, and nobody else sees it. */
  bodyFor(snapshot: Snapshot, previous?: FileBody<Properties, Child>): FileBody<Properties, Child, this> {
    return finishNow(this.$build(snapshot, previous)) as FileBody<Properties, Child, this>;
  }

  /** The stored text, read anew, even while a working copy hides it. */
  readStored(): Snapshot {
    if (!this.isStored()) throw doesNotExist(this);
    return this.read();
  }

  /** Whether `read` has a text. Override it where a file can have one although its parent does not list it. */
  hasStoredText(): boolean {
    return this.isStored();
  }

  /** The buffer that is open on this file, if any. */
  get buffer(): TextBuffer | undefined {
    return this.#workingCopy?.buffer ?? this.sharedBuffer;
  }

  /** The buffer that `openBuffer` has made, which saves to the file. A working copy may have been given another. */
  get sharedBuffer(): TextBuffer | undefined {
    return this.model.$store.buffers.get(this.key)?.buffer;
  }

  /** The file's buffer, which all callers share. Each owes it a `release`. */
  openBuffer(): TextBuffer {
    const { model, buffer: open } = this;
    model.assertAlive();
    if (open) {
      if (!this.isWorkingCopy) this.reloadBuffer();
      return open.retain();
    }
    if (this.owner) return this.#copyBufferOf(this.ownedBy(undefined));
    const { buffers } = model.$store;
    const buffer = new TextBuffer(this.#storedTextOrEmpty(), {
      readOnly: this.hasStoredText() && (this.isWriteProtected?.() ?? false),
      save: (...change) => this.#save(...change),
      onClose: () => buffers.delete(this.key),
      onError: model.reportError,
    });
    buffers.set(this.key, { file: this, buffer });
    return buffer;
  }

  /** Gives the shared buffer the stored text, if there is one and the buffer has no unsaved changes. */
  reloadBuffer(): void {
    if (this.hasStoredText()) this.sharedBuffer?.$follow(() => this.read().text);
  }

  get isWorkingCopy(): boolean {
    return this.#workingCopy !== undefined;
  }

  /** Returns true if this made the working copy; later calls only count. Each call owes a `releaseWorkingCopy`. */
  becomeWorkingCopy(options: WorkingCopyOptions<FileBody<Properties, Child>> = {}): boolean {
    this.model.assertAlive();
    if (this.acquireExistingWorkingCopy()) return false;
    WorkingCopy.create(this, options as WorkingCopyOptions);
    return true;
  }

  /** Counts one more user, but only if this is a working copy already. */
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
  $createPrivateBuffer(text: string, stored = attempt(() => this.#storedTextOrEmpty()) ?? ''): TextBuffer {
    const buffer = new TextBuffer(stored, {
      savesOnCommitOnly: true,
      save: (...change) => this.ownedBy(undefined).#save(...change),
      onError: this.model.reportError,
    });
    if (text !== stored) buffer.setText(text);
    return buffer;
  }

  /** @internal The cached body, without making it the most recently used. */
  $peekBody(): FileBody | undefined {
    return this.#workingCopy?.body ?? this.model.$store.files.peek(this.key);
  }

  /** @internal What the stored text declares, without the cost of a body. */
  *$parseStored(): Steps<DeclarationTable> {
    const parsed = this.parse((yield* this.#readStoredInSteps()).text);
    return 'declarations' in parsed ? new OutlineTable(parsed.declarations, this.location) : (yield* parsed).table;
  }

  /** @internal The body of the stored text, even while a working copy hides it. */
  $storedBody(): Steps<FileBody> {
    return this.isWorkingCopy ? this.$build(this.readStored()) : this.currentBody().steps();
  }

  /** @internal */
  *$build(snapshot: Snapshot, previous?: FileBody): Steps<FileBody> {
    const parsed = this.parse(snapshot.text, previous as FileBody<Properties, Child> | undefined);
    const createHandle = this.createDeclaration.bind(this);
    if (!('declarations' in parsed)) {
      const { table, properties, problems, validate } = yield* parsed;
      return new FileBody(this, snapshot, properties, { table, createHandle, validate }, problems);
    }
    // Such a language has written its handle classes itself, so they are checked before anybody relies on them.
    const { declarations, properties, problems = [] } = parsed;
    const others: Problem[] = [];
    const source = { table: new OutlineTable(declarations, this.location), createHandle };
    const body = new FileBody(this, snapshot, properties, { ...source, validate: () => stepsTo(others) }, problems);
    checkIdentities(body);
    for (const problem of this.validate?.(body.childBodies) ?? []) others.push(problem);
    return body;
  }

  /** @internal */
  protected override $createKey(): string {
    return this.owner ? `${super.$createKey()}!owner${this.owner.id}` : super.$createKey();
  }

  get #workingCopy(): WorkingCopy | undefined {
    return this.model.$store.workingCopies.get(this.key);
  }

  #readStoredInSteps(): Steps<Snapshot> {
    return this.readInSteps && this.isStored() ? this.readInSteps() : stepsTo(this.readStored());
  }

  #storedTextOrEmpty(): string {
    return this.hasStoredText() ? this.read().text : '';
  }

  /** A commit must be checked against the stored text that the copy goes back to, which may be outdated by now. */
  #copyBufferOf(shared: SourceFile): TextBuffer {
    const seen = shared.#workingCopy?.buffer;
    if (seen) return this.$createPrivateBuffer(seen.text, shared.sharedBuffer?.$savedText);
    const stored = this.#storedTextOrEmpty();
    return this.$createPrivateBuffer(stored, stored);
  }

  #save(text: string, lastSaved: string, force: boolean): void {
    if (!this.write)
      throw new ModelError('READ_ONLY', `${this.toString()} cannot be saved: its class has no write method`);
    this.write(text, lastSaved, force);
  }

  #open(): Task<FileBody> {
    if (this.owner) throw doesNotExist(this);
    const task: Task<FileBody> = getOrCreate(
      this.model.$store.opening,
      this.key,
      () => new Task(this.#openStored(() => task)),
    );
    return task;
  }

  *#openStored(task: () => Task<FileBody>): Steps<FileBody> {
    const { opening, files } = this.model.$store;
    try {
      const reading = this.#readStoredInSteps();
      // This must precede the first pause: a container that goes closes its files only if it is open.
      openParent(this);
      const body = yield* this.$build(yield* reading);
      if (opening.get(this.key) === task()) files.set(this.key, body);
      return body;
    } finally {
      if (opening.get(this.key) === task()) opening.delete(this.key);
    }
  }
}
