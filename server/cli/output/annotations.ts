import type { Problem } from '../../../shared/outline/outline.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { messageWithPlace } from '../../features/diagnostics.js';
import { printable } from '../../io/printable.js';
import { relativeToCheckout } from './checkout.js';
import type { ProblemWriter } from './problem-writers.js';
import { formatPlace, placeOf } from './records.js';
import type { Terminal } from './terminal.js';

/** Writes each problem as a workflow command of GitHub Actions. */
export function githubWriter(terminal: Terminal): ProblemWriter {
  const inCheckout = relativeToCheckout(process.env.GITHUB_WORKSPACE);
  return { add: (path, ...problem) => terminal.write(toAnnotation(inCheckout(path), ...problem)) };
}

function toAnnotation(file: string, snapshot: Snapshot, problem: Problem): string {
  const start = placeOf(file, snapshot, problem.range.start);
  const end = placeOf(file, snapshot, problem.range.end);
  // GitHub takes columns only for an annotation on one line.
  const extent = end.line === start.line ? `col=${start.column},endColumn=${end.column}` : `endLine=${end.line}`;
  const properties = `file=${escape(file, /[%\r\n:,]/g)},line=${start.line},${extent},title=${escape(problem.code, /[%\r\n:,]/g)}`;
  // The job's log shows the message and none of the properties.
  const message = `${formatPlace(start)}: ${messageWithPlace(problem, snapshot)}`;
  return `::${['error', 'warning'].includes(problem.severity) ? problem.severity : 'notice'} ${properties}::${escape(message, /[%\r\n]/g)}\n`;
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
