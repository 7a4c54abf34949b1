import { type DeclarationTable, NO_ROW } from '../../shared/outline/declaration-table.js';
import type { WorkspaceFileBody } from '../workspace/file.js';

/** A declaration by its rows in the old and the new file. It is `changed` if it is in both, with another detail. */
export interface DeclarationChange {
  readonly change: 'added' | 'removed' | 'changed';
  readonly oldRow: number;
  readonly newRow: number;
}

/**
 * What differs between two files, by position. White space, comments and order do not count. What lies in an added or
 * removed declaration is added or removed too.
 */
export function declarationChanges(before: WorkspaceFileBody, after: WorkspaceFileBody): DeclarationChange[] {
  if (before.snapshot.text === after.snapshot.text) return [];
  const [old, current] = [before.table, after.table];
  const changes: DeclarationChange[] = [];
  // Each declaration that is in both files adds itself to this list, to have its children compared in turn.
  const parents: [number, number][] = [[NO_ROW, NO_ROW]];
  for (const [oldParent, newParent] of parents) {
    const unpaired = { old: [...old.childRows(oldParent)], current: [...current.childRows(newParent)] };
    for (const keyAt of [occurrenceKeyAt, contentKeyAt, identityKeyAt]) {
      pairUp(
        unpaired,
        (row) => keyAt(old, row),
        (row) => keyAt(current, row),
        (oldRow, newRow) => {
          if (keyAt === identityKeyAt) changes.push({ change: 'changed', oldRow, newRow });
          if (hasChildren(old, oldRow) || hasChildren(current, newRow)) parents.push([oldRow, newRow]);
        },
      );
    }
    for (const newRow of withAllBelow(current, unpaired.current))
      changes.push({ change: 'added', oldRow: NO_ROW, newRow });
    for (const oldRow of withAllBelow(old, unpaired.old)) changes.push({ change: 'removed', oldRow, newRow: NO_ROW });
  }
  const lineOf = ({ change, oldRow, newRow }: DeclarationChange): number =>
    change === 'removed'
      ? before.snapshot.lineAt(old.nameStartAt(oldRow))
      : after.snapshot.lineAt(current.nameStartAt(newRow));
  // On one line, removals come first: they have no new row.
  return changes.sort((a, b) => lineOf(a) - lineOf(b) || a.newRow - b.newRow || a.oldRow - b.oldRow);
}

// Duplicates pair up in three rounds: with their own counterpart if it is unchanged, with an equal one that has only
// moved, and last with whichever is left.

function occurrenceKeyAt(table: DeclarationTable, row: number): string {
  return [table.occurrenceAt(row), contentKeyAt(table, row)].join('\0');
}

function contentKeyAt(table: DeclarationTable, row: number): string {
  return [identityKeyAt(table, row), table.detailAt?.(row)].join('\0');
}

function identityKeyAt(table: DeclarationTable, row: number): string {
  return [table.kindAt(row), table.nameAt(row), table.arityAt(row)].join('\0');
}

/** Takes the rows with equal keys out of both lists, two by two and in order. */
function pairUp(
  rows: { old: number[]; current: number[] },
  oldKeyAt: (row: number) => string,
  newKeyAt: (row: number) => string,
  onPair: (oldRow: number, newRow: number) => void,
): void {
  if (rows.old.length === 0 || rows.current.length === 0) return;
  // For each key, its first unpaired index in `rows.old`. `nextIndex` chains that to the later ones.
  const firstIndex = new Map<string, number>();
  const nextIndex = new Int32Array(rows.old.length);
  for (let index = rows.old.length - 1; index >= 0; index--) {
    const key = oldKeyAt(rows.old[index] as number);
    nextIndex[index] = firstIndex.get(key) ?? -1;
    firstIndex.set(key, index);
  }
  rows.current = rows.current.filter((row) => {
    const key = newKeyAt(row);
    const index = firstIndex.get(key) ?? -1;
    if (index < 0) return true;
    firstIndex.set(key, nextIndex[index] as number);
    onPair(rows.old[index] as number, row);
    rows.old[index] = NO_ROW;
    return false;
  });
  rows.old = rows.old.filter((row) => row !== NO_ROW);
}

function hasChildren(table: DeclarationTable, row: number): boolean {
  return table.rowAfter(row) > row + 1;
}

function* withAllBelow(table: DeclarationTable, rows: readonly number[]): Generator<number> {
  for (const top of rows) for (let row = top; row < table.rowAfter(top); row++) yield row;
}
