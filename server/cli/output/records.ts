import type { Snapshot } from '../../../shared/text/snapshot.js';
import { containerNameOf, labelOf, qualifiedNameOf } from '../../features/labels.js';
import { printable } from '../../io/printable.js';
import type { DeclarationView } from '../../workspace/declaration.js';

/** A position as people read it, with lines and columns counted from 1. */
interface FilePosition {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

export function placeOf(path: string, snapshot: Snapshot, offset: number): FilePosition {
  const { line, character } = snapshot.positionAt(offset);
  return { path, line: line + 1, column: character + 1 };
}

export function placeOfName(path: string, { snapshot, identifyingRange }: DeclarationView): FilePosition {
  return placeOf(path, snapshot, identifyingRange.start);
}

export function formatPlace({ path, line, column }: FilePosition): string {
  return `${printable(path)}:${line}:${column}`;
}

/** Formats a declaration for text output, such as `f(a)` or `User.id: int32`. */
export function printableLabel(declaration: DeclarationView): string {
  return printable(labelOf(declaration, qualifiedNameOf(declaration)));
}

/** Describes a declaration for JSON output. Programs rely on these fields. */
export function toRecord(path: string, declaration: DeclarationView): object {
  const { name, kind, snapshot, fullRange } = declaration;
  const handle = declaration.createHandle();
  return {
    name,
    kind,
    ...detailFieldsOf(declaration, handle),
    container: containerNameOf(declaration),
    ...placeOfName(path, declaration),
    range: snapshot.positionsOf(fullRange),
    handle: handle.memento,
  };
}

export function detailFieldsOf(declaration: DeclarationView, handle = declaration.element): Record<string, unknown> {
  return handle.$detailFields?.(declaration) ?? { detail: declaration.detail };
}
