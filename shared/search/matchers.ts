import { asError, ModelError } from '../errors.js';
import { fold, isWordStart, letterMask } from './characters.js';

export const MATCH_RULES: readonly MatchRule[] = ['fuzzy', 'exact', 'prefix', 'wildcard', 'regexp', 'camel-case'];

/** How a query is read. Only `wildcard` (`*`, `?`) and `regexp` give punctuation a meaning. */
export type MatchRule = 'fuzzy' | 'exact' | 'prefix' | 'wildcard' | 'regexp' | 'camel-case';

/** How well a name matches; lower is better. */
export const Rank = { EXACT: 0, EXACT_BUT_CASE: 1, PREFIX: 2, WORD_STARTS: 3, SUBSTRING: 4, SUBSEQUENCE: 5, NONE: 6 };

export interface Matcher {
  /** The letters that a matching name must have. */
  readonly mask: number;
  /** Ranks the name that lies from `start` to `end` in `text`. It may say `NONE` for any rank worse than `worst`. */
  rank(text: string, start: number, end: number, worst: number): number;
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
      return new LiteralMatcher(query, caseSensitive, Rank.WORD_STARTS);
    case 'wildcard':
      return unranked(wildcardTest(query, caseSensitive), letterMask(query.replace(/[*?]/g, '')));
    case 'regexp':
      return unranked(regexpTest(query, caseSensitive), 0);
    default:
      throw new ModelError('INVALID_PATTERN', `Unknown match rule '${String(rule)}'; use ${MATCH_RULES.join(', ')}`);
  }
}

/** Ranks names by how the query's characters lie in them, and accepts none worse than `loosest`. */
class LiteralMatcher implements Matcher {
  readonly mask: number;
  readonly #units: number[];
  readonly #reached: Uint8Array;

  constructor(
    private readonly query: string,
    private readonly caseSensitive: boolean,
    private readonly loosest: number,
  ) {
    this.mask = letterMask(query);
    this.#units = Array.from({ length: query.length }, (_, index) => this.#unitAt(query, index));
    this.#reached = new Uint8Array(query.length + 1);
  }

  rank(text: string, start: number, end: number, worst: number): number {
    const { length } = this.#units;
    const loosest = Math.min(worst, this.loosest);
    if (end - start < length) return Rank.NONE;
    if (this.#occursAt(text, start)) {
      if (end - start > length) return loosest >= Rank.PREFIX ? Rank.PREFIX : Rank.NONE;
      return text.startsWith(this.query, start) ? Rank.EXACT : Rank.EXACT_BUT_CASE;
    }
    if (loosest < Rank.WORD_STARTS || !this.#isSubsequence(text, start, end)) return Rank.NONE;
    if (this.#matchesWordStarts(text, start, end)) return Rank.WORD_STARTS;
    if (loosest < Rank.SUBSTRING) return Rank.NONE;
    for (let offset = end - length; offset > start; offset--) if (this.#occursAt(text, offset)) return Rank.SUBSTRING;
    return Rank.SUBSEQUENCE;
  }

  /** Whether the query is made of beginnings of the name's words, in order. Words may be skipped. */
  #matchesWordStarts(text: string, start: number, end: number): boolean {
    const units = this.#units;
    // reached[n]: the words so far can spell the query's first n units. Being greedy would miss some matches.
    const reached = this.#reached.fill(0);
    reached[0] = 1;
    for (let word = start, next = start + 1; word < end; word = next++) {
      while (next < end && !isWordStart(text, next, end)) next++;
      for (let spelled = units.length - 1; spelled >= 0; spelled--) {
        if (reached[spelled] === 0) continue;
        for (let at = word, n = spelled; at < next && n < units.length && this.#unitAt(text, at) === units[n]; at++) {
          reached[++n] = 1;
        }
      }
      if (reached[units.length] === 1) return true;
      // Camel case, which accepts nothing worse, must begin with the first word.
      if (this.loosest === Rank.WORD_STARTS) reached[0] = 0;
    }
    return false;
  }

  #occursAt(text: string, offset: number): boolean {
    const units = this.#units;
    for (let index = 0; index < units.length; index++) {
      if (this.#unitAt(text, offset + index) !== units[index]) return false;
    }
    return true;
  }

  #isSubsequence(text: string, start: number, end: number): boolean {
    const units = this.#units;
    let found = 0;
    for (let index = start; index < end && found < units.length; index++) {
      if (this.#unitAt(text, index) === units[found]) found++;
    }
    return found === units.length;
  }

  #unitAt(text: string, index: number): number {
    return this.caseSensitive ? text.charCodeAt(index) : fold(text.charCodeAt(index));
  }
}

function unranked(test: (name: string) => boolean, mask: number): Matcher {
  return { mask, rank: (text, start, end) => (test(text.slice(start, end)) ? Rank.EXACT : Rank.NONE) };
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
