import { resolve } from 'node:path';
import type { Problem } from '../../../shared/outline/outline.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { messageWithPlace } from '../../features/diagnostics.js';
import { printable } from '../../io/printable.js';
import { isWithin, realPath } from '../../workspace/files/paths.js';
import { shownPath, STANDARD_INPUT } from '../input/arguments.js';
import { formatPlace, placeOf } from './records.js';

/** Formats a problem as a workflow command of GitHub Actions. */
export function toAnnotation(path: string, snapshot: Snapshot, problem: Problem): string {
  const file = pathInWorkspace(path);
  const start = placeOf(file, snapshot, problem.range.start);
  const end = placeOf(file, snapshot, problem.range.end);
  // GitHub takes columns only for an annotation on one line.
  const extent = end.line === start.line ? `col=${start.column},endColumn=${end.column}` : `endLine=${end.line}`;
  const properties = `file=${escape(file, /[%\r\n:,]/g)},line=${start.line},${extent},title=${escape(problem.code, /[%\r\n:,]/g)}`;
  // The job's log shows the message and none of the properties.
  const message = `${formatPlace(start)}: ${messageWithPlace(problem, snapshot)}`;
  return `::${['error', 'warning'].includes(problem.severity) ? problem.severity : 'notice'} ${properties}::${escape(message, /[%\r\n]/g)}\n`;
}

/** GitHub looks for a file from the top of the checkout, whatever the step's working folder is. */
function pathInWorkspace(path: string): string {
  const { GITHUB_WORKSPACE } = process.env;
  if (!GITHUB_WORKSPACE || path === STANDARD_INPUT) return path;
  const workspace = realPath(GITHUB_WORKSPACE);
  const inside = [realPath(path), resolve(path)].find((spelling) => isWithin(spelling, workspace));
  return inside === undefined ? path : shownPath(inside, workspace);
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
