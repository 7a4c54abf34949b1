import { getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import { FileScopes, isLocal } from './file-scopes.js';

/**
 * Identifies a declaration by its file and its position among that file's declarations. The key is the same when the
 * cache has evicted the body and it is built again, and after a rename.
 */
export function keyOf(declaration: BodyView): string {
  return `${isLocal(declaration) ? 'local ' : ''}${declaration.index} ${FileScopes.of(declaration.fileBody).location}`;
}

/** A set that compares declarations by value, as handles are compared. It keeps the order in which they were added. */
export class DeclarationSet {
  readonly #byKey = new Map<string, BodyView>();
  /** Many references may mean one long list of declarations, which is then searched only once. */
  #overlaps = new WeakMap<readonly BodyView[], boolean>();

  constructor(declarations: Iterable<BodyView> = []) {
    for (const declaration of declarations) this.add(declaration);
  }

  add(declaration: BodyView): void {
    getOrCreate(this.#byKey, keyOf(declaration), () => declaration);
    this.#overlaps = new WeakMap();
  }

  has(declaration: BodyView): boolean {
    return this.#byKey.has(keyOf(declaration));
  }

  hasAnyOf(list: readonly BodyView[]): boolean {
    return getOrCreate(this.#overlaps, list, () => list.some((each) => this.has(each)));
  }

  [Symbol.iterator](): Iterator<BodyView> {
    return this.#byKey.values();
  }
}

export function distinct(declarations: Iterable<BodyView>): BodyView[] {
  return [...new DeclarationSet(declarations)];
}
