import type { Steps } from '../../shared/time-slices.js';

const ITEMS_PER_PIECE = 250;
const NUMBERS_PER_PIECE = 20_000;
/** A longer reply is made twice, once for its length and once as it is sent, so that it is never all in memory. */
const MAX_KEPT_BYTES = 8 * 1024 * 1024;

/**
 * The JSON of a `Value`, made a piece at a time. A long list then never exists all at once as objects, which would
 * cost the garbage collector more than making them costs. A handler returns it in the place of the value.
 */
export class JsonText<Value> {
  declare private readonly standsFor: Value;

  /** `pieces` must give the same text each time. */
  private constructor(private readonly pieces: () => Iterable<string>) {}

  static list<Item>(length: number, itemAt: (index: number) => Item): JsonText<Item[]> {
    return JsonText.#inPieces(length, ITEMS_PER_PIECE, (start, end) => {
      const items: Item[] = [];
      for (let index = start; index < end; index++) items.push(itemAt(index));
      return JSON.stringify(items).slice(1, -1);
    });
  }

  static map<Source, Item>(sources: readonly Source[], convert: (source: Source) => Item): JsonText<Item[]> {
    return JsonText.list(sources.length, (index) => convert(sources[index] as Source));
  }

  static numbers(numbers: Int32Array): JsonText<number[]> {
    return JsonText.#inPieces(numbers.length, NUMBERS_PER_PIECE, (start, end) => numbers.subarray(start, end).join());
  }

  static #inPieces<Item>(
    length: number,
    size: number,
    spell: (start: number, end: number) => string,
  ): JsonText<Item[]> {
    return new JsonText(function* () {
      for (let start = 0; start < length; start += size) {
        yield (start === 0 ? '[' : ',') + spell(start, Math.min(start + size, length));
      }
      yield length === 0 ? '[]' : ']';
    });
  }

  /** An object that has this as its one field. */
  asField<Name extends string>(name: Name): JsonText<Record<Name, Value>> {
    const { pieces } = this;
    return new JsonText(function* () {
      yield `{${JSON.stringify(name)}:`;
      yield* pieces();
      yield '}';
    });
  }

  *encode(): Steps<EncodedJson> {
    let byteLength = 0;
    let kept: Buffer[] | undefined = [];
    for (const piece of this.pieces()) {
      const bytes = kept && Buffer.from(piece);
      byteLength += bytes?.length ?? Buffer.byteLength(piece);
      if (bytes && byteLength <= MAX_KEPT_BYTES) kept?.push(bytes);
      else kept = undefined;
      yield;
    }
    return new EncodedJson(byteLength, kept ?? this.pieces());
  }
}

/** A result that is ready to be sent, once. */
export class EncodedJson {
  constructor(
    readonly byteLength: number,
    readonly chunks: Iterable<Buffer | string>,
  ) {}

  /** For a channel that does its own serializing. */
  toJSON(): unknown {
    return JSON.parse(Array.from(this.chunks, String).join(''));
  }
}
