/** A plain copy of a value that may hold reactive state, which cannot cross to another process as it is. */
export function snapshot(value: unknown): unknown {
  return $state.snapshot(value);
}
