import { NO_ROW } from '../outline/declaration-table.js';
import { outlineAt } from '../outline/outline-table.js';
import type { TextRange } from '../text/range.js';
import type { Snapshot } from '../text/snapshot.js';
import { SourceElementBody } from './body.js';
import type { Declaration } from './declaration.js';
import type { Declarations } from './declarations.js';

const FIELDS = ['element', 'snapshot', 'fullRange', 'identifyingRange', 'properties'] as const;

/**
 * The cached body of a declaration. It holds only a row number, and makes its handle, ranges and properties from the
 * file's table when it is asked for them. Features work with these bodies; a program gets them through `toPublicBody`.
 */
export class BodyView<Handle extends Declaration = Declaration> extends SourceElementBody<
  Handle['body']['properties'],
  Declaration
> {
  readonly #declarations: Declarations<Handle>;
  readonly #row: number;
  #element: Handle | undefined;

  constructor(declarations: Declarations<Handle>, row: number) {
    super();
    this.#declarations = declarations;
    this.#row = row;
  }

  override get element(): Handle {
    return (this.#element ??= this.createHandle());
  }

  override get snapshot(): Snapshot {
    return this.fileBody.snapshot;
  }

  override get fullRange(): TextRange {
    return this.#declarations.$table.rangeAt(this.#row);
  }

  override get identifyingRange(): TextRange {
    return this.#declarations.$table.nameRangeAt(this.#row);
  }

  override get properties(): Handle['body']['properties'] {
    return this.#declarations.$table.propertiesAt(this.#row);
  }

  override get childBodies(): readonly Handle['body'][] {
    return this.members.map((member) => member.toPublicBody());
  }

  get fileBody(): Handle['file']['body'] {
    return this.#declarations.fileBody;
  }

  /** This is the position among all declarations of the file, where a parent comes before its members. */
  get index(): number {
    return this.#row;
  }

  // The next four are also members of the handle. Reading them here avoids making one.

  get kind(): Handle['kind'] {
    return this.#declarations.$table.kindAt(this.#row);
  }

  get name(): string {
    return this.#declarations.$table.nameAt(this.#row);
  }

  get arity(): number | undefined {
    return this.#declarations.$table.arityAt(this.#row);
  }

  get occurrence(): number {
    return this.#declarations.$table.occurrenceAt(this.#row);
  }

  /** This is the first sibling with the same kind, name and arity, which may be this one. */
  get firstOccurrence(): BodyView<Handle> {
    return this.#declarations.at(this.#declarations.$table.firstOccurrenceOf(this.#row)) ?? this;
  }

  /** Editors show this text beside the name. It may be a type or a list of parameters, for example. */
  get detail(): string | undefined {
    return this.#declarations.$table.detailAt?.(this.#row);
  }

  /** A declaration at the top level has no parent. */
  get parent(): BodyView<Handle> | undefined {
    return this.#declarations.at(this.#declarations.$table.parentAt?.(this.#row) ?? NO_ROW);
  }

  get hasMembers(): boolean {
    return this.#declarations.$table.rowAfter(this.#row) > this.#row + 1;
  }

  /** Whether the declaration can qualify a name, as one that may have members can. */
  get isScope(): boolean {
    return this.#declarations.$table.$isScopeAt?.(this.#row) ?? this.hasMembers;
  }

  /** These are the same bodies as `childBodies`, without the cost of `toPublicBody`. */
  get members(): BodyView<Handle>[] {
    return this.#declarations.membersOf(this);
  }

  get previous(): BodyView<Handle> | undefined {
    return this.#declarations.at(this.#row - 1);
  }

  get next(): BodyView<Handle> | undefined {
    return this.#declarations.at(this.#row + 1);
  }

  /** Makes a handle that this body does not keep, so that a walk over a large file takes little memory. */
  createHandle(): Handle {
    const outline = outlineAt(this.#declarations.$table, this.#row);
    const parent = (this.parent ?? this.fileBody).element;
    const handle = this.#declarations.$createHandle(parent, outline, this.occurrence);
    // The index is built from outlines, so a search could never find a handle that differs from its outline.
    if (handle.name !== outline.name || handle.kind !== outline.kind || handle.arity !== outline.arity) {
      throw new TypeError(`The handle made for '${outline.name}' must have the kind, name and arity of its outline`);
    }
    return handle as Handle;
  }

  /** Turns the getters into ordinary fields, which a program can spread and compare. */
  toPublicBody(): Handle['body'] {
    for (const key of Object.hasOwn(this, 'childBodies') ? [] : [...FIELDS, 'childBodies' as const]) {
      Object.defineProperty(this, key, { value: this[key], enumerable: true, configurable: true, writable: true });
    }
    return this;
  }
}
