import { getOrCreate } from '../collections.js';
import { attempt, ModelError } from '../errors.js';
import type { Body } from './body.js';
import { type Delimiter, encodeStep, type MementoStep } from './memento.js';
import type { Model } from './model.js';

/** This speeds up decoding mementos. An entry is dropped together with the body that holds its list. */
const childrenBySegment = new WeakMap<readonly Element[], Map<string, Element>>();

/**
 * A handle: an immutable value that names an element, whether or not that element exists.
 * Making one costs no I/O. What the element holds is in its `body`.
 *
 * Members that start with `$`, here and in subclasses, are internal. A language must not use such names.
 */
export abstract class Element {
  #key: string | undefined;

  constructor(
    readonly parent: Element | undefined,
    readonly name: string,
  ) {}

  /** This is the language's word for this sort of element, such as `file` or `def`. */
  abstract readonly kind: string;

  protected abstract readonly delimiter: Delimiter;

  /** Opens the element, and its ancestors first. Throws `ELEMENT_DOES_NOT_EXIST` for a missing one. */
  abstract get body(): Body;

  /** This is true while a body is cached. */
  abstract get isOpen(): boolean;

  abstract exists(): boolean;

  /** Drops the cached bodies of this element and those below it, except for working copies. */
  abstract close(): void;

  get model(): Model {
    if (!this.parent) throw new TypeError(`${this.name} has no model as its root`);
    return this.parent.model;
  }

  get children(): readonly Element[] {
    return this.body.children;
  }

  /** A string that survives restarts, and that `Model.fromMemento` turns into this handle again. */
  get memento(): string {
    return this.parent ? this.parent.memento + this.$segment : '';
  }

  /** Use this as the handle's key in a `Map` or `Set`. Within one model, equal handles have equal keys. */
  get key(): string {
    return (this.#key ??= this.$createKey());
  }

  /** The name as shown to users. */
  get label(): string {
    return this.name;
  }

  /** The name as shown to developers, which tells siblings apart. */
  get debugName(): string {
    return this.name;
  }

  equals(other: Element | undefined): boolean {
    return this === other || (this.key === other?.key && this.model === other.model);
  }

  /** Yields the parent, its parent, and so on up to the model. */
  *ancestors(): Generator<Element> {
    for (let element = this.parent; element; element = element.parent) yield element;
  }

  /** Returns the nearest element of a class, among this one and its ancestors. */
  closest<T extends Element>(type: abstract new (...args: never[]) => T): T | undefined {
    return this instanceof type ? this : this.parent?.closest(type);
  }

  /** Returns whether `other` is this element or lies below it. */
  isAncestorOf(other: Element): boolean {
    return this.equals(other) || (other.parent !== undefined && this.isAncestorOf(other.parent));
  }

  commonAncestor(other: Element): Element | undefined {
    return this.isAncestorOf(other) ? this : this.parent?.commonAncestor(other);
  }

  toString(): string {
    return this.parent?.parent ? `${this.debugName} in ${this.parent.toString()}` : this.debugName;
  }

  /** @internal */
  get $segment(): string {
    return encodeStep({ delimiter: this.delimiter, name: this.nameInMemento, occurrence: 1 });
  }

  /** @internal */
  $descend(steps: readonly MementoStep[]): Element | undefined {
    return steps.reduce<Element | undefined>((element, step) => element?.childFor(step), this);
  }

  /** Override it where the name and the delimiter do not tell an element from its siblings. */
  protected get nameInMemento(): string {
    return this.name;
  }

  /** Finds the child that a memento names among the existing ones. Override it to decode a missing child too. */
  protected childFor(step: MementoStep): Element | undefined {
    const children = attempt(() => this.children) ?? [];
    const bySegment = (): Map<string, Element> => new Map(children.map((child) => [child.$segment, child]));
    return getOrCreate(childrenBySegment, children, bySegment).get(encodeStep(step));
  }

  /** @internal */
  protected $createKey(): string {
    return this.parent ? this.parent.key + this.$segment : '';
  }
}

export function doesNotExist(element: Element): ModelError {
  return new ModelError('ELEMENT_DOES_NOT_EXIST', `${element.toString()} does not exist`);
}

/** @internal Throws unless `given` is a list of handles. `expected` describes one of them. */
export function checkHandles(subject: string, expected: string, given: unknown): void {
  if (!Array.isArray(given)) throw unexpectedArgument(`The ${subject}`, 'a list', given);
  for (const each of given)
    if (!(each instanceof Element)) throw unexpectedArgument(`An item of the ${subject}`, expected, each);
}

/** @internal The error for an argument that is not the sort of handle that is expected. */
export function unexpectedArgument(subject: string, expected: string, given: unknown): ModelError {
  const isBody = (given as { element?: unknown } | null | undefined)?.element instanceof Element;
  const found =
    given instanceof Element
      ? `the ${given.kind} ${given.toString()}`
      : given === null
        ? 'null'
        : `of type ${typeof given}`;
  const hint = isBody ? 'is the result of a search, or a body. Pass its `element`' : `is ${found}`;
  return new ModelError('NO_ELEMENTS_TO_PROCESS', `${subject} must be ${expected}, but ${hint}`);
}

/** Returns `elements` without duplicates, and without those that lie below another of them. */
export function removeDescendants<T extends Element>(elements: Iterable<T>): T[] {
  const all = [...elements];
  // Keys are unique only within a model.
  const models = [...new Set(all.map(({ model }) => model))];
  const idOf = ({ model, key }: Element): string => `${models.indexOf(model)} ${key}`;
  const byId = new Map(all.map((element) => [idOf(element), element]));
  return [...byId.values()].filter((element) => ![...element.ancestors()].some((above) => byId.has(idOf(above))));
}
