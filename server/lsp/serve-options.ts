export const LOG_LEVELS = ['off', 'error', 'warn', 'info', 'debug'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/** These are the server's command-line flags. If they name no channel, it serves standard input and output. */
export interface ServeOptions {
  readonly nodeIpc?: boolean;
  readonly pipe?: string;
  readonly port?: number | undefined;
  readonly clientProcessId?: number;
  readonly logLevel: LogLevel;
  readonly logFile?: string;
}
