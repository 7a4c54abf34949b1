import { asError, type ErrorHandler } from './errors.js';
import type { ElementDelta } from './delta/delta.js';

/**
 * `change`: stored files or containers changed, or a working copy began or ended; the delta's root is the model.
 * `reconcile`: a working copy was rebuilt; the root is the file.
 */
export type DeltaType = 'change' | 'reconcile';

/** What a listener receives. */
export interface DeltaEvent {
  readonly type: DeltaType;
  readonly delta: ElementDelta;
}

/** Runs after the model has changed. If it throws, the model's `onError` hears of it and other listeners still run. */
export type DeltaListener = (event: DeltaEvent) => void;

/** Calls listeners synchronously, in the order in which they came. */
export class Notifier {
  readonly #listeners = new Map<DeltaListener, readonly DeltaType[]>();
  readonly #queue: DeltaEvent[] = [];

  constructor(private readonly onError: ErrorHandler) {}

  listen(listener: DeltaListener, types: readonly DeltaType[] = ['change', 'reconcile']): () => void {
    if (types.length > 0) this.#listeners.set(listener, types);
    else this.#listeners.delete(listener);
    return () => void this.#listeners.delete(listener);
  }

  hasListener(type: DeltaType): boolean {
    return [...this.#listeners.values()].some((types) => types.includes(type));
  }

  /** An event that a listener causes waits until all listeners have heard of the one before. */
  notify(event: DeltaEvent): void {
    if (event.delta.kind === 'unchanged' || this.#queue.push(event) > 1) return;
    try {
      for (const next of this.#queue) this.#deliver(next);
    } finally {
      this.#queue.length = 0;
    }
  }

  clear(): void {
    this.#listeners.clear();
  }

  #deliver(event: DeltaEvent): void {
    for (const [listener, types] of [...this.#listeners]) {
      try {
        if (types.includes(event.type)) listener(event);
      } catch (error) {
        this.onError(asError(error));
      }
    }
  }
}
