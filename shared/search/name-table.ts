import type { SourceFile } from '../model/source-file.js';
import type { BestHits } from './best-hits.js';
import { letterMask } from './characters.js';
import type { Matcher } from './matchers.js';

/** What the index knows of a declaration. */
interface Named {
  readonly kind: string;
  readonly name: string;
  readonly arity?: number | undefined;
}

const COLUMNS = 3;
const KIND_BITS = 8;

/**
 * The names that one file declares. A row is a declaration's place in the file, counting each before its children,
 * which is enough to find its handle again. One string and one array hold all rows, to spare the garbage collector.
 */
export class NameTable {
  readonly location: string;
  /** Joined, and so a copy: a slice of the source would keep the whole file's text alive. */
  readonly #names: string;
  readonly #kinds: string[] = [];
  /** For each row: the letter mask, where its name ends, and its arity with its kind. */
  readonly #cells: number[];

  constructor(
    readonly file: SourceFile,
    declarations: readonly Named[],
  ) {
    this.location = file.location;
    // Joining a single string would return that very slice, hence the filler.
    const names = (this.#names = [...declarations.map(({ name }) => name), ' '].join(''));
    const cells = (this.#cells = new Array<number>(declarations.length * COLUMNS));
    let end = 0;
    let cell = 0;
    for (const { kind, name, arity = -1 } of declarations) {
      const known = this.#kinds.indexOf(kind);
      cells[cell++] = letterMask(names, end, (end += name.length));
      cells[cell++] = end;
      cells[cell++] = ((arity + 1) << KIND_BITS) | (known >= 0 ? known : this.#kinds.push(kind) - 1);
    }
  }

  /** Offers `hits` the rows that match and that `accepts` lets through. */
  rank(matcher: Matcher, hits: BestHits, accepts: (table: NameTable, row: number) => boolean): void {
    const cells = this.#cells;
    const { mask } = matcher;
    for (let cell = 0, row = 0, end = 0; cell < cells.length; cell += COLUMNS, row++) {
      const start = end;
      end = cells[cell + 1] as number;
      if (((cells[cell] as number) & mask) !== mask) continue;
      const worst = hits.worstRankFor(end - start);
      const rank = matcher.rank(this.#names, start, end, worst);
      if (rank <= worst && accepts(this, row))
        hits.add({ rank, name: this.#names.slice(start, end), table: this, row });
    }
  }

  kindAt(row: number): string {
    return this.#kinds[this.#signatureOf(row) & ((1 << KIND_BITS) - 1)] as string;
  }

  arityAt(row: number): number | undefined {
    const arity = (this.#signatureOf(row) >>> KIND_BITS) - 1;
    return arity < 0 ? undefined : arity;
  }

  describes(row: number, { kind, name, arity }: Named): boolean {
    return (
      name === this.#names.slice(this.#endOf(row - 1), this.#endOf(row)) &&
      kind === this.kindAt(row) &&
      arity === this.arityAt(row)
    );
  }

  #endOf(row: number): number {
    return row < 0 ? 0 : (this.#cells[row * COLUMNS + 1] as number);
  }

  #signatureOf(row: number): number {
    return this.#cells[row * COLUMNS + 2] as number;
  }
}
