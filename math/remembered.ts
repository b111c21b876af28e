const KEPT = 16;

/** A search is slow, and a core's circuit, its datasheet and each of its pipelines all ask for the same one. */
export function remembered<Key extends unknown[], Value>(
  search: (...key: Key) => Value,
  kept = KEPT,
): (...key: Key) => Value {
  const found = new Map<string, Value>();
  return (...key) => {
    const text = JSON.stringify(key);
    const value = found.get(text) ?? search(...key);
    if (found.size >= kept && !found.has(text)) found.clear();
    found.set(text, value);
    return value;
  };
}
