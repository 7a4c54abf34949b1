import { asError, type ErrorHandler, ModelError } from '../errors.js';
import type { DeclarationTable } from '../outline/declaration-table.js';
import { Backlog, type Steps } from '../time-slices.js';
import { NameStorage, NameTable } from './name-table.js';

/** What the index needs to know of a file or a container. */
export interface Place {
  readonly key: string;
  readonly parent: Place | undefined;
  readonly children: readonly Place[];
}

export interface IndexedFile extends Place {
  readonly location: string;
}

/** How the index gets at files. */
export interface FileReader<File extends IndexedFile> {
  isFile(place: Place): place is File;
  parse(file: File): Steps<DeclarationTable>;
}

/**
 * The names in all stored files. Deltas only note what is outdated; the reading happens when somebody waits for it.
 * Working copies are not here: a search lays them over the index, so typing costs the index nothing.
 */
export class NameIndex<File extends IndexedFile> extends Backlog {
  readonly #tables = new Map<string, NameTable<File>>();
  readonly #storage = new NameStorage();
  /** A stack, so that the walk goes depth first and in order. */
  readonly #outdated: Place[];
  readonly #invalidated = new Set<string>();
  /** A large file takes many steps. */
  #reading: { place: Place; steps: Steps<void> } | undefined;

  constructor(
    root: Place,
    private readonly reader: FileReader<File>,
    private readonly onError: ErrorHandler,
  ) {
    super();
    this.#outdated = [root];
  }

  get isDone(): boolean {
    return this.#outdated.length === 0 && !this.#reading;
  }

  get size(): number {
    return this.#tables.size;
  }

  get tables(): NameTable<File>[] {
    return [...this.#tables.values()];
  }

  /** Has a file, or all files in a container, read again. */
  recheck(place: Place): void {
    if (this.#invalidated.has(place.key)) return;
    this.#invalidated.add(place.key);
    this.#outdated.push(place);
  }

  /** Forgets all files below the containers with these keys. */
  purge(keys: ReadonlySet<string>): void {
    if (keys.size === 0) return;
    for (const [key, { file }] of this.#tables) if (isBelow(file, keys)) this.#tables.delete(key);
    if (this.#reading && isBelow(this.#reading.place, keys)) this.#reading = undefined;
  }

  clear(): void {
    this.#tables.clear();
    this.#outdated.length = 0;
    this.#reading = undefined;
  }

  protected step(): void {
    const place = this.#reading?.place ?? this.#outdated.pop();
    if (!place) return;
    const steps = this.#reading?.steps ?? this.#read(place);
    this.#reading = steps.next().done ? undefined : { place, steps };
  }

  *#read(place: Place): Steps<void> {
    const { key } = place;
    this.#invalidated.delete(key);
    try {
      if (this.reader.isFile(place))
        this.#tables.set(key, yield* NameTable.of(place, yield* this.reader.parse(place), this.#storage));
      else for (const child of place.children.toReversed()) this.#outdated.push(child);
    } catch (error) {
      this.#tables.delete(key);
      // A file that vanishes before its turn is no failure.
      if (!(error instanceof ModelError && error.code === 'ELEMENT_DOES_NOT_EXIST')) this.onError(asError(error));
    }
  }
}

export function isBelow({ parent }: Place, keys: ReadonlySet<string>): boolean {
  return parent !== undefined && (keys.has(parent.key) || isBelow(parent, keys));
}
