import { dirname } from 'node:path';
import { appendAt, compareText, getOrCreate } from '../../../shared/collections.js';
import { attempt, type ModelError } from '../../../shared/errors.js';
import type { Problem } from '../../../shared/outline/outline.js';
import { Snapshot } from '../../../shared/text/snapshot.js';
import { Pacer } from '../../../shared/time-slices.js';
import { counted } from '../../../shared/wording.js';
import { capProblems, hasErrors, relevantProblems } from '../../features/diagnostics.js';
import type { Language } from '../../language/definition.js';
import { analyze, analyzeAt } from '../../language/layout.js';
import { configNameOf } from '../../workspace/files/file-names.js';
import { childPath } from '../../workspace/files/paths.js';
import { readText } from '../../workspace/files/read-file.js';
import { toConfigProblem } from '../../workspace/projects/config-file.js';
import type { ProjectOptions } from '../../workspace/projects/options.js';
import type { ProjectMistake } from '../../workspace/projects/project-roots.js';
import { shownPath } from '../input/arguments.js';
import { Inputs, whyOutlineIsLost } from '../input/inputs.js';
import { optionsFor } from '../input/projects.js';
import type { SelectionOptions } from '../input/selection.js';
import { githubWriter } from '../output/annotations.js';
import { gitlabWriter, sarifWriter } from '../output/ci-reports.js';
import { jsonWriter, textWriter } from '../output/problem-writers.js';
import { ExitStatus, type Terminal } from '../output/terminal.js';

const WRITERS = {
  text: textWriter,
  json: jsonWriter,
  github: githubWriter,
  gitlab: gitlabWriter,
  sarif: sarifWriter,
};

export interface CheckOptions extends SelectionOptions {
  readonly format: keyof typeof WRITERS;
  readonly maxWarnings?: number;
}

/** Runs `check`, which prints diagnostics. It exits with 1 if there are errors, or more warnings than `maxWarnings`. */
export async function check(
  language: Language,
  paths: readonly string[],
  options: CheckOptions,
  terminal: Terminal,
): Promise<void> {
  const { format, maxWarnings = Infinity } = options;
  const writer = WRITERS[format](terminal, language);
  const totals = { error: 0, warning: 0, information: 0, hint: 0 };
  const report = (path: string, snapshot: Snapshot, problems: readonly Problem[]): void => {
    for (const { severity } of problems) totals[severity]++;
    for (const problem of capProblems(problems)) writer.add(path, snapshot, problem);
  };
  const onMistakes = (mistakes: readonly ProjectMistake[]): void => {
    const byPath = new Map<string, ModelError[]>();
    for (const { root, error } of mistakes)
      appendAt(byPath, shownPath(childPath(root.path, configNameOf(language))), error);
    for (const [path, errors] of [...byPath].sort(([a], [b]) => compareText(a, b))) {
      const snapshot = new Snapshot(attempt(() => readText(path).text) ?? '');
      const problems = errors.map((error) => problemIn(snapshot, error)).sort((a, b) => a.range.start - b.range.start);
      report(path, snapshot, problems);
    }
    // An error in a configuration file stops the command, and the output must still be valid JSON.
    if (totals.error > 0) writer.end?.(false);
  };
  const resolves = language.exactKinds !== undefined;
  const inputs = await Inputs.openNamed(language, paths, { ...options, resolves, onMistakes }, terminal);
  inputs.model.$onInferredRoot = (message) => terminal.remark(message);
  // Ignored files that were named are private copies of the owner. Imports in the other files must not find them.
  const [ofListed, ofOthers] = [analyze(inputs.model), analyze(inputs.model, { owner: inputs.owner })];
  const optionsByFolder = new Map<string, ProjectOptions>();
  const pacer = new Pacer();
  for (const [{ file, path }, body] of inputs.bodies()) {
    if (body.properties.hasLostOutline && !hasErrors(body.problems)) terminal.fail(whyOutlineIsLost(path, body));
    if (body.problems.length === 0 && !resolves) continue;
    const analysis = file.project.$isPlaceholder ? analyzeAt(body) : file.owner ? ofOthers : ofListed;
    const unknown = await analysis.problemsOf(body);
    const settings = getOrCreate(optionsByFolder, `${file.parent.key}\0${dirname(path)}`, () => optionsFor(file, path));
    report(path, body.snapshot, relevantProblems(body, settings, unknown));
    if (terminal.isFull) await terminal.flush();
    // The files that the analysis holds weakly can be collected only after a turn of the event loop.
    if (pacer.isDue) await pacer.pause();
  }
  writer.end?.(!terminal.hasFailed);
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
