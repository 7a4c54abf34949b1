/** Orders by UTF-16 code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The index of the first item that passes `test`, or the length. All later items must pass too. */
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

/** The value at `key`, which `create` supplies the first time. */
export function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** What is left of two lists without all that agrees at their starts and at their ends. */
export function differingStretch<Old, New>(
  old: readonly Old[],
  current: readonly New[],
  agree: (a: Old, b: New) => boolean,
): { start: number; oldEnd: number; end: number } {
  let start = 0;
  let oldEnd = old.length;
  let end = current.length;
  while (start < oldEnd && start < end && agree(old[start] as Old, current[start] as New)) start++;
  while (start < oldEnd && start < end && agree(old[oldEnd - 1] as Old, current[end - 1] as New)) {
    oldEnd--;
    end--;
  }
  return { start, oldEnd, end };
}

export function* batches<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/**
 * For each item, how many more of it `after` has than `before`. Those that balance are left out.
 * Both sides are read in step, so that what agrees is never stored.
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
