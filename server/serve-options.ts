export const LOG_LEVELS = ['off', 'error', 'warn', 'info', 'debug'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/** What the command line tells the server. Without a channel it serves standard input and output. */
export interface ServeOptions {
  readonly nodeIpc?: boolean;
  readonly pipe?: string;
  readonly port?: number | undefined;
  readonly clientProcessId?: number;
  readonly logLevel: LogLevel;
  readonly logFile?: string;
}
