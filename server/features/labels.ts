import { type DeclarationTable, NO_ROW } from '../../shared/outline/declaration-table.js';

/** `Outer.Inner` */
export function qualifiedNameAt(table: DeclarationTable, row: number): string {
  const container = containerNameAt(table, row);
  return container === undefined ? table.nameAt(row) : `${container}.${table.nameAt(row)}`;
}

/** The qualified name of the declaration that a row lies in, if it is not at the top level. */
export function containerNameAt(table: DeclarationTable, row: number): string | undefined {
  const parent = table.parentAt?.(row) ?? NO_ROW;
  return parent === NO_ROW ? undefined : qualifiedNameAt(table, parent);
}

/** A name with the row's detail: `f(a, b)`, `id: int32` or `RED = 1`. */
export function labelAt(table: DeclarationTable, row: number, name = table.nameAt(row)): string {
  return withDetail(name, table.detailAt?.(row));
}

function withDetail(name: string, detail: string | undefined): string {
  if (!detail) return name;
  return name + (/^[(<:]/.test(detail) ? '' : detail.startsWith('=') ? ' ' : ': ') + detail;
}
