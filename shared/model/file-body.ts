import { tableOfBodies } from '../compat/given-bodies.js';
import type { DeprecatedFileBody } from '../compat/members.js';
import type { DeclarationTable } from '../outline/declaration-table.js';
import type { DeclarationOutline, Problem } from '../outline/outline.js';
import type { ReferenceInfo } from '../references/reference-info.js';
import type { Snapshot } from '../text/snapshot.js';
import { Job, type Steps } from '../time-slices.js';
import { type DeclarationBody, SourceElementBody } from './body.js';
import type { Declaration } from './declaration.js';
import { Declarations } from './declarations.js';
import type { SourceElement } from './source-element.js';
import type { SourceFile } from './source-file.js';

export type HandleFactory = (parent: SourceElement, outline: DeclarationOutline, occurrence: number) => Declaration;

/** A file's body uses this to make the bodies of its declarations, and to find its problems. */
export interface DeclarationSource {
  readonly table: DeclarationTable;
  readonly createHandle: HandleFactory;
  readonly validate?: () => Steps<readonly Problem[]>;
  /** @internal */
  readonly readReferenceInfo?: (() => ReferenceInfo) | undefined;
}

/** @internal These fields are made on demand. They are defined on each body, so that spreading one shows them. */
export const LAZY_FIELDS: PropertyDescriptorMap = {
  childBodies: lazyField((body) => body.$childBodies),
  problems: lazyField((body) => body.$validation.finishNow()),
};

/** @internal */
export function lazyField(read: (body: FileBody) => unknown): PropertyDescriptor {
  function get(this: FileBody): unknown {
    return read(this);
  }
  return { get, enumerable: true, configurable: true };
}

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- The type parameters must match those of the class.
export interface FileBody<Properties, Child, File> extends DeprecatedFileBody<Child> {
  /** The problems are in source order. */
  readonly problems: readonly Problem[];
}

/** The body of a source file. The bodies of its declarations belong to it, and leave the cache with it. */
export class FileBody<
  Properties = unknown,
  Child extends Declaration = Declaration,
  File extends SourceFile = SourceFile,
> extends SourceElementBody<Properties, File, Child> {
  /** These are the `problems` that the parser has found. Reading them does not run the validation. */
  declare readonly syntaxProblems: readonly Problem[];
  readonly #declarations: Declarations<Child>;
  readonly #validation: Job<readonly Problem[]>;
  readonly #readReferenceInfo: (() => ReferenceInfo) | undefined;
  #childBodies: readonly DeclarationBody[] | undefined;

  /** The model builds bodies; a language never has to. */
  constructor(
    file: File,
    snapshot: Snapshot,
    properties: Properties,
    declarations: readonly DeclarationBody[] | DeclarationSource,
    syntaxProblems: readonly Problem[],
  ) {
    super();
    const fullRange = { start: 0, end: snapshot.text.length };
    Object.assign(this, {
      element: file,
      snapshot,
      fullRange,
      identifyingRange: undefined,
      properties,
      syntaxProblems,
    });
    Object.defineProperties(this, LAZY_FIELDS);
    const source = 'table' in declarations ? declarations : tableOfBodies((this.#childBodies = declarations), file);
    this.#declarations = new Declarations(this, source.table, source.createHandle);
    this.#readReferenceInfo = source.readReferenceInfo;
    this.#validation = new Job(allProblems(syntaxProblems, source));
  }

  override bodyOf(child: Declaration): Child['body'] | undefined {
    // The inherited method makes the bodies and handles of all children, which a large file has no room for.
    return this.#childBodies ? super.bodyOf(child) : this.#declarations.findAtTopLevel(child)?.toPublicBody();
  }

  /** @internal */
  get $declarations(): Declarations<Child> {
    return this.#declarations;
  }

  /** @internal This job finds the `problems`. A caller can run it a step at a time. */
  get $validation(): Job<readonly Problem[]> {
    return this.#validation;
  }

  /** @internal This is undefined if the parser says nothing about references. */
  get $readReferenceInfo(): (() => ReferenceInfo) | undefined {
    return this.#readReferenceInfo;
  }

  /** @internal */
  get $childBodies(): readonly DeclarationBody[] {
    return (this.#childBodies ??= this.#declarations.membersOf().map((body) => body.toPublicBody()));
  }
}

function* allProblems(syntaxProblems: readonly Problem[], source: DeclarationSource): Steps<readonly Problem[]> {
  const others = source.validate ? yield* source.validate() : [];
  return syntaxProblems.concat(others).sort((a, b) => a.range.start - b.range.start);
}
