import type { Terminal } from './terminal.js';

/** Writes a JSON array as its items come, one on each line. `prefix` is written before the array, but no sooner. */
export class JsonArray {
  #isEmpty = true;

  constructor(
    private readonly terminal: Terminal,
    private readonly prefix = '',
  ) {}

  add(item: object): void {
    this.terminal.write(`${this.#isEmpty ? `${this.prefix}[` : ','}\n  ${JSON.stringify(item)}`);
    this.#isEmpty = false;
  }

  end(): void {
    this.terminal.write(this.#isEmpty ? `${this.prefix}[]\n` : '\n]\n');
  }
}
