import { Threshold } from './threshold.js';

/** Background work yields every 5 ms. A request needs several event loop turns, and each may be delayed by a slice. */
const SLICE_MS = new Threshold(5, { low: 0 });
const LONG_STEP_MS = 25;

/** A long loop handles this many declarations between two chances to pause. */
export const ROWS_PER_STEP = new Threshold(4096, { low: 2 });

/** Work that can be paused wherever it yields. */
export type Steps<Result> = Generator<undefined, Result, undefined>;

/** Holds the cancellation signal of a long search, and a callback for the number of files read so far. */
export interface Work {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/** Wraps a finished result for a caller that expects steps. */
export function stepsTo<Result>(value: Result): Steps<Result> {
  return new Job({ value }).steps();
}

export function finishNow<Result>(steps: Steps<Result>): Result {
  return new Job(steps).finishNow();
}

/** Work that several callers may wait for. Each of them advances the same steps, and all get the same outcome. */
export class Job<Result> {
  #work: Steps<Result> | undefined;
  #outcome: { value: Result } | { error: unknown } | undefined;

  /** Takes the work to do, or a finished result. */
  constructor(work: Steps<Result> | { readonly value: Result }) {
    if ('next' in work) this.#work = work;
    else this.#outcome = work;
  }

  get isDone(): boolean {
    return this.#outcome !== undefined;
  }

  /** Runs the next step, if there is one, and returns whether the work is done. Short work has only one step. */
  advance(): boolean {
    try {
      const next = this.#work?.next();
      if (next?.done) this.#outcome = { value: next.value };
    } catch (error) {
      this.#outcome = { error };
    }
    if (this.isDone) this.#work = undefined;
    return this.isDone;
  }

  finishNow(): Result {
    while (!this.#outcome) this.advance();
    if ('error' in this.#outcome) throw this.#outcome.error;
    return this.#outcome.value;
  }

  *steps(): Steps<Result> {
    while (!this.advance()) yield;
    return this.finishNow();
  }
}

/** Yields to the event loop. After a long step it uses a timer, so that a pending request has time to finish. */
function nextTurn(overdueMs: number): Promise<void> {
  return new Promise((resolve) =>
    overdueMs > LONG_STEP_MS ? setTimeout(resolve, SLICE_MS.value) : setImmediate(resolve),
  );
}

/** Paces a long loop: `if (pacer.isDue) await pacer.pause()`. */
export class Pacer {
  #deadline = performance.now() + SLICE_MS.value;

  constructor(private readonly signal?: AbortSignal) {
    signal?.throwIfAborted();
  }

  get isDue(): boolean {
    return this.overdueMs >= 0;
  }

  get overdueMs(): number {
    return performance.now() - this.#deadline;
  }

  /** Lets other work run, and throws if the loop was cancelled meanwhile. */
  async pause(): Promise<void> {
    await nextTurn(this.overdueMs);
    this.signal?.throwIfAborted();
    this.#deadline = performance.now() + SLICE_MS.value;
  }

  /** Calls `advance`, with pauses, until it returns true. Then it calls `finish` before any other work can run. */
  async until<Result>(advance: () => boolean, finish?: () => Result): Promise<Result | undefined> {
    while (!advance()) if (this.isDue) await this.pause();
    return finish?.();
  }

  async run<Result>(steps: Steps<Result>): Promise<Result> {
    const job = new Job(steps);
    await this.until(() => job.advance());
    return job.finishNow();
  }
}

/** This is a queue of work that runs in time slices, for as long as a caller waits for it. */
export abstract class Backlog {
  #slice: Promise<void> | undefined;
  #overdueMs = 0;

  abstract get isDone(): boolean;

  /** Does one small piece of the work. */
  protected abstract step(): void;

  /** All callers wait for the same slices, so one can cancel without stopping the others. */
  async finish(signal?: AbortSignal, afterSlice?: () => void): Promise<void> {
    while (!this.isDone) {
      signal?.throwIfAborted();
      await (this.#slice ??= this.#runSlice());
      afterSlice?.();
    }
  }

  finishNow(): void {
    while (!this.isDone) this.step();
  }

  /** Works for one time slice. */
  advance(pacer = new Pacer()): void {
    while (!this.isDone) {
      this.step();
      if (pacer.isDue) break;
    }
  }

  async #runSlice(): Promise<void> {
    await nextTurn(this.#overdueMs);
    this.#slice = undefined;
    const pacer = new Pacer();
    this.advance(pacer);
    this.#overdueMs = this.isDone ? 0 : pacer.overdueMs;
  }
}
