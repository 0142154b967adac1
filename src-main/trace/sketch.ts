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
  starts: number[];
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

const scratch = new Float64Array((2 * SKETCH_COLUMNS + FAN_OUT + 1) * NODE_FIELDS);

/** Whether changes with this MIN draw as one even band once they are dense. */
export function drawsAsBand({ info: { kind } }: Signal, min: number): boolean {
  return kind === 'logic' ? min === ONLY_LOW_AND_HIGH : kind !== 'analog';
}

/** The sketches of one signal. */
export class Sketches {
  readonly #signal: Signal;
  readonly #made: (Sketch | undefined)[];

  constructor(signal: Signal) {
    this.#signal = signal;
    this.#made = new Array<Sketch | undefined>(signal.chunkCount).fill(undefined);
  }

  /** A chunk's sketch, where one serves for columns of this width; otherwise its changes must be read. */
  at(chunk: number, columnTicks: number, budget: Budget): Sketch | 'unread' | undefined {
    if (!this.#made[chunk] && this.#helps(chunk)) {
      if (budget.chunks <= 0) return 'unread';
      budget.chunks--;
      this.#made[chunk] = sketchChunk(this.#signal, chunk);
    }
    const sketch = this.#made[chunk];
    return sketch && sketch.leastTicks <= columnTicks ? sketch : undefined;
  }

  /** A short signal is quicker to read, and a band without long gaps is all in the pyramid. */
  #helps(chunk: number): boolean {
    const signal = this.#signal;
    if (signal.info.sampling || signal.chunkCount <= 2) return false;
    const nodes = signal.pyramid[1];
    const at = chunk * NODE_FIELDS;
    const reachTicks = (nodes[at + LAST_TICK] - nodes[at + FIRST_TICK]) / SKETCH_COLUMNS;
    return nodes[at + LONGEST_GAP] > reachTicks || !drawsAsBand(signal, nodes[at + MIN]);
  }
}

const sketches = new WeakMap<Signal, Sketches>();

export function sketchesOf(signal: Signal): Sketches {
  let known = sketches.get(signal);
  if (!known) sketches.set(signal, (known = new Sketches(signal)));
  return known;
}

function sketchChunk(signal: Signal, chunk: number): Sketch {
  const { ticks, values } = signal.chunk(chunk);
  if (!ticks) throw new Error(`${signal.name} is evenly sampled, and has no gaps to sketch.`);
  const logic = signal.info.kind === 'logic';
  const blocks = signal.pyramid[0];
  const reachTicks = (ticks[ticks.length - 1] - ticks[0]) / SKETCH_COLUMNS;
  const starts = [0];
  let at = 0;
  let leastTicks = 0;
  for (let from = 0; from < ticks.length; from += BLOCK_SIZE) {
    const to = Math.min(ticks.length, from + BLOCK_SIZE);
    const band = drawsAsBand(signal, blocks[((chunk * CHUNK_SIZE + from) / BLOCK_SIZE) * NODE_FIELDS + MIN]);
    for (let first = from, end; first < to; first = end, at += NODE_FIELDS) {
      const lastAllowed = band ? Infinity : ticks[first] + reachTicks;
      let longestGap = 0;
      let previous = ticks[first];
      for (end = first + 1; end < to; end++) {
        const tick = ticks[end];
        const gap = tick - previous;
        if (gap > reachTicks || tick > lastAllowed) break;
        previous = tick;
        if (gap > longestGap) longestGap = gap;
      }
      let min = logic ? 0 : Infinity;
      let max = -Infinity;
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
    starts.push(at);
  }
  return { nodes: scratch.slice(0, at), starts, leastTicks };
}
