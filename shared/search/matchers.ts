import { asError, ModelError } from '../errors.js';
import { fold, isWordStart, letterMask } from './characters.js';

export const MATCH_RULES = ['fuzzy', 'exact', 'prefix', 'wildcard', 'regexp', 'camel-case'] as const;

/** How a query is read. Only `wildcard` (`*`, `?`) and `regexp` give punctuation a meaning. */
export type MatchRule = 'fuzzy' | 'exact' | 'prefix' | 'wildcard' | 'regexp' | 'camel-case';

/** How well a name matches; lower is better. */
export const Rank = { EXACT: 0, EXACT_BUT_CASE: 1, PREFIX: 2, WORD_STARTS: 3, SUBSTRING: 4, SUBSEQUENCE: 5, NONE: 6 };

export interface Matcher {
  /** The letters that a matching name must have. */
  readonly mask: number;
  /** The best rank that a name with this first unit and length could have. */
  bestRank(first: number, length: number): number;
  rank(name: string): number;
}

export function createMatcher(query: string, rule: MatchRule, caseSensitive: boolean): Matcher {
  switch (rule) {
    case 'fuzzy':
      return new LiteralMatcher(query, caseSensitive, Rank.SUBSEQUENCE);
    case 'exact':
      return new LiteralMatcher(query, caseSensitive, Rank.EXACT_BUT_CASE);
    case 'prefix':
      return new LiteralMatcher(query, caseSensitive, Rank.PREFIX);
    case 'camel-case':
      return new CamelCaseMatcher(query, caseSensitive);
    case 'wildcard':
      return unranked(wildcardTest(query, caseSensitive), letterMask(query.replace(/[*?]/g, '')));
    case 'regexp':
      return unranked(regexpTest(query, caseSensitive), 0);
    default:
      throw new ModelError('INVALID_PATTERN', `Unknown match rule '${String(rule)}'; use ${MATCH_RULES.join(', ')}`);
  }
}

/** Ranks names by how the query's characters lie in them, and accepts those down to the rank `worst`. */
class LiteralMatcher implements Matcher {
  readonly mask: number;
  readonly #units: number[];
  readonly #reached: Uint8Array;

  constructor(
    private readonly query: string,
    private readonly caseSensitive: boolean,
    private readonly worst: number,
  ) {
    this.mask = letterMask(query);
    this.#units = Array.from({ length: query.length }, (_, index) => this.#unitAt(query, index));
    this.#reached = new Uint8Array(query.length + 1);
  }

  bestRank(first: number, length: number): number {
    const { query } = this;
    if (length < query.length) return Rank.NONE;
    if (query !== '' && fold(first) !== fold(query.charCodeAt(0))) return this.#accept(Rank.WORD_STARTS);
    return this.#accept(length === query.length ? Rank.EXACT : Rank.PREFIX);
  }

  rank(name: string): number {
    if (this.#occursAt(name, 0)) {
      if (name.length > this.query.length) return this.#accept(Rank.PREFIX);
      return name === this.query ? Rank.EXACT : Rank.EXACT_BUT_CASE;
    }
    if (this.worst < Rank.WORD_STARTS || !this.#isSubsequenceOf(name)) return Rank.NONE;
    if (this.matchesWordStarts(name)) return Rank.WORD_STARTS;
    return this.#accept(this.#isSubstringOf(name) ? Rank.SUBSTRING : Rank.SUBSEQUENCE);
  }

  /** Whether the query is made of beginnings of the name's words, in order. Words may be skipped. */
  protected matchesWordStarts(name: string, anchored = false): boolean {
    const { length } = this.#units;
    // reached[n]: the words so far can spell the query's first n units. Being greedy would miss some matches.
    const reached = this.#reached.fill(0);
    reached[0] = 1;
    for (let start = 0, end = 1; start < name.length; start = end++) {
      while (end < name.length && !isWordStart(name, end)) end++;
      for (let spelled = length - 1; spelled >= 0; spelled--) {
        if (!reached[spelled]) continue;
        for (let at = start, n = spelled; at < end && this.#unitAt(name, at) === this.#units[n]; at++) reached[++n] = 1;
      }
      if (reached[length]) return true;
      if (anchored) reached[0] = 0;
    }
    return false;
  }

  #occursAt(name: string, offset: number): boolean {
    const units = this.#units;
    if (offset + units.length > name.length) return false;
    for (let index = 0; index < units.length; index++) {
      if (this.#unitAt(name, offset + index) !== units[index]) return false;
    }
    return true;
  }

  #isSubstringOf(name: string): boolean {
    for (let offset = name.length - this.#units.length; offset > 0; offset--) {
      if (this.#occursAt(name, offset)) return true;
    }
    return false;
  }

  #isSubsequenceOf(name: string): boolean {
    const units = this.#units;
    let found = 0;
    for (let index = 0; index < name.length && found < units.length; index++) {
      if (this.#unitAt(name, index) === units[found]) found++;
    }
    return found === units.length;
  }

  #unitAt(text: string, index: number): number {
    return this.caseSensitive ? text.charCodeAt(index) : fold(text.charCodeAt(index));
  }

  #accept(rank: number): number {
    return rank <= this.worst ? rank : Rank.NONE;
  }
}

/** Word starts, beginning with the name's first word. */
class CamelCaseMatcher extends LiteralMatcher {
  constructor(query: string, caseSensitive: boolean) {
    super(query, caseSensitive, Rank.WORD_STARTS);
  }

  protected override matchesWordStarts(name: string): boolean {
    return super.matchesWordStarts(name, true);
  }
}

function unranked(test: (name: string) => boolean, mask: number): Matcher {
  return { mask, bestRank: () => Rank.EXACT, rank: (name) => (test(name) ? Rank.EXACT : Rank.NONE) };
}

function regexpTest(source: string, caseSensitive: boolean): (name: string) => boolean {
  try {
    const pattern = new RegExp(source, caseSensitive ? '' : 'i');
    return (name) => pattern.test(name);
  } catch (cause) {
    throw new ModelError('INVALID_PATTERN', asError(cause).message, { cause });
  }
}

/** Goes back only to the last `*`. A regular expression would go back to each, at exponential cost. */
function wildcardTest(query: string, caseSensitive: boolean): (name: string) => boolean {
  const pattern = caseSensitive ? query : query.toLowerCase();
  return (spelled) => {
    const name = caseSensitive ? spelled : spelled.toLowerCase();
    let next = 0;
    let star = -1;
    let resume = 0;
    for (let at = 0; at < name.length;) {
      if (pattern[next] === '*') {
        star = next++;
        resume = at;
      } else if (pattern[next] === '?' || pattern[next] === name[at]) {
        next++;
        at++;
      } else if (star >= 0) {
        next = star + 1;
        at = ++resume;
      } else {
        return false;
      }
    }
    while (pattern[next] === '*') next++;
    return next === pattern.length;
  };
}
