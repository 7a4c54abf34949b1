import { getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import { covers, type TextRange } from '../text/range.js';
import { type ByName, FileScopes, type Filter, groupByName, type Mention, passes } from './file-scopes.js';
import { type Meaning, Namespace, type VisibleFiles, visibleFrom } from './namespaces.js';
import { partsOf, type Reference } from './reference-info.js';
import type { Sources } from './sources.js';

const NOTHING: Meaning = { declarations: [], namespaces: [] };
const NO_MEMBERS: ByName = new Map();

export function isFound({ declarations, namespaces }: Meaning): boolean {
  return declarations.length + namespaces.length > 0;
}

/**
 * The one rule of lookup, for the references in one file. The first name is sought outwards: in the narrowest local,
 * in each declaration around the reference, and then in the file's namespace and each shorter one. The first scope
 * that has it decides, and the other names are sought inwards from there.
 */
export class Resolver {
  #visible: VisibleFiles | undefined;
  #namespaces: Namespace[] | undefined;
  readonly #merged = new WeakMap<readonly BodyView[], ByName>();
  readonly #filtered = new WeakMap<readonly BodyView[], Map<string, readonly BodyView[]>>();

  constructor(
    readonly sources: Sources,
    readonly scopes: FileScopes,
  ) {}

  /** This is worked out on demand, because a name that is found inside the file needs no other file. */
  get visible(): VisibleFiles {
    return (this.#visible ??= visibleFrom(this.sources, this.scopes));
  }

  /** What each of the reference's qualifiers means, and last what its name means. */
  resolve(reference: Reference): Meaning[] {
    const parts = partsOf(reference);
    const meanings: Meaning[] = [];
    for (const [index, { name, range }] of parts.entries()) {
      const filter = index < parts.length - 1 ? 'scope' : reference.kinds;
      const outer = meanings.at(-1);
      meanings.push(
        outer
          ? this.inwards(outer, name, filter)
          : this.outwards(range, name, filter, reference.absolute, reference.skipScopes),
      );
    }
    return meanings;
  }

  meaningOf({ reference, index }: Mention): Meaning {
    return this.resolve(reference)[index] ?? NOTHING;
  }

  outwards(place: TextRange, name: string, filter: Filter, isAbsolute = false, skipScopes = 0): Meaning {
    const { scopes } = this;
    let declarations = isAbsolute ? [] : scopes.localsAt(place.start, name, filter);
    // A name that is yet to be typed at the end of a local's range will lie inside that range.
    if (!isAbsolute && declarations.length === 0 && place.start === place.end)
      declarations = scopes.localsAt(place.start - 1, name, filter);
    for (
      let outer = isAbsolute ? undefined : scopes.enclosing(place);
      outer && declarations.length === 0;
      outer = outer.parent
    ) {
      if (outer.isScope && skipScopes-- > 0) continue;
      declarations = this.#filter(scopes.membersOf(outer).get(name) ?? [], filter);
    }
    if (declarations.length > 0) return { declarations, namespaces: [] };
    for (const namespace of this.#namespacesOutwards(isAbsolute)) {
      const meaning = this.inwards({ declarations: [], namespaces: [namespace] }, name, filter);
      if (isFound(meaning)) return meaning;
    }
    return NOTHING;
  }

  inwards(outer: Meaning, name: string, filter: Filter): Meaning {
    const inNamespaces = outer.namespaces.map((namespace) => namespace.lookUp(name));
    const lists = [
      this.#membersOf(outer.declarations).get(name) ?? [],
      ...inNamespaces.map(({ declarations }) => declarations),
    ]
      .map((list) => this.#filter(list, filter))
      .filter(({ length }) => length > 0);
    return {
      declarations: lists.length === 1 ? (lists[0] as readonly BodyView[]) : [...new Set(lists.flat())],
      namespaces: Array.isArray(filter) ? [] : inNamespaces.flatMap(({ namespaces }) => namespaces),
    };
  }

  /** The names that `outwards` may find at a place, the nearest first. */
  namesAround(place: TextRange, isAbsolute = false): string[] {
    const { scopes } = this;
    const lists: (readonly string[])[] = [];
    if (!isAbsolute)
      lists.push([...scopes.locals].flatMap(([{ name }, range]) => (covers(range, place.start) ? name : [])));
    for (let outer = isAbsolute ? undefined : scopes.enclosing(place); outer; outer = outer.parent) {
      lists.push([...scopes.membersOf(outer).keys()]);
    }
    return [...lists.flat(), ...this.#namespacesOutwards(isAbsolute).flatMap(({ names }) => names)];
  }

  /** The names that `inwards` may find. */
  namesIn({ declarations, namespaces }: Meaning): string[] {
    return [...this.#membersOf(declarations).keys(), ...namespaces.flatMap(({ names }) => names)];
  }

  /** The members of several declarations are merged once, however many references have that qualifier. */
  #membersOf(parents: readonly BodyView[]): ByName {
    const own = (parent: BodyView): ByName => FileScopes.of(parent.fileBody).membersOf(parent);
    if (parents.length <= 1) return parents[0] ? own(parents[0]) : NO_MEMBERS;
    return getOrCreate(this.#merged, parents, () =>
      groupByName(new Set(parents.flatMap((each) => [...own(each).values()].flat()))),
    );
  }

  #namespacesOutwards(isAbsolute: boolean): Namespace[] {
    const { namespace } = this.scopes.info;
    this.#namespaces ??= Array.from(
      { length: namespace.length + 1 },
      (_, dropped) => new Namespace(this.sources, this.visible, namespace.slice(0, namespace.length - dropped)),
    );
    return isAbsolute ? this.#namespaces.slice(-1) : this.#namespaces;
  }

  /** The result is remembered, so that many references to a name with many declarations take linear time. */
  #filter(list: readonly BodyView[], filter: Filter): readonly BodyView[] {
    const apply = (): readonly BodyView[] => list.filter((each) => passes(each, filter));
    if (list.length <= 1) return apply();
    return getOrCreate(
      getOrCreate(this.#filtered, list, () => new Map<string, readonly BodyView[]>()),
      String(filter),
      apply,
    );
  }
}
