import { DeltaFlag, type ElementDelta } from '../delta/delta.js';
import { asError, type ErrorHandler, ModelError } from '../errors.js';
import { descendantBodies, type FileBody } from '../model/body.js';
import type { Element } from '../model/element.js';
import type { DeclarationOutline } from '../outline/outline.js';
import { SourceFile } from '../model/source-file.js';
import { Backlog } from '../time-slices.js';
import { NameTable } from './name-table.js';

/**
 * The names in all stored files. Deltas only note what is outdated; the reading happens when somebody waits for it.
 * Working copies are not here: a search lays them over the index, so typing costs the index nothing.
 */
export class NameIndex extends Backlog {
  readonly #tables = new Map<string, NameTable>();
  /** A stack, so that the walk goes depth first and in order. */
  readonly #outdated: Element[];
  readonly #invalidated = new Set<string>();
  readonly #workingCopyTables = new WeakMap<FileBody, NameTable>();

  constructor(
    root: Element,
    private readonly onError: ErrorHandler,
  ) {
    super();
    this.#outdated = [root];
  }

  get isDone(): boolean {
    return this.#outdated.length === 0;
  }

  get size(): number {
    return this.#tables.size;
  }

  get tables(): NameTable[] {
    return [...this.#tables.values()];
  }

  /** The table that a search lays over the index for a working copy. It lasts until the next reconcile. */
  tableOf(body: FileBody): NameTable {
    const known = this.#workingCopyTables.get(body);
    // A link that changes gives the same body another location.
    if (known?.location === body.element.location) return known;
    const table = new NameTable(
      body.element,
      descendantBodies(body).map(({ element }) => element),
    );
    this.#workingCopyTables.set(body, table);
    return table;
  }

  invalidate(root: ElementDelta): void {
    const replacedContainers = new Set<string>();
    for (const delta of root.walk()) {
      const { element } = delta;
      // The end of a working copy is when its file is most likely to have been saved.
      const isCopyEvent = delta.has(DeltaFlag.WORKING_COPY) && element instanceof SourceFile;
      if (isCopyEvent ? element.isWorkingCopy : !delta.replacesElement) continue;
      if (!(element instanceof SourceFile) && delta.kind !== 'added') replacedContainers.add(element.key);
      this.recheck(element);
    }
    if (replacedContainers.size === 0) return;
    for (const [key, { file }] of this.#tables) {
      if ([...file.ancestors()].some((ancestor) => replacedContainers.has(ancestor.key))) this.#tables.delete(key);
    }
  }

  /** Has a file, or all files in a container, read again. */
  recheck(element: Element): void {
    if (this.#invalidated.has(element.key)) return;
    this.#invalidated.add(element.key);
    this.#outdated.push(element);
  }

  clear(): void {
    this.#tables.clear();
    this.#outdated.length = 0;
  }

  protected step(): void {
    const element = this.#outdated.pop() as Element;
    this.#invalidated.delete(element.key);
    try {
      if (element instanceof SourceFile) this.#read(element as SourceFile);
      else for (const child of element.children.toReversed()) this.#outdated.push(child);
    } catch (error) {
      this.#tables.delete(element.key);
      // A file that vanishes before its turn is no failure.
      if (!(error instanceof ModelError && error.code === 'ELEMENT_DOES_NOT_EXIST')) this.onError(asError(error));
    }
  }

  #read(file: SourceFile): void {
    this.#tables.set(file.key, new NameTable(file, flatten(file.$outline(file.$storedSnapshot()).declarations)));
  }
}

function flatten(outlines: readonly DeclarationOutline[]): readonly DeclarationOutline[] {
  if (outlines.every(({ children }) => !children)) return outlines;
  return outlines.flatMap((outline) => [outline, ...flatten(outline.children ?? [])]);
}
