import type { ElementDelta } from '../delta/delta.js';
import { type DeltaListener, type DeltaType, Notifier } from '../notifier.js';
import { type ErrorHandler, ModelError } from '../errors.js';
import { NameIndex } from '../search/name-index.js';
import { search, type SearchOptions } from '../search/search.js';
import { BodyStore } from './body-store.js';
import { Container } from './container.js';
import type { Declaration } from './declaration.js';
import type { Element } from './element.js';
import { decodeSteps, type Delimiter } from './memento.js';
import { type OwnerOptions, WorkingCopyOwner } from './owner.js';
import type { SourceFile } from './source-file.js';

/** What any model can be given. */
export interface ModelOptions {
  /** Roughly how much memory the bodies of files may take, working copies aside. The default is 32 MiB. */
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
  readonly $store: BodyStore;
  /** @internal */
  readonly $notifier: Notifier;
  /** @internal */
  readonly $reportError: ErrorHandler;
  readonly #index: NameIndex;
  #owners = 0;
  #isDisposed = false;

  constructor(name: string, { cacheBytes, onError = (error) => console.warn(error.message) }: ModelOptions = {}) {
    super(undefined, name);
    this.$reportError = onError;
    this.$store = new BodyStore(cacheBytes);
    this.$notifier = new Notifier(onError);
    this.#index = new NameIndex(this, onError);
    this.listen(({ delta }) => this.#index.invalidate(delta), ['change']);
  }

  override get model(): this {
    return this;
  }

  /** The working copies that everybody sees. Private ones are listed by their owners. */
  get workingCopies(): File[] {
    return this.$workingCopiesOf(undefined) as File[];
  }

  /** The files that have a `sharedBuffer`. */
  get bufferedFiles(): File[] {
    return Array.from(this.$store.buffers.values(), ({ file }) => file as File);
  }

  /** The handle that a memento names, or undefined for garbage. */
  fromMemento(memento: string): Element | undefined {
    const element = this.$descend(decodeSteps(memento));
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

  /** The bodies of the declarations that match, best first. It reconciles the working copies at the call. */
  async search(query: string, options: SearchOptions = {}): Promise<Found['body'][]> {
    this.$assertAlive();
    const found = await search(this, this.#index, query, options);
    this.$assertAlive();
    return found;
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

  /** @internal */
  $workingCopiesOf(owner: WorkingCopyOwner | undefined): SourceFile[] {
    return Array.from(this.$store.workingCopies.values(), ({ file }) => file).filter((file) => file.owner === owner);
  }

  protected isPresent(): boolean {
    return true;
  }

  /** Publishes the changes that are known but still waiting, before the index is used. */
  protected catchUp?(signal?: AbortSignal): Promise<void>;

  /** Reports that stored files or containers have changed: this drops what is outdated, then tells the listeners. */
  protected publish(delta: ElementDelta): void {
    dropOutdated(delta);
    this.$notifier.notify({ type: 'change', delta });
  }

  /** @internal */
  $assertAlive(): void {
    if (this.#isDisposed) throw new ModelError('DISPOSED', 'The model has been disposed');
  }
}

function dropOutdated(delta: ElementDelta): void {
  const { element, children } = delta;
  if (delta.replacesElement) element.close();
  children.forEach(dropOutdated);
  if (element instanceof Container && children.some(({ kind }) => kind !== 'changed')) element.$relist();
}
