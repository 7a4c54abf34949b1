/**
 * A language-neutral code model of handles, bodies, working copies and deltas, after Eclipse Handly and JDT.
 * A language extends `Model`, `SourceFile` and `Declaration`, and `Container` if it has folders.
 *
 * @packageDocumentation
 */
import './compat/members.js';

export type * from './compat/types.js';
export { DeltaBuilder } from './delta/delta-builder.js';
export {
  type DeltaEvent,
  DeltaFlag,
  type DeltaKind,
  type DeltaListener,
  type DeltaType,
  type ElementDelta,
  type ResourceChange,
} from './delta/delta.js';
export { ModelError, type ModelErrorCode } from './errors.js';
export { type Body, type DeclarationBody, SourceElementBody } from './model/body.js';
export { Container } from './model/container.js';
export { Declaration } from './model/declaration.js';
export { Element, removeDescendants } from './model/element.js';
export { FileBody } from './model/file-body.js';
export type { Delimiter, MementoStep } from './model/memento.js';
export { type IndexOptions, Model, type ModelOptions, type SearchOptions } from './model/model.js';
export {
  /** @deprecated Return an `Outline` from `parse`, and read `childBodies`. */
  DeclarationTable,
} from './outline/declaration-table.js';
export type { DeclarationOutline, Outline, Problem } from './outline/outline.js';
export type { OwnerOptions, WorkingCopyOwner } from './model/owner.js';
export { SourceElement } from './model/source-element.js';
export { SourceFile } from './model/source-file.js';
export type { WorkingCopyOptions } from './model/working-copy.js';
export type { MatchRule } from './search/matchers.js';
export { type BufferChange, type BufferOptions, type SaveMode, TextBuffer } from './text/buffer.js';
export type { TextEdit } from './text/edit.js';
export type { Position, PositionRange, TextRange } from './text/range.js';
export { Snapshot } from './text/snapshot.js';
export type {
  /** @deprecated Return an `Outline` from `parse`. */
  Steps,
} from './time-slices.js';
