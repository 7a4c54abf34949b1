import { LogLevel, type LogOutputChannel, workspace } from 'vscode';

const SETTING = 'foo.trace.server';

/**
 * A view of `output` whose level follows the setting. The client traces only to a channel at the level Trace, which
 * no extension can set, so the setting alone would do nothing.
 */
export function traceChannel(output: LogOutputChannel): LogOutputChannel {
  const level = (): LogLevel => (workspace.getConfiguration().get(SETTING) === 'off' ? LogLevel.Off : LogLevel.Trace);
  return {
    ...output,
    logLevel: level(),
    onDidChangeLogLevel: (listener) =>
      workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(SETTING)) listener(level());
      }),
    trace: (message) => output.info(message),
  };
}
