// For lists that are filled in the order of time, and whose length is known only at the end.
import { clamp } from './numbers.ts';

/** How much of a trace lies before a tick. */
export type ShareAt = (tick: number) => number;

/**
 * The next size for a full list, once `share` of its input is read. Each growth is a copy into fresh memory, so it aims
 * at the end, within bounds for input that comes in bursts.
 */
export const grownLength = (length: number, share: number): number =>
  Math.ceil(length * clamp(1.1 / share || 0, 1.5, 16));

/** The first `count` items. It lets go of spare room that is large, since a message to another thread copies that too. */
export function fitted<List extends Uint8Array | Uint32Array | Float64Array>(
  list: List,
  count: number,
): List {
  return (list.length > 2 * count ? list.slice(0, count) : list.subarray(0, count)) as List;
}
