import { batches } from '../../shared/collections.js';
import type { Pacer } from '../../shared/time-slices.js';

const ITEMS_PER_CHUNK = 250;

/**
 * A list in a reply that is turned into JSON a few items at a time. A long one then never exists all at once as
 * objects, which would cost the garbage collector more than making them costs.
 */
export class SerializedList {
  /** The JSON of the items, without the brackets around them. */
  readonly chunks: Buffer[] = [];

  /** Typed as the list that the client receives. Return it as a request's result, and do nothing else with it. */
  static of<Source, Item>(sources: readonly Source[], convert: (source: Source) => Item): Item[] {
    const list = new SerializedList();
    for (const batch of batches(sources, ITEMS_PER_CHUNK)) list.#add(batch.map(convert));
    return list as unknown as Item[];
  }

  /** Like `of`, and other requests are answered meanwhile. */
  static async paced<Source, Item>(
    sources: readonly Source[],
    convert: (source: Source) => Item,
    pacer: Pacer,
  ): Promise<Item[]> {
    const list = new SerializedList();
    for (const batch of batches(sources, ITEMS_PER_CHUNK)) {
      list.#add(batch.map(convert));
      if (pacer.isDue) await pacer.pause();
    }
    return list as unknown as Item[];
  }

  /** For a channel that does its own serializing. */
  toJSON(): unknown {
    return JSON.parse(`[${Buffer.concat(this.chunks).toString()}]`);
  }

  #add(items: readonly unknown[]): void {
    const json = Buffer.from(JSON.stringify(items));
    json.write(',');
    this.chunks.push(json.subarray(this.chunks.length === 0 ? 1 : 0, -1));
  }
}
