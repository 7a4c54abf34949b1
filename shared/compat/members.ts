// Members that were published but are not in the manual. The entry points import this file, which adds them to the
// model's classes. The model never calls them, so a subclass may use their names for its own purposes.
import { BodyView } from '../model/body-view.js';
import type { Declaration } from '../model/declaration.js';
import { FileBody, LAZY_FIELDS, lazyField } from '../model/file-body.js';
import { Model, type SearchOptions } from '../model/model.js';
import { SourceFile } from '../model/source-file.js';
import type { DeclarationTable } from '../outline/declaration-table.js';
import type { Problem } from '../outline/outline.js';
import type { TextBuffer } from '../text/buffer.js';
import type { Snapshot } from '../text/snapshot.js';
import type { Job } from '../time-slices.js';

export interface DeprecatedFileBody<Child extends Declaration> {
  /** @deprecated Use `childBodies`. */
  readonly table: DeclarationTable<Child['body']['properties']>;
  /** @deprecated Use `problems`. */
  readonly validation: Job<readonly Problem[]>;
  /** @deprecated Use `childBodies`. */
  bodyAt(row: number): Child['body'];
  /** @deprecated Use `childBodies`. */
  createBodyAt(row: number): Child['body'];
}

export interface DeprecatedSourceFile<Properties, Child extends Declaration> {
  /** @deprecated Use `buffer`. */
  readonly sharedBuffer: TextBuffer | undefined;
  /** @deprecated Call `reconcile`, and read `body`. */
  currentBody(): Job<FileBody<Properties, Child, this & SourceFile>>;
  /** @deprecated Use a private working copy. */
  bodyFor(snapshot: Snapshot, previous?: FileBody<Properties, Child>): FileBody<Properties, Child, this & SourceFile>;
  /** @deprecated Use `body.snapshot` or `openBuffer`. */
  readStored(): Snapshot;
  /** @deprecated `openBuffer` reloads a buffer that has no unsaved changes. */
  reloadBuffer(): void;
}

export interface DeprecatedModel<Found extends Declaration, File extends SourceFile> {
  /** @deprecated Keep track of the buffers that you open. */
  readonly bufferedFiles: File[];
  /** @deprecated Call the `onError` that you gave to the model. */
  reportError(error: Error): void;
  /** @deprecated The model's methods check this themselves. */
  assertAlive(): void;
  /** @deprecated Use `search`. */
  searchRows<Result>(
    text: string,
    options: SearchOptions<Found['kind']>,
    convert: (fileBody: File['body'], row: number) => Result,
  ): Promise<Result[]>;
}

/** Adds members as a class would declare them. A subclass can hide a getter by assigning to it. */
function addTo<Self>(prototype: object, members: Partial<Self> & ThisType<Self>): void {
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    function set(this: object, value: unknown): void {
      Object.defineProperty(this, name, { value, configurable: true, enumerable: true, writable: true });
    }
    Object.defineProperty(prototype, name, { ...member, enumerable: false, ...('get' in member && { set }) });
  }
}

addTo<FileBody>(FileBody.prototype, {
  bodyAt(row) {
    const view = this.$declarations.at(row) as BodyView;
    return (view.parent ? undefined : this.bodyOf(view.element)) ?? view.toPublicBody();
  },
  createBodyAt(row) {
    return new BodyView(this.$declarations, row).toPublicBody();
  },
});
LAZY_FIELDS.table = lazyField((body) => body.$declarations.$table);
LAZY_FIELDS.validation = lazyField((body) => body.$validation);

addTo<SourceFile>(SourceFile.prototype, {
  get sharedBuffer(): TextBuffer | undefined {
    return this.$sharedBuffer;
  },
  currentBody() {
    return this.$currentBody();
  },
  bodyFor(snapshot, previous) {
    return this.$bodyFor(snapshot, previous);
  },
  readStored() {
    return this.$readStored();
  },
  reloadBuffer() {
    this.$reloadBuffer();
  },
});

addTo<Model>(Model.prototype, {
  get bufferedFiles(): SourceFile[] {
    return this.$bufferedFiles;
  },
  get reportError(): (error: Error) => void {
    return this.$onError;
  },
  assertAlive() {
    this.$assertAlive();
  },
  searchRows(text, options, convert) {
    return this.$search(text, options, ({ fileBody, index }) => convert(fileBody, index));
  },
});
