import { IntList } from '../int-list.js';
import type { Position, PositionRange, TextRange } from './range.js';

const LF = 10;
const CR = 13;
const TYPICAL_LINE_LENGTH = 24;

/** A text as it was at one moment. Ranges mean something only together with their snapshot. */
export class Snapshot {
  readonly #isCurrent: (() => boolean) | undefined;
  #isUntouched: (() => boolean) | undefined;
  #lineStarts: Int32Array | undefined;
  #lastLine = 0;
  #lineEnd: string | undefined;

  /** `isCurrent` tells whether the source still holds `text`. Without it the snapshot never expires. */
  constructor(
    readonly text: string,
    isCurrent?: () => boolean,
  ) {
    this.#isCurrent = isCurrent;
  }

  /**
   * @internal A cheap test of whether the file is unchanged, such as a check of its timestamp. True is certain, but
   * false only means that the file must be read to know. The function holds no reference to the text.
   */
  get $isUntouched(): (() => boolean) | undefined {
    return this.#isUntouched;
  }

  /** @internal */
  $withQuickTest(isUntouched: () => boolean): this {
    this.#isUntouched = isUntouched;
    return this;
  }

  /** Whether the source has changed since. `text` stays readable either way. */
  get isExpired(): boolean {
    return this.#isUntouched?.() !== true && this.#isCurrent?.() === false;
  }

  /** Two versions of one buffer are unequal even if their texts are the same. */
  equals(other: Snapshot): boolean {
    return this === other || (this.text === other.text && !this.isExpired && !other.isExpired);
  }

  /** The first line end in the text, or LF if there is none. */
  get lineEnd(): string {
    return (this.#lineEnd ??= /\r\n?|\n/.exec(this.text)?.[0] ?? '\n');
  }

  slice(range: TextRange): string {
    return this.text.slice(range.start, range.end);
  }

  /** The range of a line without its line end. A line past the last is empty and lies at the end. */
  lineRange(line: number): TextRange {
    const { text } = this;
    const start = this.#lines[line] ?? text.length;
    let end = this.#lines[line + 1] ?? text.length;
    if (end > start && text.charCodeAt(end - 1) === LF) end--;
    if (end > start && text.charCodeAt(end - 1) === CR) end--;
    return { start, end };
  }

  /** A position past the end of its line, or of the text, is moved back to that end. */
  offsetAt({ line, character }: Position): number {
    const { start, end } = this.lineRange(line);
    return Math.min(start + character, end);
  }

  positionAt(offset: number): Position {
    const line = this.#lineAt(offset);
    return { line, character: offset - (this.#lines[line] as number) };
  }

  /** Returns the line of an offset, counted from 0. */
  lineAt(offset: number): number {
    return this.#lineAt(offset);
  }

  #lineAt(offset: number): number {
    const starts = this.#lines;
    // Most callers go through a file in order, so the line is the last one asked for, or the next.
    const last = this.#lastLine;
    let line = (starts[last] as number) <= offset ? last : 0;
    let after = last + 2 < starts.length && (starts[last + 2] as number) > offset ? last + 2 : starts.length;
    while (after - line > 1) {
      const middle = (line + after) >>> 1;
      if ((starts[middle] as number) <= offset) line = middle;
      else after = middle;
    }
    return (this.#lastLine = line);
  }

  positionsOf(range: TextRange): PositionRange {
    return { start: this.positionAt(range.start), end: this.positionAt(range.end) };
  }

  get #lines(): Int32Array {
    return (this.#lineStarts ??= findLineStarts(this.text));
  }
}

/** LF, CRLF and a lone CR each end a line. */
function findLineStarts(text: string): Int32Array {
  const starts = new IntList(text.length / TYPICAL_LINE_LENGTH + 2);
  starts.push(0);
  if (text.includes('\r')) {
    const lineEnd = /\r\n?|\n/g;
    while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  } else {
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  }
  return starts.items;
}
