/** Orders by UTF-16 code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Finds the first item that passes `test`, or else returns the length. All later items must pass too. */
export function firstIndexWhere<T>(items: ArrayLike<T>, test: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Returns the value at `key`. If there is none, it stores and returns the result of `create`. */
export function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** Adds an item to the list at `key`. A new list starts with it, since a `push` would make room for 17 items. */
export function appendAt<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export function* batches<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/**
 * Counts how many more times each item occurs in `after` than in `before`, and leaves out those with equal counts.
 * The two sides are read together, so that items which match at once take no memory.
 */
export function balanceOf(
  before: Iterator<string, undefined>,
  after: Iterator<string, undefined>,
): Map<string, number> {
  const balance = new Map<string, number>();
  const count = (item: string | undefined, step: number): void => {
    if (item === undefined) return;
    const sum = (balance.get(item) ?? 0) + step;
    if (sum === 0) balance.delete(item);
    else balance.set(item, sum);
  };
  for (;;) {
    const [old, next] = [before.next().value, after.next().value];
    if (old === undefined && next === undefined) return balance;
    if (old === next) continue;
    count(old, -1);
    count(next, 1);
  }
}
