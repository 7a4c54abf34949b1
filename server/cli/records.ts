import type { PositionRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { printable } from '../printable.js';
import { type FooDeclarationBody, parameterNamesOf } from '../foo/model/declarations.js';

/** Where something is, for people: lines and columns count from 1. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** A declaration in JSON output. Programs rely on these fields. */
interface SymbolRecord extends Place {
  readonly name: string;
  readonly kind: 'var' | 'def';
  readonly parameters: string[] | undefined;
  readonly range: PositionRange;
  readonly handle: string;
}

export function placeOf(path: string, snapshot: Snapshot, offset: number): Place {
  const { line, character } = snapshot.positionAt(offset);
  return { path, line: line + 1, column: character + 1 };
}

export function placeOfName(path: string, { snapshot, identifyingRange }: FooDeclarationBody): Place {
  return placeOf(path, snapshot, identifyingRange.start);
}

export function formatPlace({ path, line, column }: Place): string {
  return `${printable(path)}:${line}:${column}`;
}

export function toRecord(path: string, body: FooDeclarationBody): SymbolRecord {
  const { name, kind, memento } = body.element;
  const parameters = kind === 'def' ? parameterNamesOf(body) : undefined;
  return {
    name,
    kind,
    parameters,
    ...placeOfName(path, body),
    range: body.snapshot.positionsOf(body.fullRange),
    handle: memento,
  };
}
