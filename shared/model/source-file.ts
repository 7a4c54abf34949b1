import { attempt, ModelError } from '../errors.js';
import { TextBuffer } from '../text/buffer.js';
import type { Snapshot } from '../text/snapshot.js';
import { buildBodies } from './body-builder.js';
import { FileBody } from './body.js';
import { openParent } from './container.js';
import type { Declaration } from './declaration.js';
import { doesNotExist, type Element } from './element.js';
import type { Delimiter } from './memento.js';
import type { DeclarationOutline, Outline, Problem } from '../outline/outline.js';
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

  /** Must accept any text, however broken. A reconcile passes the `previous` body, from which a parser may borrow. */
  protected abstract parse(text: string, previous?: FileBody<Properties, Child>): Outline<Properties>;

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
    const body = this.#workingCopy?.body ?? this.model.$store.files.get(this.key) ?? this.#open();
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
    model.$assertAlive();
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
      onError: model.$reportError,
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
    this.model.$assertAlive();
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
      onError: this.model.$reportError,
    });
    if (text !== stored) buffer.setText(text);
    return buffer;
  }

  /** @internal The cached body, without making it the most recently used. */
  $peekBody(): FileBody | undefined {
    return this.#workingCopy?.body ?? this.model.$store.files.peek(this.key);
  }

  /** @internal What a text declares, without the cost of handles and bodies. */
  $outline(snapshot: Snapshot): Outline<Properties> {
    return this.parse(snapshot.text);
  }

  /** @internal */
  $bodiesFor(declarations: readonly DeclarationOutline[], snapshot: Snapshot, previous?: FileBody): Child['body'][] {
    return buildBodies(this, declarations, snapshot, this.createDeclaration.bind(this), previous?.childBodies);
  }

  /** @internal The body of the stored text, even while a working copy hides it. */
  $storedBody(): FileBody {
    return this.isWorkingCopy ? this.$build(this.$storedSnapshot()) : this.body;
  }

  /** @internal */
  $storedSnapshot(): Snapshot {
    if (!this.isStored()) throw doesNotExist(this);
    return this.read();
  }

  /** @internal */
  $build(snapshot: Snapshot, previous?: FileBody): FileBody {
    const {
      declarations,
      properties,
      problems = [],
    } = this.parse(snapshot.text, previous as FileBody<Properties, Child> | undefined);
    const bodies = this.$bodiesFor(declarations, snapshot, previous);
    const all = problems.concat(this.validate?.(bodies) ?? []);
    all.sort((a, b) => a.range.start - b.range.start);
    return new FileBody(this, snapshot, properties, bodies, all);
  }

  /** @internal */
  protected override $createKey(): string {
    return this.owner ? `${super.$createKey()}!owner${this.owner.id}` : super.$createKey();
  }

  get #workingCopy(): WorkingCopy | undefined {
    return this.model.$store.workingCopies.get(this.key);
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

  #open(): FileBody {
    if (this.owner) throw doesNotExist(this);
    const body = this.$build(this.$storedSnapshot());
    openParent(this);
    this.model.$store.files.set(this.key, body);
    return body;
  }
}
