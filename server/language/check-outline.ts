import { MAX_NESTING } from '../../shared/outline/outline-table.js';
import type { AnyImport, NameInText, Reference } from '../../shared/references/reference-info.js';
import { contains, type TextRange } from '../../shared/text/range.js';
import { listed, quote } from '../../shared/wording.js';
import { PARSER_FAILED_CODE } from '../workspace/files/limits.js';
import { describeValue } from './author-errors.js';
import type { ResultFilter } from './own-keys.js';
import type { ParsedDeclaration, ParsedProblem, ParseResult, ProblemSeverity } from './parse-result.js';

/** The most urgent comes first. */
export const SEVERITIES = ['error', 'warning', 'information', 'hint'];
const FILE_START: TextRange = { start: 0, end: 0 };

type AnyProblem = ParsedProblem<ProblemSeverity>;

/** A parser's result in which every item is valid and every list is in source order. */
export interface CheckedOutline {
  readonly declarations: readonly ParsedDeclaration[];
  readonly comments: readonly TextRange[];
  readonly problems: readonly AnyProblem[];
  readonly incomplete: boolean;
  /** Whether the parser itself has reported an error, or has stopped at one. */
  readonly isBroken: boolean;
  /** Whether declarations may be missing, because the parser has stopped at an error or has got some of them wrong. */
  readonly hasLosses: boolean;
  readonly hasLocals: boolean;
  readonly references: readonly Reference[] | undefined;
  readonly namespace: readonly string[] | undefined;
  readonly imports: readonly AnyImport[] | undefined;
}

/** The parser is not ours, so any field of its result may hold anything. */
type Unchecked<Item> = { readonly [Key in keyof Item]?: unknown };

/**
 * Copies a parser's result. A wrong item is mended or left out, and gets a problem at its own place.
 * This is not a schema, because it runs for every declaration of every file and is mostly about how ranges relate.
 */
export class OutlineChecker {
  readonly #mistakes: AnyProblem[] = [];
  /** The declarations whose children are being checked. */
  readonly #open = new Set<object>();
  #hasLocals = false;
  /** This is the place of an item that has no name, although it does not look like an anonymous declaration. */
  #missingName: TextRange | undefined;

  constructor(
    private readonly text: string,
    private readonly kinds: Readonly<Record<string, string>>,
    private readonly fileName: string,
    private readonly filter: ResultFilter = (_key, value) => value,
  ) {}

  check(given: Unchecked<ParseResult>): CheckedOutline {
    // If the parser shows other signs of having stopped, any true value counts as `incomplete`.
    const hasStopped = isAbsent(given.declarations) || (Array.isArray(given.problems) && given.problems.length > 0);
    const result = {
      comments: given.comments,
      problems: given.problems,
      references: this.filter('references', given.references),
      imports: this.filter('imports', given.imports),
      namespace: this.filter('namespace', given.namespace),
      incomplete: hasStopped ? given.incomplete : this.filter('incomplete', given.incomplete),
    };
    if (isAbsent(given.declarations) && !result.incomplete) this.#report("it lacks the key 'declarations'", FILE_START);
    const declarations = this.#declarations(given.declarations, FILE_START);
    if (declarations.length === 0 && this.#missingName) this.#report('no declaration has a name', this.#missingName);
    const hasLosses = Boolean(result.incomplete) || this.#mistakes.length > 0;
    const comments = keepValid(this.#list(result.comments, 'comments'), (each) => this.#range(each, 'a comment'));
    const problems = this.#list(result.problems, 'problems').map((each) => this.#problem(each));
    const references = keepValid(this.#list(result.references, 'references'), (each) => this.#reference(each));
    const imports = this.#list(result.imports, 'imports').map((each) => this.#import(each));
    const namespace = this.#strings(result.namespace, 'namespace', FILE_START)?.filter((part) => part !== '');
    const isTooDeep = this.#hasTooMany(namespace, 'parts of the namespace', FILE_START);
    return {
      declarations,
      comments: comments.sort(byStart),
      problems: problems.concat(this.#mistakes),
      incomplete: Boolean(result.incomplete),
      isBroken: Boolean(result.incomplete) || problems.some(({ severity }) => severity === 'error'),
      hasLosses,
      hasLocals: this.#hasLocals,
      references: isAbsent(result.references) ? undefined : references.sort((a, b) => byStart(a.range, b.range)),
      namespace: isTooDeep ? undefined : namespace,
      imports: isAbsent(result.imports) ? undefined : imports,
    };
  }

  #declarations(list: unknown, parentName: TextRange): ParsedDeclaration[] {
    const checked: ParsedDeclaration[] = [];
    for (const item of this.#list(list, 'declarations', parentName)) this.#addDeclaration(item, parentName, checked);
    return checked.sort((a, b) => a.fullRange.start - b.fullRange.start || lastStartIn(a) - lastStartIn(b));
  }

  /** If a declaration must be left out, its children take its place among the `siblings`. */
  #addDeclaration(item: Unchecked<ParsedDeclaration>, parentName: TextRange, siblings: ParsedDeclaration[]): void {
    const [givenName, givenFull] = [this.#clamp(item.identifyingRange), this.#clamp(item.fullRange)];
    const place = givenName ?? givenFull ?? parentName;
    if (this.#open.size >= MAX_NESTING || this.#open.has(item))
      return this.#report(`declarations nest more than ${MAX_NESTING} deep, which is the limit`, place);
    let children: ParsedDeclaration[] | undefined;
    if (!isAbsent(item.children)) {
      this.#open.add(item);
      children = this.#declarations(item.children, place);
      this.#open.delete(item);
    }
    // Half-typed text has blank names, so those are not reported.
    const name = this.#oneLine(item.name, 'the name of a declaration', place) ?? '';
    if (isAbsent(item.name)) {
      const hasOtherShape = !givenName && !givenFull && Object.keys(item).length > 0;
      if (hasOtherShape || (givenName && givenName.start < givenName.end)) this.#missingName ??= place;
    }
    if (name.trim() === '' || !this.#hasKnownKind(item, name, place) || !this.#hasRange(item, name, place)) {
      for (const child of children ?? []) siblings.push(child);
      return;
    }
    const identifyingRange = givenName ?? { start: place.start, end: place.start };
    let fullRange = givenFull ?? place;
    if (!contains(fullRange, identifyingRange)) {
      this.#report(`the name of ${quote(name)} (${span(place)}) lies outside its fullRange ${span(fullRange)}`, place);
      fullRange = hull(fullRange, identifyingRange);
    }
    const parentRange = fullRange;
    for (const child of children ?? []) {
      if (contains(parentRange, child.fullRange)) continue;
      const parent = `${quote(name)} (${span(parentRange)})`;
      const mistake = `the child ${quote(child.name)} (${span(child.fullRange)}) lies outside its parent ${parent}`;
      this.#report(mistake, child.identifyingRange);
      fullRange = hull(fullRange, child.fullRange);
    }
    const detail = this.#oneLine(item.detail, 'the detail of a declaration', place);
    const documentation = this.#string(
      this.filter('documentation', item.documentation),
      'the documentation of a declaration',
      place,
    );
    const visibleIn = isAbsent(this.filter('visibleIn', item.visibleIn))
      ? undefined
      : (this.#range(item.visibleIn, `visibleIn of ${quote(name)}`, place) ?? fullRange);
    this.#hasLocals ||= visibleIn !== undefined;
    siblings.push({
      kind: item.kind as string,
      name,
      fullRange,
      identifyingRange,
      detail,
      documentation,
      visibleIn,
      children,
    });
  }

  #hasKnownKind({ kind }: Unchecked<ParsedDeclaration>, name: string, place: TextRange): boolean {
    if (typeof kind === 'string' && Object.hasOwn(this.kinds, kind)) return true;
    const known = listed(Object.keys(this.kinds), 'and');
    this.#report(`${quote(name)} has the unknown kind ${describeValue(kind)}; the kinds are ${known}`, place);
    return false;
  }

  /** One valid range is enough to keep a declaration. */
  #hasRange({ fullRange, identifyingRange }: Unchecked<ParsedDeclaration>, name: string, place: TextRange): boolean {
    if (!isRange(fullRange)) this.#range(fullRange, `the fullRange of ${quote(name)}`, place);
    if (!isRange(identifyingRange)) this.#range(identifyingRange, `the identifyingRange of ${quote(name)}`, place);
    return isRange(fullRange) || isRange(identifyingRange);
  }

  /** A reference with a blank name is half typed. It is left out without a report, as such a declaration is. */
  #reference(item: Unchecked<Reference>): Reference | undefined {
    const own = this.#nameInText(item, FILE_START);
    if (!own) return undefined;
    const given = this.#list(item.qualifiers, 'qualifiers', own.range);
    if (this.#hasTooMany(given, 'qualifiers', own.range)) return undefined;
    const qualifiers = keepValid(given, (each) => this.#nameInText(each, own.range));
    const kinds = this.#strings(item.kinds, `the kinds of the reference ${quote(own.name)}`, own.range);
    // An earlier release ignored this key, so a parser may keep other data under it.
    const mustBe = isStrings(item.mustBe) ? item.mustBe : undefined;
    const isUnknown = (kind: string): boolean => !Object.hasOwn(this.kinds, kind);
    const unknown = kinds?.find(isUnknown) ?? mustBe?.find(isUnknown);
    const count = isAbsent(item.qualifiers) ? 0 : Array.isArray(item.qualifiers) ? item.qualifiers.length : NaN;
    if (unknown !== undefined) this.#hasKnownKind({ kind: unknown }, own.name, own.range);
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

  /** The time to resolve a name grows with the square of the number of its parts, so that number has a limit. */
  #hasTooMany(parts: readonly unknown[] | undefined, what: string, place: TextRange): boolean {
    if (!parts || parts.length <= MAX_NESTING) return false;
    this.#report(`there are more than ${MAX_NESTING} ${what}, which is the limit`, place);
    return true;
  }

  #nameInText(item: Unchecked<NameInText>, place: TextRange): NameInText | undefined {
    const range = this.#range(item.range, 'the range of a reference', place);
    const name = this.#oneLine(item.name, 'the name of a reference', range ?? place);
    return range && name?.trim() ? { name, range } : undefined;
  }

  /** An import with a wrong range still counts, or every name from that file would be unknown. */
  #import(item: Unchecked<AnyImport>): AnyImport {
    const range = this.#range(item.range, 'the range of an import') ?? FILE_START;
    const path = this.#string(item.path, 'the path of an import', range) ?? '';
    const as = this.#string(item.as, "the 'as' of an import", range);
    const { reexport, beside, external } = item;
    const isNamespace = isStrings(external) && external.length > 0;
    return {
      path,
      range,
      as,
      reexport: reexport ? true : undefined,
      // An earlier release ignored this key, so a parser may keep other data under it.
      beside: beside === true ? true : undefined,
      external: isNamespace ? external : external ? true : undefined,
    };
  }

  #strings(list: unknown, what: string, place: TextRange): readonly string[] | undefined {
    if (isStrings(list)) return list;
    if (!isAbsent(list)) this.#report(`${what} must be a list of strings`, place);
    return undefined;
  }

  #problem({ code, severity, message, range }: Unchecked<AnyProblem>): AnyProblem {
    const place = this.#range(range, 'the range of a problem') ?? FILE_START;
    if (typeof code !== 'string' || typeof message !== 'string')
      this.#report('the code and the message of a problem must be strings', place);
    const isKnown = SEVERITIES.includes(severity as string);
    if (!isKnown) {
      const known = listed(SEVERITIES.map(quote), 'or');
      this.#report(`the severity of a problem must be ${known}, but is ${describeValue(severity)}`, place);
    }
    return {
      code: typeof code === 'string' ? code : 'syntax',
      severity: isKnown ? (severity as ProblemSeverity) : 'error',
      message: typeof message === 'string' ? message : describeValue(message),
      range: place,
    };
  }

  #list(list: unknown, what: string, place = FILE_START): object[] {
    const objects = Array.isArray(list) ? list.filter(isObject) : [];
    if (Array.isArray(list) ? objects.length < list.length : !isAbsent(list))
      this.#report(`${what} must be a list of objects`, place);
    return objects;
  }

  #string(value: unknown, what: string, place: TextRange): string | undefined {
    if (typeof value === 'string') return value;
    if (!isAbsent(value)) this.#report(`${what} must be a string, but is ${describeValue(value)}`, place);
    return undefined;
  }

  #oneLine(value: unknown, what: string, place: TextRange): string | undefined {
    const text = this.#string(value, what, place);
    return text && onOneLine(text);
  }

  #range(range: unknown, what: string, place = FILE_START): TextRange | undefined {
    if (!isRange(range)) {
      const mistake = `${what} must be { start, end } with 0 <= start <= end, but is ${describeValue(range)}`;
      const start = isObject(range) ? (range as Unchecked<TextRange>).start : undefined;
      this.#report(mistake, place === FILE_START ? (this.#clamp({ start, end: start }) ?? place) : place);
    }
    return this.#clamp(range);
  }

  /** Half-typed text often gives a range past the end, so that is cut off without a report. */
  #clamp(range: unknown): TextRange | undefined {
    const { length } = this.text;
    return isRange(range) ? { start: Math.min(range.start, length), end: Math.min(range.end, length) } : undefined;
  }

  #report(mistake: string, range: TextRange): void {
    const message = `The parser's outline is wrong for ${this.fileName}: ${mistake}`;
    this.#mistakes.push({ code: PARSER_FAILED_CODE, severity: 'error', message, range });
  }
}

/** Replaces each line break, with the white space around it, by one space. */
export function onOneLine(text: string): string {
  if (!/[\r\n]/.test(text)) return text;
  return text
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter(Boolean)
    .join(' ');
}

/** This does the job of `flatMap` several times faster, which matters for the many comments in a file. */
function keepValid<Valid>(items: readonly object[], check: (item: object) => Valid | undefined): Valid[] {
  const valid: Valid[] = [];
  for (const item of items) {
    const checked = check(item);
    if (checked) valid.push(checked);
  }
  return valid;
}

function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

function isStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function isRange(value: unknown): value is TextRange {
  if (!isObject(value)) return false;
  const { start, end } = value as TextRange;
  return Number.isInteger(start) && (Number.isInteger(end) || end === Infinity) && start >= 0 && start <= end;
}

/** A table is searched by where its rows start, so of two siblings that start together the one with children comes last. */
function lastStartIn({ children, fullRange }: ParsedDeclaration): number {
  const last = children?.at(-1);
  return last ? lastStartIn(last) : fullRange.start;
}

function hull(a: TextRange, b: TextRange): TextRange {
  return { start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) };
}

function byStart(a: TextRange, b: TextRange): number {
  return a.start - b.start;
}

function span({ start, end }: TextRange): string {
  return `${start}-${end}`;
}
