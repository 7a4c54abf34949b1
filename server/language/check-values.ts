import { MAX_NESTING } from '../../shared/outline/outline-table.js';
import type { TextRange } from '../../shared/text/range.js';
import { listed, quote } from '../../shared/wording.js';
import { PARSER_FAILED_CODE } from '../workspace/files/limits.js';
import { describeValue } from './author-errors.js';
import type { ParsedDeclaration, ParsedProblem } from './parse-result.js';

export const FILE_START: TextRange = { start: 0, end: 0 };

/** The parser is not ours, so any field of its result may hold anything. */
export type Unchecked<Item> = { readonly [Key in keyof Item]?: unknown };

/** Reads the single values in a parser's result for one text, and collects the mistakes in them. */
export class ValueChecker {
  readonly mistakes: ParsedProblem[] = [];

  constructor(
    private readonly text: string,
    readonly kinds: Readonly<Record<string, string>>,
    private readonly fileName: string,
  ) {}

  hasKnownKind({ kind }: Unchecked<ParsedDeclaration>, name: string, place: TextRange): boolean {
    if (typeof kind === 'string' && Object.hasOwn(this.kinds, kind)) return true;
    const known = listed(Object.keys(this.kinds), 'and');
    this.report(`${quote(name)} has the unknown kind ${describeValue(kind)}; the kinds are ${known}`, place);
    return false;
  }

  /** The time to resolve a name grows with the square of the number of its parts, so that number has a limit. */
  hasTooMany(parts: readonly unknown[] | undefined, what: string, place: TextRange): boolean {
    if (!parts || parts.length <= MAX_NESTING) return false;
    this.report(`there are more than ${MAX_NESTING} ${what}, which is the limit`, place);
    return true;
  }

  /** `what` is called only for a mistake, since this runs for every reference. */
  strings(list: unknown, what: () => string, place: TextRange): readonly string[] | undefined {
    if (isStrings(list)) return list;
    if (!isAbsent(list)) this.report(`${what()} must be a list of strings`, place);
    return undefined;
  }

  list(list: unknown, what: string, place = FILE_START): object[] {
    const objects = Array.isArray(list) ? list.filter(isObject) : [];
    if (Array.isArray(list) ? objects.length < list.length : !isAbsent(list))
      this.report(`${what} must be a list of objects`, place);
    return objects;
  }

  string(value: unknown, what: string, place: TextRange): string | undefined {
    if (typeof value === 'string') return value;
    if (!isAbsent(value)) this.report(`${what} must be a string, but is ${describeValue(value)}`, place);
    return undefined;
  }

  oneLine(value: unknown, what: string, place: TextRange): string | undefined {
    const text = this.string(value, what, place);
    return text && onOneLine(text);
  }

  range(range: unknown, what: string, place = FILE_START): TextRange | undefined {
    if (!isRange(range)) {
      const mistake = `${what} must be { start, end } with 0 <= start <= end, but is ${describeValue(range)}`;
      const start = isObject(range) ? (range as Unchecked<TextRange>).start : undefined;
      this.report(mistake, place === FILE_START ? (this.clamp({ start, end: start }) ?? place) : place);
    }
    return this.clamp(range);
  }

  /** Half-typed text often gives a range past the end, so that is cut off without a report. */
  clamp(range: unknown): TextRange | undefined {
    const { length } = this.text;
    return isRange(range) ? { start: Math.min(range.start, length), end: Math.min(range.end, length) } : undefined;
  }

  report(mistake: string, range: TextRange): void {
    const message = `The parser's outline is wrong for ${this.fileName}: ${mistake}`;
    this.mistakes.push({ code: PARSER_FAILED_CODE, severity: 'error', message, range });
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
export function keepValid<Valid>(items: readonly object[], check: (item: object) => Valid | undefined): Valid[] {
  const valid: Valid[] = [];
  for (const item of items) {
    const checked = check(item);
    if (checked) valid.push(checked);
  }
  // `push` leaves spare room in the list. A copy has none, which halves the memory of a qualified reference.
  return valid.slice();
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

export function isStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isRange(value: unknown): value is TextRange {
  if (!isObject(value)) return false;
  const { start, end } = value as TextRange;
  return Number.isInteger(start) && (Number.isInteger(end) || end === Infinity) && start >= 0 && start <= end;
}
