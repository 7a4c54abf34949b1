/** A request crosses the event loop a few times, and waits for one slice at each crossing. */
const SLICE_MS = 5;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Paces a long loop: `if (pacer.isDue) await pacer.pause()`. */
export class Pacer {
  readonly #signal: AbortSignal | undefined;
  #deadline = performance.now() + SLICE_MS;

  constructor(signal?: AbortSignal) {
    signal?.throwIfAborted();
    this.#signal = signal;
  }

  get isDue(): boolean {
    return performance.now() >= this.#deadline;
  }

  /** Lets other work run, and throws if the loop was cancelled meanwhile. */
  async pause(): Promise<void> {
    await nextTurn();
    this.#signal?.throwIfAborted();
    this.#deadline = performance.now() + SLICE_MS;
  }
}

/** A backlog that advances, a slice at a time, for as long as anybody waits for it. */
export abstract class Backlog {
  #slice: Promise<void> | undefined;

  abstract get isDone(): boolean;

  /** Does one small piece of the work. */
  protected abstract step(): void;

  /** Waiters share slices, so one can cancel without stopping the others. */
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

  async #runSlice(): Promise<void> {
    await nextTurn();
    this.#slice = undefined;
    const pacer = new Pacer();
    while (!this.isDone && !pacer.isDue) this.step();
  }
}
