const BLOCK_LENGTH = 4096;
const EMPTY = new Int32Array(0);

/**
 * Hands out arrays of zeros. One with memory of its own takes as long to make as a small file to parse, so short ones
 * share blocks. A block lives as long as any array in it, so a pool should serve arrays of similar lifetimes.
 */
export class IntPool {
  #block = EMPTY;
  #taken = 0;

  take(length: number): Int32Array {
    if (length === 0) return EMPTY;
    if (length > BLOCK_LENGTH / 4) return new Int32Array(length);
    if (this.#taken + length > this.#block.length) {
      this.#block = new Int32Array(BLOCK_LENGTH);
      this.#taken = 0;
    }
    return this.#block.subarray(this.#taken, (this.#taken += length));
  }
}
