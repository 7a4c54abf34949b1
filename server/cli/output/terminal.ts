import type { Writable } from 'node:stream';
import { Threshold } from '../../../shared/threshold.js';
import { printable } from '../../io/printable.js';
import { standardOutput } from '../../io/standard-output.js';
import { reasonFor } from '../../workspace/files/failures.js';

export const ExitStatus = { SUCCESS: 0, FINDINGS: 1, FAILURE: 2 } as const;

const CHUNK_LENGTH = new Threshold(1 << 16, { low: 32 });
const PROGRESS_AFTER_MS = 400;
const PROGRESS_EVERY_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** A command's output: results on standard output, remarks on standard error, and the exit status. */
export class Terminal {
  /** Whether the reader has closed the pipe, as `head` does when it has enough lines. */
  isClosed = false;
  #output: Writable = process.stdout;
  #pending = '';
  #captured: Buffer[] | undefined;
  #showsProgress = false;
  #nextProgressAt = performance.now() + PROGRESS_AFTER_MS;

  constructor(readonly programName: string) {
    // Each write handles its own error, so the error events are ignored.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  }

  get usesColor(): boolean {
    return process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  }

  /** Sends the results to another stream than standard output. */
  redirect(output: Writable): void {
    this.#output = output.on('error', () => undefined);
  }

  /** Collects results. Callers await `flush` when it `isFull`, so that a slow reader slows them down. */
  write(text: string): void {
    this.#pending += text;
  }

  get isFull(): boolean {
    return this.#pending.length >= CHUNK_LENGTH.value;
  }

  async flush(): Promise<void> {
    const text = this.#pending;
    this.#pending = '';
    if (text) await this.writeNow(text);
    else this.#clearProgress();
  }

  async writeNow(data: string | Buffer): Promise<void> {
    this.#clearProgress();
    this.#captured?.push(Buffer.from(data));
    if (this.isClosed || this.#captured) return;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      (this.#output === process.stdout ? standardOutput() : this.#output).write(data, resolve),
    );
    this.isClosed = Boolean(error);
    if (error && error.code !== 'EPIPE') this.fail(`Cannot write the output: ${reasonFor(error)}`);
  }

  /** Returns the results that `produce` writes, instead of sending them to standard output. */
  async capture(produce: () => Promise<void>): Promise<Buffer[]> {
    this.#captured = [];
    await produce();
    await this.flush();
    return this.#captured;
  }

  get hasFailed(): boolean {
    return process.exitCode === ExitStatus.FAILURE;
  }

  remark(message: string): void {
    this.#clearProgress();
    process.stderr.write(`${this.programName}: ${printable(message)}\n`);
  }

  fail(message: string): void {
    this.remark(message);
    this.raiseStatus(ExitStatus.FAILURE);
  }

  raiseStatus(status: number): void {
    process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
  }

  progress(done: number, total: number): void {
    if (!process.stderr.isTTY || performance.now() < this.#nextProgressAt) return;
    this.#nextProgressAt = performance.now() + PROGRESS_EVERY_MS;
    this.#showsProgress = true;
    process.stderr.write(`${CLEAR_LINE}${done} of ${total} files`);
  }

  #clearProgress(): void {
    if (this.#showsProgress) process.stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }
}
