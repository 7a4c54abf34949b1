import { getOrCreate } from '../../shared/collections.js';
import type { NameInText, Reference } from '../../shared/references/reference-info.js';
import type { TextRange } from '../../shared/text/range.js';
import { quote } from '../../shared/wording.js';
import {
  FILE_START,
  isAbsent,
  isObject,
  isStrings,
  keepValid,
  type Unchecked,
  type ValueChecker,
} from './check-values.js';
import type { ResultFilter } from './own-keys.js';

/**
 * Copies the references in a parser's result. The entries of `membersOf` and `within` may share objects, form cycles and
 * nest to any depth. So each is copied once, and a list is filled in a loop at the end, and not by recursion.
 */
export class ReferenceChecker {
  readonly #lists = new Map<unknown, { place: TextRange; entries: Reference[] }>();
  readonly #entries = new Map<object, Reference>();

  constructor(
    private readonly values: ValueChecker,
    private readonly filter: ResultFilter,
  ) {}

  /** The copy of a list of entries, which stays empty until `finish` is called. */
  entriesIn(key: 'membersOf' | 'within', given: unknown, place: TextRange): Reference[] | undefined {
    if (isAbsent(given) || isAbsent(this.filter(key, given))) return undefined;
    if (!Array.isArray(given) && !this.#lists.has(given))
      this.values.report(`${key} must be a list of references`, place);
    return getOrCreate(this.#lists, given, () => ({ place, entries: [] })).entries;
  }

  /** Copies the items of `references`, and fills all lists of entries. */
  finish(items: readonly Unchecked<Reference>[]): { references: Reference[]; entries: Reference[] } {
    for (const { within, range } of items)
      if (!isAbsent(within)) this.entriesIn('within', within, this.values.clamp(range) ?? FILE_START);
    for (const [given, { place, entries }] of this.#lists) {
      for (const item of Array.isArray(given) ? (given as unknown[]) : [given])
        entries.push(getOrCreate(this.#entries, isObject(item) ? item : {}, () => this.#entry(item, place)));
    }
    const references = keepValid(items, (item) => {
      const reference = this.#entries.get(item) ?? this.#reference(item, FILE_START);
      return reference?.name ? reference : undefined;
    });
    return { references, entries: [...this.#entries.values()] };
  }

  /** A wrong entry is kept as an unknown type, so that uses of its members are not reported as unknown names. */
  #entry(item: unknown, place: TextRange): Reference {
    const isNamed = isObject(item) && !isAbsent((item as Unchecked<Reference>).name);
    if (!isNamed) this.values.report('an entry of membersOf or within must be a reference, with a name', place);
    return (isNamed ? this.#reference(item, place) : undefined) ?? { name: '', range: place };
  }

  /** A reference with a blank name is half typed. It is left out without a report, as such a declaration is. */
  #reference(item: Unchecked<Reference>, place: TextRange): Reference | undefined {
    const own = this.#nameInText(item, place);
    if (!own) return undefined;
    const given = this.values.list(item.qualifiers, 'qualifiers', own.range);
    if (this.values.hasTooMany(given, 'qualifiers', own.range)) return undefined;
    const qualifiers = keepValid(given, (each) => this.#nameInText(each, own.range));
    const kinds = this.values.strings(item.kinds, () => `the kinds of the reference ${quote(own.name)}`, own.range);
    // An earlier release ignored this key, so a parser may keep other data under it.
    const mustBe = isStrings(item.mustBe) ? item.mustBe : undefined;
    const isUnknown = (kind: string): boolean => !Object.hasOwn(this.values.kinds, kind);
    const unknown = kinds?.find(isUnknown) ?? mustBe?.find(isUnknown);
    const count = isAbsent(item.qualifiers) ? 0 : Array.isArray(item.qualifiers) ? item.qualifiers.length : NaN;
    if (unknown !== undefined) this.values.hasKnownKind({ kind: unknown }, own.name, own.range);
    if (qualifiers.length !== count || unknown !== undefined) return undefined;
    return {
      name: own.name,
      range: own.range,
      qualifiers: count > 0 ? qualifiers : undefined,
      kinds,
      mustBe,
      absolute: item.absolute ? true : undefined,
      skipScopes: typeof item.skipScopes === 'number' && item.skipScopes > 0 ? item.skipScopes : undefined,
      isSupertype: item.isSupertype ? true : undefined,
      within: this.entriesIn('within', item.within, own.range),
      hint: item.hint === true ? true : undefined,
    };
  }

  #nameInText(item: Unchecked<NameInText>, place: TextRange): NameInText | undefined {
    const range = this.values.range(item.range, 'the range of a reference', place);
    const name = this.values.oneLine(item.name, 'the name of a reference', range ?? place);
    return range && name?.trim() ? { name, range } : undefined;
  }
}
