export const END_OF_NAME = 0;

const SMALL_GROUP = 16;

/**
 * Sorts `order`, the offsets of names in `bytes`, and keeps equal names in order. It goes a byte at a time:
 * holding and comparing 200,000 strings instead takes longer than parsing them.
 */
export function radixSort(bytes: Buffer, order: Uint32Array): void {
  const spare = new Uint32Array(order.length);
  const ends = new Uint32Array(256);
  /** The names of a group agree in their first `depth` bytes. */
  const groups = [{ low: 0, high: order.length, depth: 0 }];
  for (let group = groups.pop(); group; group = groups.pop()) {
    const { low, high, depth } = group;
    if (high - low <= SMALL_GROUP) {
      insertionSort(bytes, order, low, high, depth);
      continue;
    }
    ends.fill(0);
    for (let index = low; index < high; index++) (ends[bytes[(order[index] as number) + depth] as number] as number)++;
    for (let byte = 0, start = low; byte < ends.length; byte++) {
      const count = ends[byte] as number;
      if (count > 1 && byte !== END_OF_NAME) groups.push({ low: start, high: start + count, depth: depth + 1 });
      ends[byte] = start;
      start += count;
    }
    for (let index = low; index < high; index++) {
      const name = order[index] as number;
      spare[(ends[bytes[name + depth] as number] as number)++] = name;
    }
    order.set(spare.subarray(low, high), low);
  }
}

function insertionSort(bytes: Buffer, order: Uint32Array, low: number, high: number, depth: number): void {
  for (let next = low + 1; next < high; next++) {
    const name = order[next] as number;
    let index = next;
    for (; index > low && isBefore(bytes, name + depth, (order[index - 1] as number) + depth); index--) {
      order[index] = order[index - 1] as number;
    }
    order[index] = name;
  }
}

function isBefore(bytes: Buffer, a: number, b: number): boolean {
  while (bytes[a] === bytes[b] && bytes[a] !== END_OF_NAME) {
    a++;
    b++;
  }
  return (bytes[a] as number) < (bytes[b] as number);
}
