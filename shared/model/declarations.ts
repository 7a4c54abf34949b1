import { firstIndexWhere, getOrCreate } from '../collections.js';
import { type DeclarationTable, NO_ROW } from '../outline/declaration-table.js';
import { hashOf, slotFor, slotsFor } from '../outline/occurrences.js';
import { covers } from '../text/range.js';
import { BodyView } from './body-view.js';
import type { Declaration } from './declaration.js';
import type { FileBody, HandleFactory } from './file-body.js';

/** Where one declaration ends at the offset at which the next one starts, this says which of them is meant. */
export type Tie = 'earlier' | 'later';

/**
 * The bodies of all declarations in one version of a file, in source order, with each parent before its members.
 * A body is made when it is first needed, and stays here until the file's body leaves the cache.
 */
export class Declarations<Handle extends Declaration = Declaration> {
  readonly #bodies: (BodyView<Handle> | undefined)[];
  #rowsByParent: Map<number, Int32Array> | undefined;
  #slots: Int32Array | undefined;

  constructor(
    readonly fileBody: FileBody,
    readonly $table: DeclarationTable,
    readonly $createHandle: HandleFactory,
  ) {
    this.#bodies = new Array<undefined>($table.length);
  }

  /** These are the parts of the namespace in which the file's top level lies. */
  get namespace(): readonly string[] {
    return this.$table.$namespace ?? [];
  }

  get length(): number {
    return this.#bodies.length;
  }

  /** Returns undefined for an index that is negative or past the end. */
  at(index: number): BodyView<Handle> | undefined {
    return index >= 0 && index < this.length ? this.#bodyAt(index) : undefined;
  }

  all(): readonly BodyView<Handle>[] {
    for (let row = 0; row < this.length; row++) this.#bodyAt(row);
    return this.#bodies as BodyView<Handle>[];
  }

  /** Lists the declarations directly inside `parent`, or those at the top level. */
  membersOf(parent?: BodyView): BodyView<Handle>[] {
    return Array.from(this.$table.childRows(parent?.index), (row) => this.#bodyAt(row));
  }

  /** Lists the declarations with this name, at any depth. */
  named(name: string): BodyView<Handle>[] {
    const [table, hash] = [this.$table, hashOf(name)];
    const found: BodyView<Handle>[] = [];
    for (let row = 0; row < table.length; row++) {
      if (table.nameHashAt(row) === hash && table.nameAt(row) === name) found.push(this.#bodyAt(row));
    }
    return found;
  }

  /** Finds the body for a handle of a top-level declaration. The handle may come from another version of the file. */
  findAtTopLevel({ name, occurrence, $segment }: Declaration): BodyView<Handle> | undefined {
    const slots = (this.#slots ??= this.#hashTopLevel());
    for (let slot = slotFor(slots, hashOf(name), occurrence); slots[slot]; slot = (slot + 1) % slots.length) {
      const body = this.#bodyAt((slots[slot] as number) - 1);
      if (body.name === name && body.element.$segment === $segment) return body;
    }
    return undefined;
  }

  /** Finds the innermost declaration that covers an offset, counting both ends of its range. */
  innermostAt(offset: number, tie: Tie = 'later', parent?: BodyView<Handle>): BodyView<Handle> | undefined {
    if (parent?.hasMembers === false) return parent;
    const [table, rows] = [this.$table, this.#rowsIn(parent)];
    const last = this.#countUpTo(rows, offset) - 1;
    let covering: BodyView<Handle>[] | undefined;
    // Siblings may overlap, as they do in `int a, b;`, so several of them can cover the offset.
    for (let index = last; index >= 0; index--) {
      const row = rows[index] as number;
      if (table.endAt(row) < offset) {
        if (table.startAt(row) < table.startAt(rows[last] as number)) break;
      } else if (covering) covering.push(this.#bodyAt(row));
      else covering = [this.#bodyAt(row)];
    }
    if (!covering) return parent;
    return this.innermostAt(offset, tie, covering.length > 1 ? chooseAmong(covering, offset, tie) : covering[0]);
  }

  /** Finds the last member of `parent` that starts at or before an offset, and the one that follows it. */
  around(offset: number, parent?: BodyView): [BodyView<Handle> | undefined, BodyView<Handle> | undefined] {
    const rows = this.#rowsIn(parent);
    const count = this.#countUpTo(rows, offset);
    return [this.at(rows[count - 1] ?? NO_ROW), this.at(rows[count] ?? NO_ROW)];
  }

  #bodyAt(row: number): BodyView<Handle> {
    return (this.#bodies[row] ??= new BodyView(this, row));
  }

  /** Builds a hash table in which each slot holds a row plus 1. A `Map` would need a string for each row. */
  #hashTopLevel(): Int32Array {
    const table = this.$table;
    const slots = slotsFor(table.length);
    for (let row = 0; row < table.length; row = table.rowAfter(row)) {
      let slot = slotFor(slots, table.nameHashAt(row), table.occurrenceAt(row));
      while (slots[slot]) slot = (slot + 1) % slots.length;
      slots[slot] = row + 1;
    }
    return slots;
  }

  #countUpTo(rows: Int32Array, offset: number): number {
    return firstIndexWhere(rows, (row) => this.$table.startAt(row) > offset);
  }

  #rowsIn(parent: BodyView | undefined): Int32Array {
    const table = this.$table;
    return getOrCreate((this.#rowsByParent ??= new Map<number, Int32Array>()), parent?.index ?? NO_ROW, () =>
      table.parentAt
        ? Int32Array.from(table.childRows(parent?.index))
        : new Int32Array(table.length).map((_, row) => row),
    );
  }
}

/** Picks one of several siblings that cover an offset. They are given from the last to the first. */
function chooseAmong<Body extends BodyView>(siblings: Body[], offset: number, tie: Tie): Body | undefined {
  const onTheSide = siblings.filter(({ fullRange }) => (fullRange.start === offset) === (tie === 'later'));
  const candidates = onTheSide.length > 0 ? onTheSide : siblings;
  if (tie === 'earlier') candidates.reverse();
  return (
    candidates.find(({ identifyingRange }) => covers(identifyingRange, offset)) ??
    candidates.find(({ hasMembers }) => hasMembers) ??
    candidates[0]
  );
}
