import { batches } from '../../../shared/collections.js';
import { Threshold } from '../../../shared/threshold.js';
import type { Steps } from '../../../shared/time-slices.js';
import { ByteList } from '../../io/byte-list.js';

const COMMA = 44;
const ITEMS_PER_PIECE = new Threshold(250, { low: 2 });
const BYTES_PER_PIECE = new Threshold(64 * 1024, { low: 64 });
const BYTES_PER_ITEM = 256;
/** A longer reply is generated twice, to measure it and to send it, so that it is never in memory as a whole. */
const MAX_KEPT_BYTES = new Threshold(8 * 1024 * 1024, { low: 256 });

/**
 * A handler can return this in place of a large `Value`. It generates the value's JSON in pieces, so a long list never
 * exists as objects all at once, which would keep the garbage collector busy.
 */
export class JsonText<Value> {
  declare private readonly valueType: Value;

  /** `pieces` must give the same text each time. */
  private constructor(private readonly pieces: () => Iterable<Buffer | string>) {}

  static map<Source, Item>(sources: readonly Source[], convert: (source: Source) => Item): JsonText<Item[]> {
    return new JsonText(function* () {
      let prefix = '[';
      for (const batch of batches(sources, ITEMS_PER_PIECE.value)) {
        yield prefix + JSON.stringify(batch.map((source) => convert(source))).slice(1, -1);
        prefix = ',';
      }
      yield sources.length === 0 ? '[]' : ']';
    });
  }

  static numbers(numbers: Int32Array): JsonText<number[]> {
    return JsonText.fromBytes(numbers.length, (json, index) => {
      if (index > 0) json.addByte(COMMA);
      json.addNumber(numbers[index] as number);
    });
  }

  /** Makes a list without creating objects. `write` is called `count` times to add the text between the brackets. */
  static fromBytes<Item>(count: number, write: (json: ByteList, index: number) => void): JsonText<Item[]> {
    const fill = (json: ByteList, index: number): number => {
      while (index < count && json.length < BYTES_PER_PIECE.value) write(json, index++);
      return index;
    };
    return new JsonText(function* () {
      yield '[';
      for (let index = 0; index < count;) {
        const json = new ByteList(Math.min((count - index) * BYTES_PER_ITEM, BYTES_PER_PIECE.value + BYTES_PER_ITEM));
        index = fill(json, index);
        yield json.bytes;
      }
      yield ']';
    });
  }

  /** Wraps this value in an object with one field. */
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
      const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
      byteLength += bytes.length;
      if (byteLength <= MAX_KEPT_BYTES.value) kept?.push(bytes);
      else kept = undefined;
      yield;
    }
    return new EncodedJson(byteLength, kept ?? this.pieces());
  }
}

/** This is a result whose length is known. Its chunks can be read only once. */
export class EncodedJson {
  constructor(
    readonly byteLength: number,
    readonly chunks: Iterable<Buffer | string>,
  ) {}

  /** Node's IPC channel serializes messages itself, and calls this. */
  toJSON(): unknown {
    return JSON.parse(Array.from(this.chunks, String).join(''));
  }
}
