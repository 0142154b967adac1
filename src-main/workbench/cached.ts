/** Remembers a result for as long as its key lives. The library gives the same session object until it changes. */
export function cachedBy<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, { value: Value }>();
  return (key) => {
    const entry = values.get(key) ?? { value: make(key) };
    values.set(key, entry);
    return entry.value;
  };
}
