import { styleText } from 'node:util';
import stringWidth from 'string-width';
import type { Problem } from '../../../shared/outline/outline.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { messageWithPlace } from '../../features/diagnostics.js';
import { printable } from '../../io/printable.js';
import { JsonArray } from './json-array.js';
import { formatPlace, placeOf } from './records.js';
import type { Terminal } from './terminal.js';

/** At most this many characters of the source line are shown on each side of the problem's start. */
const CONTEXT_LENGTH = 80;

/** Writes the output of `check` in one format. */
export interface ProblemWriter {
  add(path: string, snapshot: Snapshot, problem: Problem): void;
  /** `isComplete` is false if the command has failed, so that some files may not have been checked. */
  end?(isComplete: boolean): void;
}

export function textWriter(terminal: Terminal): ProblemWriter {
  return { add: (...found) => terminal.write(toText(...found, terminal.usesColor)) };
}

export function jsonWriter(terminal: Terminal): ProblemWriter {
  return arrayWriter(terminal, toRecord);
}

/** Writes a JSON array with one item for each problem. */
export function arrayWriter(terminal: Terminal, convert: typeof toRecord): ProblemWriter {
  const array = new JsonArray(terminal);
  return { add: (...found) => array.add(convert(...found)), end: () => array.end() };
}

/** The part of its line that is shown around an offset. */
export function contextAt(snapshot: Snapshot, offset: number): { before: string; after: string } {
  const line = snapshot.lineRange(snapshot.lineAt(offset));
  const start = Math.max(line.start, offset - CONTEXT_LENGTH);
  const end = Math.min(line.end, offset + CONTEXT_LENGTH);
  return {
    before: (start > line.start ? '...' : '') + snapshot.slice({ start, end: offset }),
    after: snapshot.slice({ start: offset, end }) + (end < line.end ? '...' : ''),
  };
}

function toRecord(path: string, snapshot: Snapshot, problem: Problem): object {
  const { severity, code, range } = problem;
  const message = messageWithPlace(problem, snapshot);
  return { ...placeOf(path, snapshot, range.start), severity, code, message, range: snapshot.positionsOf(range) };
}

function toText(path: string, snapshot: Snapshot, problem: Problem, usesColor: boolean): string {
  const { severity, range } = problem;
  const paint = (style: 'bold' | 'red' | 'yellow', text: string): string =>
    usesColor ? styleText(style, text, { validateStream: false }) : text;
  const color = severity === 'error' ? 'red' : 'yellow';
  const place = placeOf(path, snapshot, range.start);
  const { before, after } = contextAt(snapshot, range.start);
  // The caret's indentation copies the line's tabs, because only the terminal knows how wide they are.
  const indent = printable(before).replace(/[^\t]+/g, (run) => ' '.repeat(stringWidth(run)));

  const heading = `${paint('bold', `${formatPlace(place)}:`)} ${paint(color, `${severity}:`)} ${printable(messageWithPlace(problem, snapshot))}`;
  return `${heading}\n  ${printable(before + after)}\n  ${indent}${paint(color, '^')}\n`;
}
