import { CHUNK_SIZE, type Chunk } from './chunk.ts';

/** Changes that one node of the lowest level sums up. */
export const BLOCK_SIZE = 256;
export const FAN_OUT = CHUNK_SIZE / BLOCK_SIZE;

/** A node is NODE_FIELDS numbers in a Float64Array. */
export const FIRST_TICK = 0;
export const LAST_TICK = 1;
/** The longest time between two changes. Below a pixel, the node draws as a solid band, unread. */
export const LONGEST_GAP = 2;
/** For logic, MIN is a mask with bit n set where level n occurs. NaN counts towards neither. */
export const MIN = 3;
export const MAX = 4;
export const LAST_VALUE = 5;
export const NODE_FIELDS = 6;

/** Writes the nodes for one chunk at `nodes[at]`. A chunk without ticks starts at `firstTick`. */
export function summarizeChunk(
  { ticks, values }: Chunk,
  firstTick: number,
  stepTicks: number,
  nodes: Float64Array,
  at: number,
): void {
  for (let from = 0; from < values.length; from += BLOCK_SIZE, at += NODE_FIELDS) {
    const to = Math.min(values.length, from + BLOCK_SIZE);
    nodes[at + FIRST_TICK] = ticks ? ticks[from] : firstTick + from * stepTicks;
    nodes[at + LAST_TICK] = ticks ? ticks[to - 1] : firstTick + (to - 1) * stepTicks;
    nodes[at + LONGEST_GAP] = ticks ? longestGap(ticks, from, to) : stepTicks;
    nodes[at + LAST_VALUE] = values[to - 1];
    if (values instanceof Uint8Array) nodes[at + MIN] = nodes[at + MAX] = levelMask(values, from, to);
    else writeExtremes(values, from, to, nodes, at);
  }
}

function longestGap(ticks: Float64Array, from: number, to: number): number {
  let longest = 0;
  for (let i = from + 1; i < to; i++) {
    const gap = ticks[i] - ticks[i - 1];
    if (gap > longest) longest = gap;
  }
  return longest;
}

function levelMask(values: Uint8Array, from: number, to: number): number {
  let mask = 0;
  for (let i = from; i < to; i++) mask |= 1 << values[i];
  return mask;
}

function writeExtremes(
  values: Float32Array | Float64Array,
  from: number,
  to: number,
  nodes: Float64Array,
  at: number,
): void {
  let min = Infinity;
  let max = -Infinity;
  for (let i = from; i < to; i++) {
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  nodes[at + MIN] = min;
  nodes[at + MAX] = max;
}

/** All levels, from `blocks` up to a single node. Only `blocks` is stored; the rest is quick to rebuild. */
export function buildPyramid(blocks: Float64Array, logic: boolean): Float64Array[] {
  const levels = [blocks];
  for (let below = blocks; below.length > NODE_FIELDS; below = levels[levels.length - 1]) {
    const span = FAN_OUT * NODE_FIELDS;
    const level = new Float64Array(Math.ceil(below.length / span) * NODE_FIELDS);
    for (let from = 0, at = 0; from < below.length; from += span, at += NODE_FIELDS) {
      const to = Math.min(below.length, from + span);
      let gap = 0;
      let min = below[from + MIN];
      let max = below[from + MAX];
      for (let i = from; i < to; i += NODE_FIELDS) {
        const between = i > from ? below[i + FIRST_TICK] - below[i - NODE_FIELDS + LAST_TICK] : 0;
        gap = Math.max(gap, between, below[i + LONGEST_GAP]);
        min = logic ? min | below[i + MIN] : Math.min(min, below[i + MIN]);
        max = logic ? min : Math.max(max, below[i + MAX]);
      }
      level[at + FIRST_TICK] = below[from + FIRST_TICK];
      level[at + LAST_TICK] = below[to - NODE_FIELDS + LAST_TICK];
      level[at + LONGEST_GAP] = gap;
      level[at + MIN] = min;
      level[at + MAX] = max;
      level[at + LAST_VALUE] = below[to - NODE_FIELDS + LAST_VALUE];
    }
    levels.push(level);
  }
  return levels;
}
