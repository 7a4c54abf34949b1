// The order in which a lookup passes a declaration and the types above it.
import { ModelError } from '../errors.js';
import { Threshold } from '../threshold.js';
import { ABSENT, hasMatch, type Resolution, type Scope, ScopeChain } from './scopes.js';
import type { Doubt } from './visibility.js';

/** A lookup may pass this many types, and the entries of `within` may nest this deep. */
export const MAX_TYPE_DEPTH = 2500;
/** A lineage of up to this many types is simply searched from its start. */
const SHORT_LINEAGE = new Threshold(8, { low: 0 });
/** One link in this many remembers where the searches that passed it have ended. All of them would take much memory. */
const SHORTCUT_SPACING = new Threshold(16, { low: 1 });

export class TooDeep extends ModelError {
  constructor() {
    super(
      'INVALID_CONTENTS',
      `Cannot look up a name through more than ${MAX_TYPE_DEPTH} types or members in a row, which is the limit`,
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

/**
 * A type and all above it, as a linked list: depth first, with each type at the last place where it is reached. Lineages
 * share their tails, so a chain or diamonds take linear time and memory. A type on a cycle may be in one twice.
 */
export interface Lineage {
  readonly type: Type;
  readonly rest: Lineage | undefined;
  readonly length: number;
  /** Whether the names of all its types are among those that `Lineages` has listed. */
  isListed?: boolean;
  /** For each name whose search has passed here, the first link that may have it. */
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
    const all = new ScopeChain(() => types().flatMap(({ scope }) => scope ?? []));
    return {
      lookUp,
      names: () => all.names(),
      doubtAbout: (...question) => types().find(({ doubt }) => doubt)?.doubt ?? all.doubtAbout(...question),
    };
  }

  /** Skips the links that surely lack a name, so that the lookups in a long chain need not each walk all of it. */
  #firstWith(name: string, start: Lineage | undefined): Lineage | undefined {
    if (!start || start.length <= SHORT_LINEAGE.value) return start;
    if (this.#list(start) && !this.#names.has(name)) return undefined;
    const passed: Lineage[] = [];
    let link: Lineage | undefined = start;
    while (link?.type.isDeclared && !link.shortcuts?.has(name)) {
      if (link.type.scope?.lookUp(name, undefined).declarations[0]) break;
      if (link.length % SHORTCUT_SPACING.value === 0) passed.push(link);
      link = link.rest;
    }
    if (link?.shortcuts?.has(name)) link = link.shortcuts.get(name);
    for (const each of passed) (each.shortcuts ??= new Map()).set(name, link);
    return link;
  }

  #of(type: Type): Lineage {
    const lineage = type.lineage ?? this.#build(type);
    if (lineage.length > MAX_TYPE_DEPTH) throw new TooDeep();
    return lineage;
  }

  /** Makes each type's lineage from those of its bases. It has its own stack, because a chain may be very long. */
  #build(start: Type): Lineage {
    const cycles = this.cyclesMet();
    const isWhole = (): boolean => this.cyclesMet() === cycles;
    const stack = [{ type: start, bases: start.bases(), next: 0 }];
    const heights = new Map([[start, 0]]);
    for (let top; (top = stack.at(-1)) && isWhole();) {
      const base = top.bases[top.next++];
      if (!base) {
        stack.pop();
        top.type.lineage = linked(top.type, top.bases.map(({ lineage }) => lineage).reduceRight(merged, undefined));
      } else if (base.lineage) continue;
      else if (!heights.has(base)) heights.set(base, stack.push({ type: base, bases: base.bases(), next: 0 }) - 1);
      else {
        // The base is on a cycle, so it cannot wait for the lineages of its own bases.
        for (const { type } of stack.splice(heights.get(base) as number)) heights.delete(type);
        const lineage = walkedFrom(base);
        if (isWhole()) base.lineage = lineage;
      }
    }
    return start.lineage ?? walkedFrom(start);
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

/** Puts the types of `earlier` in front of `later`, except those that it has already. A shared tail costs no time. */
function merged(later: Lineage | undefined, earlier: Lineage | undefined): Lineage | undefined {
  if (!earlier || (later && later.length > MAX_TYPE_DEPTH)) return later;
  if (!later || earlier.length > MAX_TYPE_DEPTH) return earlier;
  const [earlierTypes, laterTypes] = [[] as Type[], new Set<Type>()];
  for (let [one, other]: (Lineage | undefined)[] = [earlier, later]; one !== other;) {
    if (one && one.length >= (other?.length ?? 0)) {
      earlierTypes.push(one.type);
      one = one.rest;
    } else if (other) {
      laterTypes.add(other.type);
      other = other.rest;
    }
  }
  if (laterTypes.size === 0) return earlier;
  return earlierTypes.reduceRight((rest, type) => (laterTypes.has(type) ? rest : linked(type, rest)), later);
}

/**
 * Makes a lineage without the help of others. Visiting the bases from the last to the first, and each type after its
 * bases, gives the order backwards, and visits no type twice.
 */
function walkedFrom(start: Type): Lineage {
  const seen = new Set([start]);
  const stack = [{ type: start, bases: [...start.bases()] }];
  let lineage: Lineage | undefined;
  for (let top; (top = stack.at(-1));) {
    const base = top.bases.pop();
    if (!base) {
      lineage = linked(top.type, lineage);
      stack.pop();
    } else if (!seen.has(base)) {
      seen.add(base);
      stack.push({ type: base, bases: [...base.bases()] });
    }
  }
  return lineage as Lineage;
}

function typesIn(lineage: Lineage): Type[] {
  const types: Type[] = [];
  for (let link: Lineage | undefined = lineage; link; link = link.rest) types.push(link.type);
  return types;
}
