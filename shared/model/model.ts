import type { DeprecatedModel } from '../compat/members.js';
import { searchByOverride } from '../compat/overrides.js';
import { type DeltaEvent, DeltaFlag, type DeltaListener, type DeltaType, type ElementDelta } from '../delta/delta.js';
import { asError, ModelError } from '../errors.js';
import { Notifier } from '../notifier.js';
import type { DeclarationTable } from '../outline/declaration-table.js';
import { summarize, type Summarized, SummaryIndex } from '../references/summary.js';
import { NameIndex } from '../search/name-index.js';
import { Query, type QueryOptions } from '../search/query.js';
import { search } from '../search/search.js';
import type { Job, Steps } from '../time-slices.js';
import { BodyStore } from './body-store.js';
import type { BodyView } from './body-view.js';
import { Container } from './container.js';
import type { Declaration } from './declaration.js';
import type { Element } from './element.js';
import type { FileBody } from './file-body.js';
import { decodeSteps, type Delimiter } from './memento.js';
import { type OwnerOptions, WorkingCopyOwner } from './owner.js';
import { scopeTest } from './search-scope.js';
import { SourceFile } from './source-file.js';

/** This limit on a memento's steps exceeds the deepest possible nesting of folders and declarations together. */
const MAX_MEMENTO_STEPS = 2500;

/** These options apply to every kind of model. */
export interface ModelOptions {
  /** Roughly how much memory the bodies of closed files may take, by default 32 MiB. The scan keeps up to twice that. */
  readonly cacheBytes?: number;
  /** Receives failures that have no caller, such as an unreadable file met by the index. The default prints them. */
  readonly onError?: (error: Error) => void;
}

/** For `Model.updateIndex`. */
export interface IndexOptions {
  readonly signal?: AbortSignal;
  /** Called now and then with the number of files indexed so far. */
  readonly onProgress?: (files: number) => void;
}

/** For `Model.search`. */
export interface SearchOptions<Kind extends string = string> extends QueryOptions<Kind> {
  /** The containers, files and declarations to search, each with all that is inside it. The default is everything. */
  readonly scope?: readonly (Container | SourceFile | Declaration)[] | undefined;
  /** How many of the best matches to return. The default, 0, means all. */
  readonly limit?: number | undefined;
  /** Searches as this owner sees the files, with its private copies. */
  readonly owner?: WorkingCopyOwner | undefined;
  /** If indexing is unfinished, `wait` (default) waits, `partial` goes ahead, and `cancel` throws `INDEX_NOT_READY`. */
  readonly whileIndexing?: 'wait' | 'partial' | 'cancel' | undefined;
  readonly signal?: AbortSignal | undefined;
}

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- The type parameters must match those of the class.
export interface Model<Child, Found, File> extends DeprecatedModel<Found, File> {}

/**
 * The root of a tree of elements, and the holder of all their state. Models share nothing with each other.
 * Its type parameters are a language's classes for the model's children, for declarations and for files.
 */
export abstract class Model<
  Child extends Element = Element,
  Found extends Declaration = Declaration,
  File extends SourceFile = SourceFile,
> extends Container<Child> {
  readonly kind = 'model';
  protected readonly delimiter: Delimiter = '=';
  /** @internal */
  readonly $onError: (error: Error) => void;
  /** @internal */
  readonly $store: BodyStore;
  /** @internal */
  readonly $notifier: Notifier<DeltaEvent>;
  readonly #index: NameIndex<SourceFile>;
  readonly #summaries = new SummaryIndex<Summarized<SourceFile>>();
  /** The keys are the handle objects that `NameIndex` holds, so an entry can be collected once its file is removed. */
  readonly #summarized = new WeakMap<SourceFile, Summarized<SourceFile>>();
  #summarizedVersion = 0;
  #owners = 0;
  #isDisposed = false;

  constructor(name: string, { cacheBytes, onError = (error) => console.warn(error.message) }: ModelOptions = {}) {
    super(undefined, name);
    this.$onError = onError;
    this.$store = new BodyStore(cacheBytes);
    this.$notifier = new Notifier(onError);
    const isFile = (element: unknown): element is SourceFile => element instanceof SourceFile;
    this.#index = new NameIndex(this, { isFile, parse: (file) => this.#scan(file) }, onError);
    this.listen(({ delta }) => invalidate(this.#index, delta), ['change']);
  }

  override get model(): this {
    return this;
  }

  /** Returns the shared working copies, which have no owner. Each owner lists its own private copies. */
  get workingCopies(): File[] {
    return this.$workingCopiesOf(undefined) as File[];
  }

  /** Returns the handle that a memento (a serialized handle) identifies, or undefined if the memento is invalid. */
  fromMemento(memento: string): Element | undefined {
    const steps = decodeSteps(memento);
    const element = steps.length > MAX_MEMENTO_STEPS ? undefined : this.$descend(steps);
    return element?.memento === memento ? element : undefined;
  }

  /**
   * Calls `listener` after each change of the given types (by default, all), until the returned function is called.
   * Listening again with the same function replaces its types.
   */
  listen(listener: DeltaListener, types?: readonly DeltaType[]): () => void {
    return this.$notifier.listen(listener, types);
  }

  createOwner(options: OwnerOptions<File> = {}): WorkingCopyOwner<File> {
    return new WorkingCopyOwner(this, ++this.#owners, options);
  }

  /**
   * The bodies of the declarations that match, best first. It reconciles the working copies at the call.
   * `Outer.Inner` finds an `Inner` that lies in an `Outer`.
   */
  search<const Kind extends string = string>(
    query: string,
    options: SearchOptions<Kind> & SearchOptions<string extends Kind ? string : Found['kind']> = {},
  ): Promise<Found['body'][]> {
    if (typeof query !== 'string')
      return Promise.reject(new ModelError('INVALID_PATTERN', 'The query must be a string'));
    return searchByOverride(this, Model, query, options) ?? this.$search(query, options, (body) => body.toPublicBody());
  }

  /** @internal Like `search`, but converts each match at once, so that the matches do not keep their files alive. */
  async $search<Result>(
    text: string,
    options: SearchOptions<Found['kind']>,
    convert: (body: BodyView<Found>) => Result,
  ): Promise<Result[]> {
    this.$assertAlive();
    const { scope, owner, limit = 0, whileIndexing = 'wait', signal } = options;
    const index = this.#index;
    const query = new Query(text, options, this.weightOfKind?.bind(this));
    // A search that does not wait still starts the indexing, or nothing would ever finish it.
    if (whileIndexing !== 'wait') this.updateIndex().catch((error: unknown) => this.$onError(asError(error)));
    if (whileIndexing === 'cancel' && !index.isDone) {
      throw new ModelError('INDEX_NOT_READY', 'Files are still to be indexed');
    }
    const test = scope && scopeTest(scope);
    const hasDeclarations = scope?.some((each) => !(each instanceof Container || each instanceof SourceFile));
    const workingCopies = this.#captureWorkingCopies(owner);
    const found = await search({
      query,
      index,
      workingCopies,
      isInScope: test?.hasFile,
      // The index can filter only by file, so if the scope has declarations, the limit is applied after filtering.
      limit: hasDeclarations ? 0 : limit,
      signal,
      updateIndex: whileIndexing === 'wait' ? () => this.updateIndex({ signal }) : undefined,
      openStored: (file) => file.$storedBody(),
      onOutdated: (file) => {
        file.close();
        index.recheck(file);
      },
      onError: this.$onError,
      convert: (body) => (hasDeclarations && !test?.has(body.element) ? [] : [convert(body as BodyView<Found>)]),
    });
    this.$assertAlive();
    for (const { file, body } of workingCopies)
      if (file.needsReconciling && file.$currentBody() === body) tryToReconcile(file);
    return found.flat().slice(0, limit >= 1 ? limit : undefined);
  }

  /** Indexes what is new or changed. A search does this itself; call it to do the work ahead of time. */
  async updateIndex({ signal, onProgress }: IndexOptions = {}): Promise<void> {
    await this.catchUp?.(signal);
    await this.#index.finish(signal, () => onProgress?.(this.#index.size));
  }

  /** Ends all working copies and background work, and drops all listeners. */
  dispose(): void {
    this.#isDisposed = true;
    this.$notifier.clear();
    this.#index.clear();
    this.$store.clear();
  }

  /** @internal Takes one step of indexing, and returns whether no file is left to read. */
  $advanceIndex(): boolean {
    this.#index.step();
    return this.#index.isDone;
  }

  /** @internal The index of references. This first reads all files that are still to be indexed. */
  $summaries(): SummaryIndex<Summarized<SourceFile>> {
    this.#index.finishNow();
    if (this.#summarizedVersion !== this.#index.version)
      this.#summaries.update(this.#index.tables.flatMap(({ file }) => this.#summarized.get(file) ?? []));
    this.#summarizedVersion = this.#index.version;
    return this.#summaries;
  }

  /** @internal */
  get $bufferedFiles(): File[] {
    return Array.from(this.$store.buffers.values(), ({ file }) => file as File);
  }

  /** @internal */
  $assertAlive(): void {
    if (this.#isDisposed) throw new ModelError('DISPOSED', 'The model has been disposed');
  }

  /** @internal */
  $workingCopiesOf(owner: WorkingCopyOwner | undefined): SourceFile[] {
    return Array.from(this.$store.workingCopies.values(), ({ file }) => file).filter((file) => file.owner === owner);
  }

  protected isPresent(): boolean {
    return true;
  }

  /** Among equally good matches, a search puts the kind with the lower weight first, and then the shallower name. */
  protected weightOfKind?(kind: string): number;

  /** Publishes the deltas for any pending changes. It is called before the index is updated. */
  protected catchUp?(signal?: AbortSignal): Promise<void>;

  /** Reports that stored files or containers have changed: this drops what is outdated, then tells the listeners. */
  protected publish(delta: ElementDelta): void {
    dropOutdated(delta);
    if (delta.kind !== 'unchanged') this.$notifier.notify({ type: 'change', delta });
  }

  *#scan(file: SourceFile): Steps<DeclarationTable> {
    const { snapshot, structure } = yield* file.$scan();
    const { table, problems, readReferenceInfo } = structure;
    const summary = readReferenceInfo && summarize(readReferenceInfo(), table, problems, snapshot.text);
    if (summary) this.#summarized.set(file, { file, location: file.location, summary });
    else this.#summarized.delete(file);
    return table;
  }

  /** A search calls this before it waits, so that later edits do not show in it. Large files are parsed later. */
  #captureWorkingCopies(owner: WorkingCopyOwner | undefined): { file: SourceFile; body: Job<FileBody> }[] {
    const files = [...this.workingCopies, ...(owner?.workingCopies ?? [])];
    return Array.from(new Map(files.map((file) => [file.location, file])).values(), (file) => {
      const body = file.$currentBody();
      if (body.advance()) tryToReconcile(file);
      return { file, body };
    });
  }
}

function tryToReconcile(file: SourceFile): void {
  try {
    file.reconcile();
  } catch {
    // The search reports a parser's failure, and goes on without that file.
  }
}

function invalidate(index: NameIndex<SourceFile>, root: ElementDelta): void {
  const replacedContainers = new Set<string>();
  for (const delta of root.walk()) {
    const { element } = delta;
    // Reindex a file when its working copy is released, because the editor has probably just saved it.
    const isCopyEvent = delta.has(DeltaFlag.WORKING_COPY) && element instanceof SourceFile;
    if (isCopyEvent ? element.isWorkingCopy : !delta.replacesElement) continue;
    if (!(element instanceof SourceFile) && delta.kind !== 'added') replacedContainers.add(element.key);
    index.recheck(element);
  }
  index.purge(replacedContainers);
}

function dropOutdated(delta: ElementDelta): void {
  const { element, children } = delta;
  if (delta.replacesElement) element.close();
  children.forEach(dropOutdated);
  if (element instanceof Container && children.some(({ kind }) => kind !== 'changed')) element.$relist();
}
