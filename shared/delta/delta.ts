import type { Element } from '../model/element.js';

/** Only the root of a delta that says nothing is `unchanged`. */
export type DeltaKind = 'added' | 'removed' | 'changed' | 'unchanged';

/** The bits of `ElementDelta.flags`. They have Eclipse Handly's values. */
export const DeltaFlag = {
  /** A file's text, a declaration's properties or a container's other resources changed. */
  CONTENT: 1,
  CHILDREN: 2,
  MOVED_FROM: 4,
  MOVED_TO: 8,
  /** The element follows another sibling than before, not counting added and removed ones. */
  REORDER: 16,
  /** The delta says exactly which declarations changed. */
  FINE_GRAINED: 32,
  /** A project's configuration changed. */
  DESCRIPTION: 128,
  /** A file became a working copy, or stopped being one. */
  WORKING_COPY: 256,
  /** The stored file behind a working copy changed. */
  UNDERLYING_RESOURCE: 512,
  /** A file's problems changed. */
  MARKERS: 1024,
} as const;

/** A change to something in a container that is not an element. */
export interface ResourceChange {
  readonly kind: 'added' | 'removed' | 'changed';
  readonly name: string;
}

/**
 * `change`: stored files or containers changed, or a working copy began or ended; the delta's root is the model.
 * `reconcile`: a working copy was rebuilt; the root is the file.
 */
export type DeltaType = 'change' | 'reconcile';

/** What a listener receives. */
export interface DeltaEvent {
  readonly type: DeltaType;
  readonly delta: ElementDelta;
}

/** Runs after the model has changed. If it throws, the model's `onError` hears of it and other listeners still run. */
export type DeltaListener = (event: DeltaEvent) => void;

const SIGNS: Record<DeltaKind, string> = { added: '+', removed: '-', changed: '*', unchanged: '?' };

/** How an element changed, with the changes below it. A `DeltaBuilder` makes these. */
export class ElementDelta {
  /** @internal Whether all that was known about the element, and about those below it, is void. */
  readonly replacesElement: boolean;

  /** @internal */
  constructor(
    readonly element: Element,
    readonly kind: DeltaKind,
    readonly flags: number,
    readonly children: readonly ElementDelta[],
    readonly resourceChanges: readonly ResourceChange[],
    private readonly counterpart: Element | undefined,
    replacesElement: boolean,
  ) {
    this.replacesElement = replacesElement;
  }

  get movedFrom(): Element | undefined {
    return this.kind === 'added' ? this.counterpart : undefined;
  }

  get movedTo(): Element | undefined {
    return this.kind === 'removed' ? this.counterpart : undefined;
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  childrenThatWere(kind: 'added' | 'removed' | 'changed'): ElementDelta[] {
    return this.children.filter((child) => child.kind === kind);
  }

  /** The delta of `element`, which may be this one. */
  find(element: Element): ElementDelta | undefined {
    if (this.element.equals(element)) return this;
    return this.children.find((child) => child.element.isAncestorOf(element))?.find(element);
  }

  /** This delta and all below it, each before its children. */
  *walk(): Generator<ElementDelta> {
    yield this;
    for (const child of this.children) yield* child.walk();
  }

  /** An indented tree with lines like `a.foo *{CHILDREN, CONTENT}`. */
  toString(): string {
    const flags = Object.entries(DeltaFlag).flatMap(([name, flag]) => (this.has(flag) ? [name] : []));
    const head = `${this.element.debugName} ${SIGNS[this.kind]}{${flags.sort().join(', ')}}`;
    return [head, ...this.children.map((child) => child.toString().replace(/^/gm, '  '))].join('\n');
  }
}
