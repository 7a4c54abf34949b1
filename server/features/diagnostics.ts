import type { Problem } from '../../shared/outline/outline.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { SEVERITIES } from '../language/check-outline.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import type { ProjectOptions } from '../workspace/projects/options.js';

const MAX_DIAGNOSTICS = 100;

/** All problems of a file but the warnings that the user has turned off. `unknown` are those that an analysis found. */
export function relevantProblems(
  fileBody: WorkspaceFileBody,
  { ignoredWarnings }: ProjectOptions = fileBody.element.$options,
  unknown: readonly Problem[] = [],
): readonly Problem[] {
  const all =
    unknown.length > 0
      ? fileBody.problems.concat(unknown).sort((a, b) => a.range.start - b.range.start)
      : fileBody.problems;
  if (ignoredWarnings.length === 0) return all;
  return all.filter(({ severity, code }) => severity === 'error' || !ignoredWarnings.includes(code));
}

/** Keeps the `MAX_DIAGNOSTICS` most severe problems, and appends one that says how many were omitted. */
export function capProblems(problems: readonly Problem[]): readonly Problem[] {
  if (problems.length <= MAX_DIAGNOSTICS) return problems;
  const byUrgency = SEVERITIES.flatMap((wanted) => problems.filter(({ severity }) => severity === wanted));
  const { range, severity } = byUrgency[MAX_DIAGNOSTICS] as Problem;
  const rest = problems.length - MAX_DIAGNOSTICS;
  const message = `${rest} more ${rest === 1 ? 'problem is' : 'problems are'} not shown`;
  const shown = byUrgency.slice(0, MAX_DIAGNOSTICS).sort((a, b) => a.range.start - b.range.start);
  return [...shown, { code: 'too-many-problems', severity, message, range }];
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some(({ severity }) => severity === 'error');
}

/** Returns the message with the related location appended as text, for output that cannot link to that location. */
export function messageWithPlace({ message, related }: Problem, snapshot: Snapshot): string {
  if (!related) return message;
  return `${message}. ${related.message} on line ${snapshot.positionAt(related.range.start).line + 1}`;
}
