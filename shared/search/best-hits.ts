import { compareText } from '../collections.js';
import { Rank } from './matchers.js';
import type { NameTable } from './name-table.js';

interface Hit {
  readonly rank: number;
  readonly name: string;
  readonly table: NameTable;
  readonly row: number;
}

/** A total order, so that which hits make the cut never depends on which came first. */
function compareHits(a: Hit, b: Hit): number {
  return (
    a.rank - b.rank ||
    a.name.length - b.name.length ||
    compareText(a.name, b.name) ||
    compareText(a.table.location, b.table.location) ||
    a.row - b.row
  );
}

/** Keeps the best `limit` hits, in a heap with the worst on top. */
export class BestHits {
  readonly #heap: Hit[] = [];

  constructor(private readonly limit: number) {}

  get size(): number {
    return this.#heap.length;
  }

  /** The worst rank with which a name of this length could still make the cut. Negative if there is none. */
  worstRankFor(length: number): number {
    if (this.#heap.length < this.limit) return Rank.SUBSEQUENCE;
    const worst = this.#heap[0] as Hit;
    return length <= worst.name.length ? worst.rank : worst.rank - 1;
  }

  add(hit: Hit): void {
    const heap = this.#heap;
    if (heap.length < this.limit) this.#raise(hit);
    else if (compareHits(hit, heap[0] as Hit) < 0) this.#sink(hit);
  }

  takeWorst(): Hit {
    const worst = this.#heap[0] as Hit;
    const last = this.#heap.pop() as Hit;
    if (this.#heap.length > 0) this.#sink(last);
    return worst;
  }

  #raise(hit: Hit): void {
    const heap = this.#heap;
    let index = heap.length;
    while (index > 0) {
      const above = (index - 1) >>> 1;
      if (compareHits(hit, heap[above] as Hit) <= 0) break;
      heap[index] = heap[above] as Hit;
      index = above;
    }
    heap[index] = hit;
  }

  /** Replaces the top. */
  #sink(hit: Hit): void {
    const heap = this.#heap;
    let index = 0;
    for (let below = 1; below < heap.length; below = 2 * index + 1) {
      if (below + 1 < heap.length && compareHits(heap[below + 1] as Hit, heap[below] as Hit) > 0) below++;
      if (compareHits(hit, heap[below] as Hit) >= 0) break;
      heap[index] = heap[below] as Hit;
      index = below;
    }
    heap[index] = hit;
  }
}
