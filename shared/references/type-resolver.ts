import { getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import { contains, type TextRange } from '../text/range.js';
import { Threshold } from '../threshold.js';
import { keyOf } from './declaration-set.js';
import { entriesOf, FileScopes, lastMentionIn } from './file-scopes.js';
import { type FileLookup, goesByName, hintedBy } from './hints.js';
import { Lineages, MAX_TYPE_DEPTH, TooDeep, type Type } from './lineage.js';
import { partsOf, type Reference } from './reference-info.js';
import { hasMatch, MemberScope, type Resolution, type Scope } from './scopes.js';
import type { Doubt } from './visibility.js';

/** Resolving one entry may need another. After this many, the call stack is unwound, and work goes on at the last. */
const MAX_NESTED_CALLS = new Threshold(50, { low: 1 });
const UNWIND = new Error('An entry is put off');

/** A reference in a list of `membersOf` or `within`, and the file in which it is looked up. */
interface Entry {
  readonly reference: Reference;
  readonly scopes: FileScopes;
}

interface ResolvedEntry {
  readonly types: readonly Type[];
  /** How deep the lists of `within` nest below the entry. */
  readonly depth: number;
}

const NO_BASES = (): Type[] => [];
const TOO_DEEP: Type = {
  bases() {
    throw new TooDeep();
  },
};

/** Works out what the entries of `membersOf` and `within` mean, each once in a request, and which members they bring. */
export class TypeResolver {
  readonly #resolvers = new WeakMap<FileScopes, FileLookup>();
  /** An entry that is being resolved has the value `open`, and is on the stack `#open`. */
  readonly #resolved = new WeakMap<Reference, ResolvedEntry | 'open'>();
  readonly #open: Entry[] = [];
  /** The entries on `#open` below this height have no call in progress. */
  #unwound = 0;
  #cyclesMet = 0;
  readonly #lineages = new Lineages(() => this.#cyclesMet);
  /** The keys are a single declaration, a list of them, or a list of `within`. */
  readonly #types = new WeakMap<object, Type>();
  /** Several lookups may each make a list of the same declarations, which must still be one type. */
  readonly #typesByKeys = new WeakMap<BodyView, Map<string, Type>>();
  readonly #scopes = new WeakMap<Type, Scope>();

  constructor(private readonly createResolver: (scopes: FileScopes) => FileLookup) {}

  /** The children of some declarations as one scope, and then what their `membersOf` brings. */
  membersOf(declarations: readonly BodyView[]): Scope {
    return this.#scopeOf(this.#typeOf(declarations));
  }

  within(list: readonly Reference[], scopes: FileScopes): Scope {
    if (list.length === 0) return this.#scopeOf(inDoubt({ cause: 'unknown type', file: scopes.file }));
    const entries = list.map((reference) => ({ reference, scopes }));
    // Most lists mean a single type, whose scope is then shared.
    const types = entries.length === 1 ? this.#resolveOnce(entries[0] as Entry).types : [];
    if (types.length === 1) return this.#scopeOf(types[0] as Type);
    return this.#scopeOf(getOrCreate(this.#types, list, () => this.#newType(undefined, entries)));
  }

  #scopeOf(type: Type): Scope {
    return type.bases === NO_BASES && type.scope
      ? type.scope
      : getOrCreate(this.#scopes, type, () => this.#lineages.scopeOf(type));
  }

  #typeOf(declarations: readonly BodyView[]): Type {
    const first = declarations[0] as BodyView;
    const create = (): Type => {
      const entries = declarations.flatMap((each) =>
        (entriesOf(each) ?? []).map((reference) => ({ reference, scopes: FileScopes.of(each.fileBody) })),
      );
      return this.#newType(new MemberScope(declarations), entries);
    };
    if (declarations.length === 1) return getOrCreate(this.#types, first, create);
    return getOrCreate(this.#types, declarations, () => {
      const byKeys = getOrCreate(this.#typesByKeys, first, () => new Map<string, Type>());
      return getOrCreate(byKeys, declarations.map(keyOf).join('\n'), create);
    });
  }

  #newType(scope: Scope | undefined, entries: readonly Entry[]): Type {
    const bases = (): Type[] => entries.flatMap((entry) => this.#resolveOnce(entry).types);
    return { scope, isDeclared: true, bases: entries.length > 0 ? bases : NO_BASES };
  }

  #resolveOnce(entry: Entry): ResolvedEntry {
    const known = this.#resolved.get(entry.reference);
    if (known === 'open') this.#cyclesMet++;
    if (known) return known === 'open' ? { types: [inDoubt(unknown(entry))], depth: 0 } : known;
    this.#resolved.set(entry.reference, 'open');
    if (this.#open.push(entry) > 1) {
      if (this.#open.length - this.#unwound > MAX_NESTED_CALLS.value) throw UNWIND;
      return this.#resolveLast();
    }
    // This is the outermost call. An entry that was cut short starts again, and finds the later ones resolved.
    while ((this.#unwound = this.#open.length) > 0) {
      try {
        this.#resolveLast();
      } catch (error) {
        if (error !== UNWIND) throw error;
      }
    }
    return this.#resolveOnce(entry);
  }

  #resolveLast(): ResolvedEntry {
    const entry = this.#open.at(-1) as Entry;
    const { reference, scopes } = entry;
    let depth = 1;
    for (const inner of reference.within ?? [])
      depth = Math.max(depth, 1 + this.#resolveOnce({ reference: inner, scopes }).depth);
    const resolved = { types: depth > MAX_TYPE_DEPTH ? [TOO_DEEP] : this.#resolve(entry), depth };
    this.#resolved.set(reference, resolved);
    this.#open.pop();
    return resolved;
  }

  #resolve(entry: Entry): Type[] {
    const resolver = getOrCreate(this.#resolvers, entry.scopes, () => this.createResolver(entry.scopes));
    const mention = lastMentionIn(entry.reference);
    try {
      const resolution = resolver.resolve(entry.reference).at(-1) as Resolution;
      const isFound = hasMatch(resolution);
      const declarations =
        !isFound && goesByName(resolver, mention) ? hintedBy(resolver, mention) : resolution.declarations;
      const types: Type[] = resolution.namespaces.map((scope) => ({ scope, bases: NO_BASES }));
      if (declarations[0]) types.unshift(this.#typeOf(declarations));
      const doubt = isFound ? resolution.doubt : unknown(entry, resolution);
      return doubt ? [inDoubt(doubt, types.length > 0), ...types] : types;
    } catch (error) {
      if (error instanceof TooDeep) return [TOO_DEEP];
      throw error;
    }
  }
}

function inDoubt(doubt: Doubt, isGuess = false): Type {
  return { doubt, isGuess, bases: NO_BASES };
}

function unknown({ reference, scopes }: Entry, failure?: Resolution): Doubt {
  return { cause: 'unknown type', file: scopes.file, entry: reference, failure };
}

const startsByDeclaration = new WeakMap<BodyView, ReadonlySet<number>>();

/**
 * Whether a name belongs to an entry of the declaration's `membersOf`, and so must not see what that list brings.
 * This goes by the place, because the use of a supertype in `references` may be another object than its entry.
 */
export function isInOwnList(declaration: BodyView, { start }: TextRange): boolean {
  const findStarts = (): Set<number> => {
    const entries = new Set(entriesOf(declaration));
    for (const { within = [] } of entries)
      for (const inner of within) if (contains(declaration.fullRange, inner.range)) entries.add(inner);
    return new Set([...entries].flatMap(partsOf).map(({ range }) => range.start));
  };
  return getOrCreate(startsByDeclaration, declaration, findStarts).has(start);
}
