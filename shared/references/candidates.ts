import type { BodyView } from '../model/body-view.js';
import type { Steps } from '../time-slices.js';
import { DeclarationSet } from './declaration-set.js';
import { passes } from './file-scopes.js';
import type { Reference } from './reference-info.js';
import type { Resolver } from './resolver.js';
import { hasMatch, type Resolution, type Scope } from './scopes.js';

/** A reference whose name is yet to be typed. */
export interface Blank extends Omit<Reference, 'name'> {
  /** Whether a name may go on after this one, as `Outer` does in `Outer.Inner`. */
  readonly mayQualify: boolean;
  /** Whether it does go on, so that the name itself cannot be what the `kinds` ask for. */
  readonly mustQualify?: boolean | undefined;
}

/** Decides which names can stand in a blank, or lead to one that can. */
export class Candidates {
  readonly #scope: Scope;
  /** No name that fits can be reached from these. */
  readonly #deadEnds = new DeclarationSet();

  constructor(
    private readonly resolver: Resolver,
    private readonly blank: Blank,
  ) {
    const outer = blank.qualifiers?.length ? resolver.resolve({ ...blank, name: '' }).at(-2) : undefined;
    this.#scope = outer ? resolver.scopeIn(outer) : resolver.scopeAt(blank);
  }

  /** All names in scope, whether they fit or not. To list them reads no other file than the lookup has to. */
  names(): string[] {
    return [...new Set(this.#scope.names())];
  }

  /** Returns undefined if the name does not fit. */
  *meaningOf(name: string): Steps<Resolution | undefined> {
    const { mayQualify, mustQualify } = this.blank;
    const own = mustQualify ? undefined : this.#fitIn(this.#scope, name);
    if (own || !mayQualify) return own;
    const qualifier = this.#scope.lookUp(name, 'scope');
    // Assume that a namespace has a name that fits, because to check would mean parsing all of its files.
    return qualifier.namespaces.length > 0 || (yield* this.#leadsToFit(qualifier.declarations)) ? qualifier : undefined;
  }

  /** This only saves time. If the index is at hand, it tells whether a name that fits lies inside anything at all. */
  get #mayBeMember(): boolean {
    const [{ sources }, kinds] = [this.resolver, this.blank.mustBe ?? this.blank.kinds];
    return !sources.hasUsedIndex || sources.mayBeMember(kinds);
  }

  #fitIn(scope: Scope, name: string): Resolution | undefined {
    const { kinds, mustBe } = this.blank;
    const found = scope.lookUp(name, kinds);
    const declarations = mustBe ? found.declarations.filter((each) => passes(each, mustBe)) : found.declarations;
    return (mustBe ? declarations.length > 0 : hasMatch(found)) ? { ...found, declarations } : undefined;
  }

  *#leadsToFit(start: readonly BodyView[]): Steps<boolean> {
    if (!this.#mayBeMember) return false;
    const [queue, seen] = [[start], new DeclarationSet()];
    for (const declarations of queue) {
      if (declarations.every((each) => seen.has(each) || this.#deadEnds.has(each))) continue;
      for (const each of declarations) seen.add(each);
      const scope = this.resolver.scopeIn({ declarations, namespaces: [] });
      for (const name of scope.names()) {
        if (this.#fitIn(scope, name)) return true;
        queue.push(scope.lookUp(name, 'scope').declarations);
      }
      yield;
    }
    for (const each of seen) this.#deadEnds.add(each);
    return false;
  }
}
