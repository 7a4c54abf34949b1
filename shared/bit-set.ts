/** A set of small whole numbers. A union takes one step for every 32 of them. */
export class BitSet {
  #words = new Int32Array(0);

  has(number: number): boolean {
    return ((this.#words[number >>> 5] ?? 0) & (1 << number)) !== 0;
  }

  add(number: number): void {
    const at = number >>> 5;
    this.#reserve(at + 1);
    this.#words[at] = (this.#words[at] as number) | (1 << number);
  }

  addAll(other: BitSet): void {
    const added = other.#words;
    this.#reserve(added.length);
    for (let at = 0; at < added.length; at++) this.#words[at] = (this.#words[at] as number) | (added[at] as number);
  }

  #reserve(length: number): void {
    const old = this.#words;
    if (length > old.length) (this.#words = new Int32Array(length)).set(old);
  }
}
