import {
  BLOCK_SIZE,
  FAN_OUT,
  FIRST_TICK,
  LAST_TICK,
  LAST_VALUE,
  LONGEST_GAP,
  MAX,
  MIN,
  NODE_FIELDS,
} from './pyramid.ts';
import type { Signal } from './signal.ts';
import { drawsAsBand } from './sketch.ts';

// An overview is a whole signal cut at its long gaps, as nodes in the pyramid's layout. A session stores it, so that
// the first picture of a bursty signal reads no chunk.

/** It is true to the pixel while the signal is at most this many columns wide: the width of a 4K screen. */
const OVERVIEW_COLUMNS = 4096;
/** An overview with more nodes than this takes a large share of the space that the changes do. */
const MIN_CHANGES_A_NODE = 64;

/** The narrowest column that the overview of a signal serves, from its own nodes or the signal's blocks. */
export function overviewReachTicks(nodes: Float64Array): number {
  return (nodes[nodes.length - NODE_FIELDS + LAST_TICK] - nodes[FIRST_TICK]) / OVERVIEW_COLUMNS;
}

/** Undefined where the pyramid alone gives the whole picture, or the changes are few enough to read. */
export function makeOverview(signal: Signal): Float64Array | undefined {
  if (signal.info.sampling || signal.chunkCount <= 2) return undefined;
  const logic = signal.info.kind === 'logic';
  const blocks = signal.pyramid[0];
  const reachTicks = overviewReachTicks(blocks);
  const nodes: number[] = [];
  let at = -NODE_FIELDS;
  let opened = false;

  /** Whether a node of this span, longest gap and MIN looks the same as its changes. */
  const isSolid = (span: number, gap: number, min: number): boolean =>
    span <= reachTicks || (gap <= reachTicks && drawsAsBand(signal, min));

  function add(first: number, last: number, gap: number, min: number, max: number, value: number): void {
    if (at >= 0) {
      const joinedGap = Math.max(nodes[at + LONGEST_GAP], first - nodes[at + LAST_TICK], gap);
      const joinedMin = logic ? nodes[at + MIN] | min : Math.min(nodes[at + MIN], min);
      if (isSolid(last - nodes[at + FIRST_TICK], joinedGap, joinedMin)) {
        nodes[at + LAST_TICK] = last;
        nodes[at + LONGEST_GAP] = joinedGap;
        nodes[at + MIN] = joinedMin;
        nodes[at + MAX] = logic ? joinedMin : Math.max(nodes[at + MAX], max);
        nodes[at + LAST_VALUE] = value;
        return;
      }
    }
    at = nodes.push(first, last, gap, min, max, value) - NODE_FIELDS;
  }

  // Changes that come without a pause, and are no band, need a node for about every column that they span.
  let leastNodes = 0;
  for (let node = 0; node < blocks.length; node += NODE_FIELDS) {
    const span = blocks[node + LAST_TICK] - blocks[node + FIRST_TICK];
    const gap = blocks[node + LONGEST_GAP];
    if (gap <= reachTicks && !isSolid(span, gap, blocks[node + MIN])) leastNodes += span / (reachTicks + gap);
  }
  if (leastNodes * MIN_CHANGES_A_NODE > signal.count) return undefined;

  for (let block = 0; block * NODE_FIELDS < blocks.length; block++) {
    const [first, last, gap, min, max, value] = blocks.subarray(block * NODE_FIELDS);
    if (isSolid(last - first, gap, min)) {
      add(first, last, gap, min, max, value);
      continue;
    }
    if ((at / NODE_FIELDS) * MIN_CHANGES_A_NODE > signal.count) return undefined;
    opened = true;
    const { ticks, values } = signal.chunk(Math.floor(block / FAN_OUT));
    const from = (block % FAN_OUT) * BLOCK_SIZE;
    for (let i = from; ticks && i < Math.min(values.length, from + BLOCK_SIZE); i++) {
      const level = logic ? 1 << values[i] : values[i];
      const floating = level !== level;
      add(ticks[i], ticks[i], 0, floating ? Infinity : level, floating ? -Infinity : level, values[i]);
    }
  }
  return opened ? Float64Array.from(nodes) : undefined;
}
