import type { TextRange } from '../text/range.js';
import type { Snapshot } from '../text/snapshot.js';
import type { Declaration } from './declaration.js';
import type { Element } from './element.js';
import type { Problem } from '../outline/outline.js';
import type { SourceElement } from './source-element.js';
import type { SourceFile } from './source-file.js';

/** What an element holds. A body never changes; the model builds a new one instead. */
export interface Body {
  readonly children: readonly Element[];
}

/** The body of a file or a declaration: its ranges and properties in one snapshot of the text. */
export class SourceElementBody<Properties = unknown, Handle extends SourceElement = SourceElement> implements Body {
  #lookup: { children?: Declaration[]; bySegment?: Map<string, DeclarationBody> } | undefined;

  /** The model builds bodies; a language never has to. */
  constructor(
    /** The handle that this is a body of. */
    readonly element: Handle,
    /** The text that the ranges refer to. All bodies from one parse share it. */
    readonly snapshot: Snapshot,
    readonly fullRange: TextRange,
    /** The range of the name. A file has none. */
    readonly identifyingRange: Handle extends Declaration ? TextRange : TextRange | undefined,
    readonly properties: Properties,
    /** The bodies of the children, in source order. */
    readonly childBodies: readonly DeclarationBody[],
  ) {}

  get children(): readonly Declaration[] {
    return ((this.#lookup ??= {}).children ??= this.childBodies.map((body) => body.element));
  }

  /** The body that a child has in this version of the text, if it is there. */
  bodyOf(child: Declaration): DeclarationBody | undefined {
    const lookup = (this.#lookup ??= {});
    lookup.bySegment ??= new Map(this.childBodies.map((body) => [body.element.$segment, body]));
    return lookup.bySegment.get(child.$segment);
  }
}

/** The body of a declaration in any language. */
export type DeclarationBody = SourceElementBody<unknown, Declaration>;

/** The body of a source file. The bodies of its declarations hang from it, and leave the cache with it. */
export class FileBody<
  Properties = unknown,
  Child extends Declaration = Declaration,
  File extends SourceFile = SourceFile,
> extends SourceElementBody<Properties, File> {
  declare readonly childBodies: readonly Child['body'][];

  /** The model builds bodies; a language never has to. */
  constructor(
    file: File,
    snapshot: Snapshot,
    properties: Properties,
    childBodies: readonly DeclarationBody[],
    /** In source order. */
    readonly problems: readonly Problem[],
  ) {
    super(file, snapshot, { start: 0, end: snapshot.text.length }, undefined as never, properties, childBodies);
  }

  override get children(): readonly Child[] {
    return super.children as readonly Child[];
  }

  override bodyOf(child: Declaration): Child['body'] | undefined {
    return super.bodyOf(child);
  }
}

/** All declarations below `body`, each before its own children. */
export function descendantBodies(body: SourceElementBody): readonly DeclarationBody[] {
  const { childBodies } = body;
  if (childBodies.every((child) => child.childBodies.length === 0)) return childBodies;
  return childBodies.flatMap((child) => [child, ...descendantBodies(child)]);
}
