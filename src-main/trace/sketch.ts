import { CHUNK_SIZE } from './chunk.ts';
import { HIGH, LOW } from './levels.ts';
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

/**
 * A level below the pyramid, made when first needed: a chunk cut at its long gaps, so that each burst is one node.
 * The pyramid alone cannot tell where in a block a gap lies, and a wide view of bursts would read every chunk again.
 */
export interface Sketch {
  /** In the pyramid's layout. */
  nodes: Float64Array;
  /** Where each block's nodes start, and where the last block's end. */
  starts: Uint16Array;
  /** It is true to the pixel in columns at least this wide. */
  leastTicks: number;
}

/** How many more chunks a view may read for what it keeps for next time. A view that runs out is left rough. */
export interface Budget {
  chunks: number;
}

/** A sketch serves until its chunk is this many columns wide, and so few chunks of a view are ever wider. */
const SKETCH_COLUMNS = 256;
const ONLY_LOW_AND_HIGH = (1 << LOW) | (1 << HIGH);

const sketches = new WeakMap<Signal, (Sketch | undefined)[]>();
const scratch = new Float64Array((2 * SKETCH_COLUMNS + FAN_OUT + 1) * NODE_FIELDS);

/** Whether changes with this MIN draw as one even band once they are dense. */
export function drawsAsBand({ info: { kind } }: Signal, min: number): boolean {
  return kind === 'logic' ? min === ONLY_LOW_AND_HIGH : kind !== 'analog';
}

/** The sketches made so far, by chunk. */
export function sketchesOf(signal: Signal): (Sketch | undefined)[] {
  let known = sketches.get(signal);
  if (!known) sketches.set(signal, (known = new Array<Sketch | undefined>(signal.chunkCount)));
  return known;
}

/** For a signal that stores its ticks. */
export function sketchChunk(signal: Signal, chunk: number): Sketch {
  const { ticks, values } = signal.chunk(chunk);
  if (!ticks) throw new Error(`${signal.name} is evenly sampled, and has no gaps to sketch.`);
  const logic = signal.info.kind === 'logic';
  const blocks = signal.pyramid[0];
  const reachTicks = (ticks[ticks.length - 1] - ticks[0]) / SKETCH_COLUMNS;
  const starts = new Uint16Array(FAN_OUT + 1);
  let [at, leastTicks] = [0, 0];
  for (let from = 0; from < ticks.length; from += BLOCK_SIZE) {
    const to = Math.min(ticks.length, from + BLOCK_SIZE);
    const band = drawsAsBand(signal, blocks[((chunk * CHUNK_SIZE + from) / BLOCK_SIZE) * NODE_FIELDS + MIN]);
    for (let first = from, end; first < to; first = end, at += NODE_FIELDS) {
      const lastAllowed = band ? Infinity : ticks[first] + reachTicks;
      let longestGap = 0;
      for (end = first + 1; end < to; end++) {
        const gap = ticks[end] - ticks[end - 1];
        if (gap > reachTicks || ticks[end] > lastAllowed) break;
        if (gap > longestGap) longestGap = gap;
      }
      let [min, max] = logic ? [0, 0] : [Infinity, -Infinity];
      for (let i = first; i < end && !(logic && band && min === ONLY_LOW_AND_HIGH); i++) {
        if (logic) min |= 1 << values[i];
        else {
          if (values[i] < min) min = values[i];
          if (values[i] > max) max = values[i];
        }
      }
      scratch[at + FIRST_TICK] = ticks[first];
      scratch[at + LAST_TICK] = ticks[end - 1];
      scratch[at + LONGEST_GAP] = longestGap;
      scratch[at + MIN] = min;
      scratch[at + MAX] = max;
      scratch[at + LAST_VALUE] = values[end - 1];
      leastTicks = Math.max(leastTicks, band ? longestGap : ticks[end - 1] - ticks[first]);
    }
    starts[from / BLOCK_SIZE + 1] = at;
  }
  return { nodes: scratch.slice(0, at), starts, leastTicks };
}
