import type { WorkDoneProgressParams, WorkDoneProgressReporter } from 'vscode-languageserver';
import { Threshold } from '../../shared/threshold.js';
import type { Work } from '../../shared/time-slices.js';
import type { Context } from './requests.js';

/** Work that takes less than this shows no progress. Later reports are this far apart. */
const REPORT_EVERY_MS = new Threshold(200, { low: 0 });

/** Runs a search that may be long. If it is, the client shows its progress, and the user can cancel it there. */
export function withProgress<Result>(
  title: string,
  { workDoneToken }: WorkDoneProgressParams,
  { session, signal }: Context,
  search: (work: Work) => Result | Promise<Result>,
): Result | Promise<Result> {
  const { window } = session.connection;
  const cancellation = new AbortController();
  let reporter: WorkDoneProgressReporter | undefined;
  let isDone = false;
  const begin = (given: WorkDoneProgressReporter): void => {
    (reporter = given).begin(title, 0, undefined, true);
    if (isDone) given.done();
  };
  const create = async (): Promise<void> => {
    const created = await window.createWorkDoneProgress();
    created.token.onCancellationRequested(() => cancellation.abort());
    begin(created);
  };
  let reportedAt = performance.now();
  const onProgress = (done: number, total: number): void => {
    if (performance.now() - reportedAt < REPORT_EVERY_MS.value) return;
    reportedAt = performance.now();
    reporter?.report(Math.floor((100 * done) / total), `${done} of ${total} files`);
  };

  const result = search({ signal: AbortSignal.any([signal, cancellation.signal]), onProgress });
  if (!(result instanceof Promise)) return result;
  // Some clients send null for a field that they leave out.
  const token = workDoneToken ?? undefined;
  if (token !== undefined) begin(window.attachWorkDoneProgress(token));
  const timer = setTimeout(() => reporter ?? session.inBackground('show progress', create()), REPORT_EVERY_MS.value);
  return result.finally(() => {
    isDone = true;
    clearTimeout(timer);
    reporter?.done();
  });
}
