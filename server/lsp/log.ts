import { openSync, writeSync } from 'node:fs';
import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver';
import { asError, ModelError } from '../../shared/errors.js';
import { printable } from '../io/printable.js';
import { writeFailure } from '../workspace/files/failures.js';
import { LOG_LEVELS, type LogLevel, type ServeOptions } from './serve-options.js';

type Level = Exclude<LogLevel, 'off'>;

/** Writes to the client's log and to the log file. While there is neither, it writes to standard error. */
export class Log {
  readonly #enabledLevels: readonly LogLevel[];
  #file: number | undefined;
  #connection: Connection | undefined;
  readonly #reported = new Set<string>();

  constructor({ logLevel, logFile }: ServeOptions) {
    this.#enabledLevels = LOG_LEVELS.slice(0, LOG_LEVELS.indexOf(logLevel) + 1);
    try {
      this.#file = logFile === undefined ? undefined : openSync(logFile, 'a');
    } catch (error) {
      throw writeFailure(logFile ?? '', error);
    }
  }

  /** The protocol allows no message to the client before `initialize`. */
  attach(connection: Connection): void {
    this.#connection = connection;
  }

  error(message: string): void {
    this.#write('error', message);
  }

  warn(message: string): void {
    this.#write('warn', message);
  }

  info(message: string): void {
    this.#write('info', message);
  }

  debug(message: string): void {
    this.#write('debug', message);
  }

  /** The library calls this for its debug messages. */
  log(message: string): void {
    this.debug(message);
  }

  /** Shows the user a problem that only they can fix. The client adds it to its own log. */
  show(message: string): void {
    this.#toFile('warn', message);
    // This is a notification, because `showMessageRequest` makes some editors wait for an answer.
    void this.#connection?.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }

  /** Reports a failure that belongs to no request. A problem with a file is logged only the first time. */
  readonly report = (thrown: unknown): void => {
    const error = asError(thrown);
    if (!(error instanceof ModelError)) return this.error(error.stack ?? error.message);
    const isAboutFile = ['UNREADABLE', 'TOO_LARGE', 'PARSER_FAILED'].includes(error.code);
    if (!isAboutFile) return this.show(error.message);
    if (!this.#reported.has(error.message)) this.warn(error.message);
    this.#reported.add(error.message);
  };

  #write(level: Level, message: string): void {
    if (!this.#enabledLevels.includes(level)) return;
    this.#toFile(level, message);
    if (this.#connection) this.#connection.console[level === 'debug' ? 'log' : level](message);
    else if (this.#file === undefined) process.stderr.write(`${level}: ${printable(message)}\n`);
  }

  #toFile(level: Level, message: string): void {
    if (this.#file === undefined || !this.#enabledLevels.includes(level)) return;
    const text = message.split('\n').map(printable).join('\n  ');
    try {
      writeSync(this.#file, `${new Date().toISOString()} ${level}: ${text}\n`);
    } catch (error) {
      this.#file = undefined;
      this.warn(writeFailure('the log file', error).message);
    }
  }
}
