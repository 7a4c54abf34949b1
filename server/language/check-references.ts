import type { NameInText, Reference } from '../../shared/references/reference-info.js';
import type { TextRange } from '../../shared/text/range.js';
import { quote } from '../../shared/wording.js';
import { FILE_START, isAbsent, isStrings, keepValid, type Unchecked, type ValueChecker } from './check-values.js';

/** Copies the references in a parser's result. */
export class ReferenceChecker {
  constructor(private readonly values: ValueChecker) {}

  /** A reference with a blank name is half typed. It is left out without a report, as such a declaration is. */
  reference(item: Unchecked<Reference>): Reference | undefined {
    const own = this.#nameInText(item, FILE_START);
    if (!own) return undefined;
    const given = this.values.list(item.qualifiers, 'qualifiers', own.range);
    if (this.values.hasTooMany(given, 'qualifiers', own.range)) return undefined;
    const qualifiers = keepValid(given, (each) => this.#nameInText(each, own.range));
    const kinds = this.values.strings(item.kinds, `the kinds of the reference ${quote(own.name)}`, own.range);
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
    };
  }

  #nameInText(item: Unchecked<NameInText>, place: TextRange): NameInText | undefined {
    const range = this.values.range(item.range, 'the range of a reference', place);
    const name = this.values.oneLine(item.name, 'the name of a reference', range ?? place);
    return range && name?.trim() ? { name, range } : undefined;
  }
}
