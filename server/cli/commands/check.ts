import { styleText } from 'node:util';
import stringWidth from 'string-width';
import { compareText, getOrCreate } from '../../../shared/collections.js';
import { attempt, type ModelError } from '../../../shared/errors.js';
import type { Problem } from '../../../shared/outline/outline.js';
import { Snapshot } from '../../../shared/text/snapshot.js';
import { Pacer } from '../../../shared/time-slices.js';
import { counted } from '../../../shared/wording.js';
import { capProblems, hasErrors, messageWithPlace, relevantProblems } from '../../features/diagnostics.js';
import { printable } from '../../io/printable.js';
import type { Language } from '../../language/definition.js';
import { analyze, analyzeAt } from '../../language/layout.js';
import { configNameOf } from '../../workspace/files/file-names.js';
import { childPath } from '../../workspace/files/paths.js';
import { readText } from '../../workspace/files/read-file.js';
import { toConfigProblem } from '../../workspace/projects/config-file.js';
import type { ProjectMistake } from '../../workspace/projects/project-roots.js';
import { shownPath } from '../input/arguments.js';
import { Inputs, whyOutlineIsLost } from '../input/inputs.js';
import { optionsFor } from '../input/projects.js';
import type { SelectionOptions } from '../input/selection.js';
import { toAnnotation } from '../output/annotations.js';
import { JsonArray } from '../output/json-array.js';
import { formatPlace, placeOf } from '../output/records.js';
import { ExitStatus, type Terminal } from '../output/terminal.js';

export interface CheckOptions extends SelectionOptions {
  readonly format: 'text' | 'json' | 'github';
  readonly maxWarnings?: number;
}

/** At most this many characters of the source line are shown on each side of the problem's start. */
const CONTEXT_LENGTH = 80;

/** Runs `check`, which prints diagnostics. It exits with 1 if there are errors, or more warnings than `maxWarnings`. */
export async function check(
  language: Language,
  paths: readonly string[],
  options: CheckOptions,
  terminal: Terminal,
): Promise<void> {
  const { format, maxWarnings = Infinity } = options;
  const array = new JsonArray(terminal);
  const totals = { error: 0, warning: 0, information: 0, hint: 0 };
  const report = (path: string, snapshot: Snapshot, problems: readonly Problem[]): void => {
    for (const { severity } of problems) totals[severity]++;
    for (const problem of capProblems(problems)) {
      if (format === 'json') array.add(toRecord(path, snapshot, problem));
      else if (format === 'github') terminal.write(toAnnotation(path, snapshot, problem));
      else terminal.write(toText(path, snapshot, problem, terminal.usesColor));
    }
  };
  const onMistakes = (mistakes: readonly ProjectMistake[]): void => {
    const byPath = new Map<string, ModelError[]>();
    for (const { root, error } of mistakes)
      getOrCreate(byPath, shownPath(childPath(root.path, configNameOf(language))), () => []).push(error);
    for (const [path, errors] of [...byPath].sort(([a], [b]) => compareText(a, b))) {
      const snapshot = new Snapshot(attempt(() => readText(path).text) ?? '');
      const problems = errors.map((error) => problemIn(snapshot, error));
      report(
        path,
        snapshot,
        problems.sort((a, b) => a.range.start - b.range.start),
      );
    }
    // An error in a configuration file stops the command, and the output must still be valid JSON.
    if (format === 'json' && totals.error > 0) array.end();
  };
  const resolves = language.exactKinds !== undefined;
  const inputs = await Inputs.openNamed(language, paths, { ...options, resolves, onMistakes }, terminal);
  inputs.model.$onInferredRoot = (message) => terminal.remark(message);
  // A file that the project lists never sees an ignored one, even if that is named too.
  const [ofListed, ofOthers] = [analyze(inputs.model), analyze(inputs.model, { owner: inputs.owner })];
  const pacer = new Pacer();
  for (const [{ file, path }, body] of inputs.bodies()) {
    if (body.properties.hasLostOutline && !hasErrors(body.problems)) terminal.fail(whyOutlineIsLost(path, body));
    if (body.problems.length === 0 && !resolves) continue;
    const analysis = file.project.$isPlaceholder ? analyzeAt(body) : file.owner ? ofOthers : ofListed;
    const unknown = await analysis.problemsOf(body);
    report(path, body.snapshot, relevantProblems(body, optionsFor(file, path), unknown));
    if (terminal.isFull) await terminal.flush();
    // The files that the analysis holds weakly can be collected only after a turn of the event loop.
    if (pacer.isDue) await pacer.pause();
  }
  if (format === 'json') array.end();
  await terminal.flush();

  const hasTooManyWarnings = totals.warning > maxWarnings;
  if (totals.error > 0 || hasTooManyWarnings) terminal.raiseStatus(ExitStatus.FINDINGS);
  if (hasTooManyWarnings && !terminal.isClosed) {
    terminal.remark(`${counted(totals.warning, 'warning')}, but --max-warnings allows ${maxWarnings}`);
  }
}

function problemIn(snapshot: Snapshot, error: ModelError): Problem {
  const { range, ...problem } = toConfigProblem(error);
  return { ...problem, range: { start: snapshot.offsetAt(range.start), end: snapshot.offsetAt(range.end) } };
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

  const line = snapshot.lineRange(place.line - 1);
  const shown = {
    start: Math.max(line.start, range.start - CONTEXT_LENGTH),
    end: Math.min(line.end, range.start + CONTEXT_LENGTH),
  };
  const before = (shown.start > line.start ? '...' : '') + snapshot.slice({ start: shown.start, end: range.start });
  const after = snapshot.slice({ start: range.start, end: shown.end }) + (shown.end < line.end ? '...' : '');
  // The caret's indentation copies the line's tabs, because only the terminal knows how wide they are.
  const indent = printable(before).replace(/[^\t]+/g, (run) => ' '.repeat(stringWidth(run)));

  const heading = `${paint('bold', `${formatPlace(place)}:`)} ${paint(color, `${severity}:`)} ${printable(messageWithPlace(problem, snapshot))}`;
  return `${heading}\n  ${printable(before + after)}\n  ${indent}${paint(color, '^')}\n`;
}
