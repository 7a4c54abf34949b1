import { MAX_NESTING } from '../../shared/outline/outline-table.js';
import type { AnyImport, Reference } from '../../shared/references/reference-info.js';
import { contains, type TextRange } from '../../shared/text/range.js';
import { listed, quote } from '../../shared/wording.js';
import { describeValue } from './author-errors.js';
import { ReferenceChecker } from './check-references.js';
import { FILE_START, isAbsent, isRange, isStrings, keepValid, type Unchecked, ValueChecker } from './check-values.js';
import type { ResultFilter } from './own-keys.js';
import type { ParsedDeclaration, ParsedProblem, ParseResult, ProblemSeverity } from './parse-result.js';

/** The most urgent comes first. */
export const SEVERITIES = ['error', 'warning', 'information', 'hint'];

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
  readonly entries: readonly Reference[];
  readonly hasMembersOf: boolean;
  readonly namespace: readonly string[] | undefined;
  readonly imports: readonly AnyImport[] | undefined;
}

/**
 * Copies a parser's result. A wrong item is mended or left out, and gets a problem at its own place.
 * This is not a schema, because it runs for every declaration of every file and is mostly about how ranges relate.
 */
export class OutlineChecker {
  readonly #values: ValueChecker;
  readonly #references: ReferenceChecker;
  /** The declarations whose children are being checked. */
  readonly #open = new Set<object>();
  #hasLocals = false;
  #hasMembersOf = false;
  /** This is the place of an item that has no name, although it does not look like an anonymous declaration. */
  #missingName: TextRange | undefined;

  constructor(
    text: string,
    kinds: Readonly<Record<string, string>>,
    fileName: string,
    private readonly filter: ResultFilter = (_key, value) => value,
  ) {
    this.#values = new ValueChecker(text, kinds, fileName);
    this.#references = new ReferenceChecker(this.#values, filter);
  }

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
    if (isAbsent(given.declarations) && !result.incomplete)
      this.#values.report("it lacks the key 'declarations'", FILE_START);
    const declarations = this.#declarations(given.declarations, FILE_START);
    if (declarations.length === 0 && this.#missingName)
      this.#values.report('no declaration has a name', this.#missingName);
    const hasLosses = Boolean(result.incomplete) || this.#values.mistakes.length > 0;
    const comments = keepValid(this.#values.list(result.comments, 'comments'), (each) =>
      this.#values.range(each, 'a comment'),
    );
    const problems = this.#values.list(result.problems, 'problems').map((each) => this.#problem(each));
    const { references, entries } = this.#references.finish(this.#values.list(result.references, 'references'));
    const imports = this.#values.list(result.imports, 'imports').map((each) => this.#import(each));
    const namespace = this.#values
      .strings(result.namespace, () => 'namespace', FILE_START)
      ?.filter((part) => part !== '');
    const isTooDeep = this.#values.hasTooMany(namespace, 'parts of the namespace', FILE_START);
    return {
      declarations,
      comments: comments.sort(byStart),
      problems: problems.concat(this.#values.mistakes),
      incomplete: Boolean(result.incomplete),
      isBroken: Boolean(result.incomplete) || problems.some(({ severity }) => severity === 'error'),
      hasLosses,
      hasLocals: this.#hasLocals,
      references: isAbsent(result.references) ? undefined : references.sort((a, b) => byStart(a.range, b.range)),
      entries,
      hasMembersOf: this.#hasMembersOf,
      namespace: isTooDeep ? undefined : namespace,
      imports: isAbsent(result.imports) ? undefined : imports,
    };
  }

  #declarations(list: unknown, parentName: TextRange): ParsedDeclaration[] {
    const checked: ParsedDeclaration[] = [];
    for (const item of this.#values.list(list, 'declarations', parentName))
      this.#addDeclaration(item, parentName, checked);
    return checked.sort((a, b) => a.fullRange.start - b.fullRange.start || lastStartIn(a) - lastStartIn(b));
  }

  /** If a declaration must be left out, its children take its place among the `siblings`. */
  #addDeclaration(item: Unchecked<ParsedDeclaration>, parentName: TextRange, siblings: ParsedDeclaration[]): void {
    const [givenName, givenFull] = [this.#values.clamp(item.identifyingRange), this.#values.clamp(item.fullRange)];
    const place = givenName ?? givenFull ?? parentName;
    if (this.#open.size >= MAX_NESTING || this.#open.has(item))
      return this.#values.report(`declarations nest more than ${MAX_NESTING} deep, which is the limit`, place);
    let children: ParsedDeclaration[] | undefined;
    if (!isAbsent(item.children)) {
      this.#open.add(item);
      children = this.#declarations(item.children, place);
      this.#open.delete(item);
    }
    // Half-typed text has blank names, so those are not reported.
    const name = this.#values.oneLine(item.name, 'the name of a declaration', place) ?? '';
    if (isAbsent(item.name)) {
      const hasOtherShape = !givenName && !givenFull && Object.keys(item).length > 0;
      if (hasOtherShape || (givenName && givenName.start < givenName.end)) this.#missingName ??= place;
    }
    if (name.trim() === '' || !this.#values.hasKnownKind(item, name, place) || !this.#hasRange(item, name, place)) {
      for (const child of children ?? []) siblings.push(child);
      return;
    }
    const identifyingRange = givenName ?? { start: place.start, end: place.start };
    let fullRange = givenFull ?? place;
    if (!contains(fullRange, identifyingRange)) {
      this.#values.report(
        `the name of ${quote(name)} (${span(place)}) lies outside its fullRange ${span(fullRange)}`,
        place,
      );
      fullRange = hull(fullRange, identifyingRange);
    }
    const parentRange = fullRange;
    for (const child of children ?? []) {
      if (contains(parentRange, child.fullRange)) continue;
      const parent = `${quote(name)} (${span(parentRange)})`;
      const mistake = `the child ${quote(child.name)} (${span(child.fullRange)}) lies outside its parent ${parent}`;
      this.#values.report(mistake, child.identifyingRange);
      fullRange = hull(fullRange, child.fullRange);
    }
    const detail = this.#values.oneLine(item.detail, 'the detail of a declaration', place);
    const documentation = this.#values.string(
      this.filter('documentation', item.documentation),
      'the documentation of a declaration',
      place,
    );
    const visibleIn = isAbsent(this.filter('visibleIn', item.visibleIn))
      ? undefined
      : (this.#values.range(item.visibleIn, `visibleIn of ${quote(name)}`, place) ?? fullRange);
    this.#hasLocals ||= visibleIn !== undefined;
    const membersOf = this.#references.entriesIn('membersOf', item.membersOf, place);
    this.#hasMembersOf ||= membersOf !== undefined;
    siblings.push({
      kind: item.kind as string,
      name,
      fullRange,
      identifyingRange,
      detail,
      documentation,
      visibleIn,
      membersOf,
      children,
    });
  }

  /** One valid range is enough to keep a declaration. */
  #hasRange({ fullRange, identifyingRange }: Unchecked<ParsedDeclaration>, name: string, place: TextRange): boolean {
    if (!isRange(fullRange)) this.#values.range(fullRange, `the fullRange of ${quote(name)}`, place);
    if (!isRange(identifyingRange))
      this.#values.range(identifyingRange, `the identifyingRange of ${quote(name)}`, place);
    return isRange(fullRange) || isRange(identifyingRange);
  }

  /** An import with a wrong range still counts, or every name from that file would be unknown. */
  #import(item: Unchecked<AnyImport>): AnyImport {
    const range = this.#values.range(item.range, 'the range of an import') ?? FILE_START;
    const path = this.#values.string(item.path, 'the path of an import', range) ?? '';
    const as = this.#values.string(item.as, "the 'as' of an import", range);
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

  #problem({ code, severity, message, range }: Unchecked<AnyProblem>): AnyProblem {
    const place = this.#values.range(range, 'the range of a problem') ?? FILE_START;
    if (typeof code !== 'string' || typeof message !== 'string')
      this.#values.report('the code and the message of a problem must be strings', place);
    const isKnown = SEVERITIES.includes(severity as string);
    if (!isKnown) {
      const known = listed(SEVERITIES.map(quote), 'or');
      this.#values.report(`the severity of a problem must be ${known}, but is ${describeValue(severity)}`, place);
    }
    return {
      code: typeof code === 'string' ? code : 'syntax',
      severity: isKnown ? (severity as ProblemSeverity) : 'error',
      message: typeof message === 'string' ? message : describeValue(message),
      range: place,
    };
  }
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
