export const CHUNK_BITS = 12;
/** Changes in a chunk. Every chunk of a signal but the last is full, so an index finds its chunk by division. */
export const CHUNK_SIZE = 1 << CHUNK_BITS;

/** Bytes for logic, Float32 for evenly sampled analog data, Float64 for the rest. */
export type Values = Uint8Array | Float32Array | Float64Array;

export interface Chunk {
  /** Whole ticks in order, or null where the signal is evenly sampled. */
  ticks: Float64Array | null;
  values: Values;
}

/** Hands out a signal's chunks, from memory or from a session on demand. */
export type ChunkSource = (index: number) => Chunk;

/** The index of the last element at or below `limit` in `sorted[from..to)`, or `from - 1`. */
export function lastAtOrBelow(
  sorted: ArrayLike<number>,
  limit: number,
  from = 0,
  to = sorted.length,
): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
