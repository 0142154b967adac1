// For lists that are filled in the order of time, and whose length is known only at the end.
import { clamp } from './numbers.ts';

/** How much of a trace lies before a tick. */
export type ShareAt = (tick: number) => number;

/** A list this long shows its pace. */
const TELLING_LENGTH = 4096;
/** Up to this length, room that is never used costs nothing worth counting. */
const FREE_LENGTH = 2 ** 21;

/**
 * The next size for a full list, once `share` of its input is read. Each growth is a copy into fresh memory, so it aims
 * at the end, within bounds for input that comes in bursts.
 */
export function grownLength(length: number, share: number): number {
  const most = Math.max(8 * length, length < TELLING_LENGTH ? 0 : FREE_LENGTH);
  return Math.ceil(clamp((1.1 * length) / share || 0, 1.5 * length, most));
}

/** The first `count` items. It lets go of spare room that is large, since a message to another thread copies that too. */
export function fitted<List extends Uint8Array | Uint32Array | Float64Array>(
  list: List,
  count: number,
): List {
  return (list.length > 2 * count ? list.slice(0, count) : list.subarray(0, count)) as List;
}
