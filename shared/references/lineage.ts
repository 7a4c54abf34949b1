// The order in which a lookup passes a declaration and the types above it.
import { ModelError } from '../errors.js';
import { Threshold } from '../threshold.js';
import { ABSENT, combined, hasMatch, type Resolution, type Scope } from './scopes.js';
import type { Doubt } from './visibility.js';

/** A lookup may pass this many types, and the entries of `within` may nest this deep. */
export const MAX_LINKS = 2500;
/** A lineage of up to this many types is simply searched from its start. */
const SHORT_LINEAGE = new Threshold(8, { low: 0 });

export class TooDeep extends ModelError {
  constructor() {
    super(
      'INVALID_CONTENTS',
      `Cannot look up a name through more than ${MAX_LINKS} types or members in a row, which is the limit`,
    );
  }
}

/** One step on the way of a lookup: some declarations that count as one scope, a namespace, or an entry in doubt. */
export interface Type {
  readonly scope?: Scope | undefined;
  /** Whether `scope` has only the children of declarations, whose names are cheap to list. */
  readonly isDeclared?: boolean;
  /** This is set if the entry means nothing, or if the types that come next are only a guess. */
  readonly doubt?: Doubt | undefined;
  readonly isGuess?: boolean;
  /** Resolves the entries that lead on from here. */
  bases(): readonly Type[];
  lineage?: Lineage | undefined;
}

/** A type and all above it, as a linked list. A chain of types shares one list, so it takes linear time and memory. */
export interface Lineage {
  readonly type: Type;
  readonly rest: Lineage | undefined;
  readonly length: number;
  /** Whether the names of all its types are among those that `Lineages` has listed. */
  isListed?: boolean;
  /** For each name that was sought from here, the first link that may have it. */
  shortcuts?: Map<string, Lineage | undefined>;
}

/** Makes and searches the lineages of one request. */
export class Lineages {
  /** The names in all long lineages so far. Most plain names are not among them, and then need no search. */
  readonly #names = new Set<string>();
  readonly #listed = new WeakSet<Type>();

  /** `cyclesMet` counts how often an entry was needed to resolve itself. What was made meanwhile may lack some types. */
  constructor(private readonly cyclesMet: () => number) {}

  /** The members of a type. Its bases are resolved only if it lacks a name itself. */
  scopeOf(type: Type): Scope {
    const lookUp: Scope['lookUp'] = (name, filter) => {
      const own = type.scope?.lookUp(name, filter) ?? ABSENT;
      if (hasMatch(own)) return own;
      let [passed, guess]: (Doubt | undefined)[] = [];
      for (let link = this.#firstWith(name, this.#of(type)); link; link = this.#firstWith(name, link.rest)) {
        const { scope, doubt, isGuess } = link.type;
        const found: Resolution = scope?.lookUp(name, filter) ?? ABSENT;
        if (hasMatch(found)) return passed ? { ...found, passed, doubt: found.doubt ?? guess } : found;
        passed ??= doubt;
        if (isGuess) guess ??= doubt;
      }
      return passed ? { ...ABSENT, passed } : ABSENT;
    };
    const types = (): Type[] => typesIn(this.#of(type));
    const { names, doubtAbout } = combined(() => types().flatMap(({ scope }) => scope ?? []));
    return {
      lookUp,
      names,
      doubtAbout: (...question) => types().find(({ doubt }) => doubt)?.doubt ?? doubtAbout(...question),
    };
  }

  /** Skips the links that surely lack a name, so that the lookups in a long chain need not each walk all of it. */
  #firstWith(name: string, start: Lineage | undefined): Lineage | undefined {
    if (!start || start.length <= SHORT_LINEAGE.value) return start;
    if (this.#list(start) && !this.#names.has(name)) return undefined;
    let link: Lineage | undefined = start;
    while (link?.type.isDeclared && !link.shortcuts?.has(name)) {
      if (link.type.scope?.lookUp(name, undefined).declarations[0]) break;
      link = link.rest;
    }
    if (link?.shortcuts?.has(name)) link = link.shortcuts.get(name);
    (start.shortcuts ??= new Map()).set(name, link);
    return link;
  }

  /** Follows single bases up to a known lineage, a fork or a cycle, and then extends what it finds there. */
  #of(start: Type): Lineage {
    if (start.lineage && start.lineage.length <= MAX_LINKS) return start.lineage;
    const [path, cycles] = [new Set<Type>(), this.cyclesMet()];
    let top = start;
    for (let bases; !top.lineage && !path.has(top) && (bases = top.bases()).length === 1; top = bases[0] as Type)
      path.add(top);
    let lineage = top.lineage ?? this.#merge(top);
    const isWhole = this.cyclesMet() === cycles;
    if (isWhole) top.lineage = lineage;
    for (const type of [...path].reverse()) {
      lineage = type.lineage ?? linked(type, lineage);
      if (isWhole) type.lineage = lineage;
    }
    if (lineage.length > MAX_LINKS) throw new TooDeep();
    return lineage;
  }

  /**
   * The order is depth first, with each type at the last place where it is reached. Visiting the bases from the last to
   * the first, and each type after its bases, gives that order backwards, and visits no type twice.
   */
  #merge(start: Type): Lineage {
    const seen = new Set([start]);
    const stack = [{ type: start, bases: [...start.bases()] }];
    let lineage: Lineage | undefined;
    for (let top; (top = stack.at(-1));) {
      const base = top.bases.pop();
      if (!base) {
        lineage = linked(top.type, lineage);
        stack.pop();
      } else if (!seen.has(base)) {
        if (seen.add(base).size > MAX_LINKS) throw new TooDeep();
        stack.push({ type: base, bases: [...base.bases()] });
      }
    }
    return lineage as Lineage;
  }

  /** Returns false if the lineage has a type whose names cannot be listed. */
  #list(start: Lineage): boolean {
    const fresh: Lineage[] = [];
    for (let link: Lineage | undefined = start; link && link.isListed === undefined; link = link.rest) fresh.push(link);
    for (const link of fresh.reverse()) {
      const { type, rest } = link;
      link.isListed = type.isDeclared === true && rest?.isListed !== false;
      if (!link.isListed || this.#listed.has(type)) continue;
      this.#listed.add(type);
      for (const name of type.scope?.names() ?? []) this.#names.add(name);
    }
    return start.isListed === true;
  }
}

function linked(type: Type, rest: Lineage | undefined): Lineage {
  return { type, rest, length: 1 + (rest?.length ?? 0) };
}

function typesIn(lineage: Lineage): Type[] {
  const types: Type[] = [];
  for (let link: Lineage | undefined = lineage; link; link = link.rest) types.push(link.type);
  return types;
}
