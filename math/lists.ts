/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index + 1 <= count; index++) indices.push(index);
  return indices;
}

/** As `flat`, but quick enough for the bits of every word of a design. */
export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

/** Consecutive groups of `size`; the last may be shorter. */
export function chunks<T>(items: readonly T[], size: number): T[][] {
  return range(Math.ceil(items.length / size)).map((index) => items.slice(index * size, (index + 1) * size));
}

/** The first item with the least cost. */
export function leastBy<T>(items: readonly T[], cost: (item: T) => number): T {
  const costs = items.map(cost);
  return items[costs.reduce((best, value, index) => (value < costs[best] ? index : best), 0)];
}

/** Unlike `Math.max(...values)`, safe for any length. Gives 0 for no values. */
export function largest(values: readonly number[]): number {
  return values.length === 0 ? 0 : values.reduce((a, b) => Math.max(a, b));
}

export function total(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** One item for each key, in the order of the keys' first appearance. */
export function distinctBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

export function mapValues<K extends string, V, W>(record: Record<K, V>, change: (value: V, key: K) => W): Record<K, W> {
  const result = {} as Record<K, W>;
  for (const key in record) result[key] = change(record[key], key);
  return result;
}

/** Combines neighbours pairwise, so that the result is log2(n) combinations deep. */
export function reduceTree<T>(items: readonly T[], combine: (low: T, high: T) => T): T {
  if (items.length === 0) throw new RangeError("reduceTree needs at least one item");
  let level = items;
  while (level.length > 1) {
    level = chunks(level, 2).map((pair) => (pair.length === 2 ? combine(pair[0], pair[1]) : pair[0]));
  }
  return level[0];
}

/** The next `count` items, or all that are left. */
export function take<T>(source: Iterator<T>, count: number): T[] {
  const items: T[] = [];
  while (items.length < count) {
    const next = source.next();
    if (next.done) break;
    items.push(next.value);
  }
  return items;
}
