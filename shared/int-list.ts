const POOL_LENGTH = 4096;

let pool = new Int32Array(0);
let taken = 0;

/** A typed array with memory of its own takes as long to make as a small file to parse, so short ones share theirs. */
function allocate(length: number): Int32Array {
  if (length > POOL_LENGTH / 4) return new Int32Array(length);
  if (taken + length > pool.length) [pool, taken] = [new Int32Array(POOL_LENGTH), 0];
  return pool.subarray(taken, (taken += length));
}

/** A growing list of 32-bit integers, which lies outside the heap and gives the garbage collector no work. */
export class IntList {
  #items: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.#items = allocate(Math.ceil(capacity));
  }

  /** The items so far. It shares their memory. */
  get items(): Int32Array {
    return this.#items.subarray(0, this.length);
  }

  push(item: number): void {
    if (this.length === this.#items.length) this.#grow(1);
    this.#items[this.length++] = item;
  }

  pushAll(items: Int32Array): void {
    if (this.length + items.length > this.#items.length) this.#grow(items.length);
    this.#items.set(items, this.length);
    this.length += items.length;
  }

  #grow(count: number): void {
    const larger = allocate(Math.max(2 * this.length, this.length + count, 16));
    larger.set(this.#items);
    this.#items = larger;
  }
}
