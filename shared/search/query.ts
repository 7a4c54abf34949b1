import { getOrCreate } from '../collections.js';
import { ModelError } from '../errors.js';
import { NO_ROW } from '../outline/declaration-table.js';
import type { BestHits, Hit } from './best-hits.js';
import { createMatcher, type Matcher, type MatchRule, Rank } from './matchers.js';
import type { NameTable } from './name-table.js';

export const MAX_QUERY_LENGTH = 1000;

/** These options say which names match. Case is ignored unless `caseSensitive` is set. */
export interface QueryOptions<Kind extends string = string> {
  /** The default is `fuzzy`. */
  readonly match?: MatchRule | undefined;
  readonly caseSensitive?: boolean | undefined;
  readonly kinds?: readonly Kind[] | undefined;
  readonly arity?: number | undefined;
}

/** Kinds with a lower weight come first. Without this function, neither kind nor depth affects the order. */
export type KindWeight = ((kind: string) => number) | undefined;

// A score packs five criteria into one integer. From the most significant, they are the worst rank among the query's
// parts, the sum of the other ranks, the kind's weight, a difference in case, and the depth.
const [MAX_DEPTH, MAX_WEIGHT, MAX_SUM] = [255, 1023, 255];
const CASE = MAX_DEPTH + 1;
const KIND = 2 * CASE;
const SUM = (MAX_WEIGHT + 1) * KIND;
const WORST = (MAX_SUM + 1) * SUM;
const NO_MATCH = 2 * Rank.NONE * WORST;

/** Scores the rows of name tables. `Outer.Inner` is tried both as one name and as a path to `Inner` in `Outer`. */
export class Query {
  readonly #whole: Matcher;
  /** These match the parts between the dots, from the last to the first. A query without a dot has none. */
  readonly #parts: readonly Matcher[];
  /** These matchers treat several parts as one dotted name. The key is the first part's index and the part count. */
  readonly #joinedParts = new Map<string, Matcher>();
  /** A fuzzy query such as `find book` is also tried without its spaces. Those matches come after all others. */
  readonly #withoutSpaces: Query | undefined;
  /** It is tried as `find_book` and `find-book` too, so that those names rank just after `findBook`. */
  readonly #withSeparators: readonly Query[] = [];
  readonly #isLowerCase: boolean;
  /** A whole name that matches with a lower rank than this comes before every match as a path. */
  readonly #firstPathTier: number;

  constructor(
    readonly text: string,
    private readonly options: QueryOptions,
    private readonly weightOf: KindWeight,
  ) {
    const { match = 'fuzzy', caseSensitive = false } = options;
    if (text.length > MAX_QUERY_LENGTH) {
      throw new ModelError('INVALID_PATTERN', `The query is longer than the limit of ${MAX_QUERY_LENGTH} characters`);
    }
    // A stray space around `find book` must not put that name behind `findBook`.
    if (match === 'fuzzy' && /\S\s+\S/.test(text)) this.text = text = text.trim();
    this.#whole = createMatcher(text, match, caseSensitive);
    const parts = match !== 'regexp' && text.includes('.') ? text.split('.').reverse() : [];
    this.#parts = parts.map((part) => createMatcher(part, match, caseSensitive));
    this.#firstPathTier = match === 'exact' || match === 'prefix' ? Rank.NONE : Rank.WORD_STARTS;
    this.#isLowerCase = text === text.toLowerCase();
    if (match !== 'fuzzy' || !/\s/.test(text)) return;
    const joinedBy = (separator: string): Query => new Query(text.trim().replace(/\s+/g, separator), options, weightOf);
    this.#withoutSpaces = joinedBy('');
    this.#withSeparators = ['_', '-'].map(joinedBy);
  }

  get isPattern(): boolean {
    return this.options.match === 'regexp' || this.options.match === 'wildcard';
  }

  /** Adds the matching rows between `start` and `end` to `hits`. */
  scoreRows<File>(table: NameTable<File>, start: number, end: number, hits: BestHits<File>): void {
    const loosest = this.#withoutSpaces ?? this;
    const { mask } = loosest.#parts[0] ?? loosest.#whole;
    for (let row = table.nextRowWith(mask, start, end); row < end; row = table.nextRowWith(mask, row + 1, end)) {
      this.#scoreRow(table, row, hits);
    }
  }

  /** With `exact` or `prefix`, a query is read as a path only if no name matches it as written. */
  withoutNeedlessPaths<File>(sorted: Hit<File>[]): Hit<File>[] {
    const asWritten = this.#firstPathTier === Rank.NONE ? sorted.filter(({ score }) => score < this.#pathScore) : [];
    return asWritten.length > 0 ? asWritten : sorted;
  }

  get #pathScore(): number {
    return this.#firstPathTier * WORST;
  }

  #scoreRow<File>(table: NameTable<File>, row: number, hits: BestHits<File>): void {
    const { kinds, arity } = this.options;
    if ((kinds && !kinds.includes(table.kindAt(row))) || (arity !== undefined && arity !== table.arityAt(row))) return;
    const baseScore = this.weightOf
      ? Math.min(this.weightOf(table.kindAt(row)), MAX_WEIGHT) * KIND + Math.min(table.depthAt(row), MAX_DEPTH)
      : 0;
    const toBeat = hits.scoreToBeat(table.nameLengthAt(row)) ?? (this.#withoutSpaces ? 2 : 1) * NO_MATCH;
    const score = baseScore + this.#scoreMatch(table, row, toBeat - baseScore);
    if (score < toBeat) hits.add({ score, name: table.nameAt(row), table, row });
  }

  /** To save time, this may treat a match that cannot score below `toBeat` as no match. */
  #scoreMatch(table: NameTable, row: number, toBeat: number): number {
    if (toBeat <= 0) return NO_MATCH;
    const tier = ((toBeat - 1) / WORST) | 0;
    const worst = Math.max(tier - this.#firstPathTier, Math.min(tier, this.#firstPathTier - 1));
    const score = Math.min(this.#scoreName(table, row, worst), this.#scorePath(table, row));
    if (score < NO_MATCH || !this.#withoutSpaces) return score;
    let best = this.#withoutSpaces.#scoreMatch(table, row, toBeat - NO_MATCH);
    // A separator counts like a difference in case.
    for (const query of this.#withSeparators)
      best = Math.min(best, query.#scoreMatch(table, row, toBeat - NO_MATCH) + CASE);
    return NO_MATCH + best;
  }

  #scoreName(table: NameTable, row: number, worst: number): number {
    const rank = table.rankAt(row, this.#whole, worst);
    if (rank === Rank.NONE) return NO_MATCH;
    return this.#score(rank, 0, rank === Rank.EXACT_BUT_CASE) + (rank < this.#firstPathTier ? 0 : this.#pathScore);
  }

  /** Matches each part with the nearest ancestor that fits. Skipping an ancestor makes it a poor match. */
  #scorePath(table: NameTable, row: number): number {
    if (this.#parts.length === 0) return NO_MATCH;
    let [worst, sum, differsInCase] = [Rank.EXACT, 0, false];
    let next = row;
    for (let index = 0, count = 1; index < this.#parts.length; index += count) {
      let rank = Rank.NONE;
      for (let skipped = 0; rank === Rank.NONE; skipped++) {
        if (next === NO_ROW || (skipped > 0 && index === 0)) return NO_MATCH;
        // A name with dots, such as a package's, takes as many parts as it can.
        count = Math.min(table.dotsAt(next) + 1, this.#parts.length - index);
        while ((rank = table.rankAt(next, this.#matcherFor(index, count), Rank.SUBSEQUENCE)) === Rank.NONE && count > 1)
          count--;
        if (skipped > 0) rank = Math.max(rank, Rank.SUBSTRING);
        next = table.qualifierAt(next);
      }
      worst = Math.max(worst, rank);
      sum += this.#tierOf(rank);
      differsInCase ||= rank === Rank.EXACT_BUT_CASE;
    }
    return this.#score(worst, sum - this.#tierOf(worst), differsInCase) + this.#pathScore;
  }

  #matcherFor(index: number, count: number): Matcher {
    if (count === 1) return this.#parts[index] as Matcher;
    return getOrCreate(this.#joinedParts, `${index} ${count}`, () => {
      const { match = 'fuzzy', caseSensitive = false } = this.options;
      const end = this.#parts.length - index;
      const parts = this.text.split('.').slice(end - count, end);
      return createMatcher(parts.join('.'), match, caseSensitive);
    });
  }

  #score(worst: number, sumOfOthers: number, differsInCase: boolean): number {
    return this.#tierOf(worst) * WORST + Math.min(sumOfOthers, MAX_SUM) * SUM + (differsInCase ? CASE : 0);
  }

  /** For a lower-case query, rank by kind before case. */
  #tierOf(rank: number): number {
    return rank === Rank.EXACT_BUT_CASE && this.#isLowerCase ? Rank.EXACT : rank;
  }
}
