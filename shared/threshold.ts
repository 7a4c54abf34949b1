/**
 * A size above which the code takes another path, such as pausing or writing in pieces. Each has a low value too, so
 * that tests reach those paths with small texts. A test sets `Threshold.areLow`, or the environment variable below
 * for a program that it starts.
 */
export class Threshold {
  static areLow = process.env.FOO_LANGUAGE_SERVER_LOW_THRESHOLDS === '1';
  readonly #normal: number;
  readonly #low: number;

  constructor(normal: number, { low }: { low: number }) {
    this.#normal = normal;
    this.#low = low;
  }

  get value(): number {
    return Threshold.areLow ? this.#low : this.#normal;
  }
}
