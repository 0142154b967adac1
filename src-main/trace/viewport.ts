import { CHUNK_SIZE } from './chunk.ts';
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
import { SignalReader } from './reader.ts';
import type { Signal } from './signal.ts';
import { drawsAsBand, sketchChunk, sketchesOf, type Budget, type Sketch } from './sketch.ts';

/** Few enough changes to send them all, with the one before the range and the one after it. */
export interface ChangesView {
  mode: 'changes';
  ticks: Float64Array;
  values: Float64Array;
}

/** One entry a pixel column. A column where `changes` is 0 keeps the value of the one before it. */
export interface ColumnsView {
  mode: 'columns';
  /** The value as the range begins, unless the first column is too busy to show one. */
  initial: number;
  /** 0, 1, or 2 for more. */
  changes: Uint8Array;
  /** Over the values that begin in the column. For logic, `min` is a mask with bit n set for level n. */
  min: Float32Array;
  max: Float32Array;
  last: Float64Array;
  /** The budget ran out, so some quiet stretches show as busy. Asking again gets further. */
  rough: boolean;
}

export type SignalView = ChangesView | ColumnsView;

/** Up to this many changes, a signal is quicker to read than to sketch. */
const FEW_CHANGES = 2 * CHUNK_SIZE;

/** What to draw of a signal in `width` pixels. It costs what the pixels cost, and loses no glitch. */
export function viewSignal(signal: Signal, fromTick: number, toTick: number, width: number): SignalView {
  const first = Math.max(0, signal.indexAt(fromTick));
  const count = Math.min(signal.count - 1, signal.indexAt(toTick) + 1) - first + 1;
  if (count > width) return viewColumns(signal, fromTick, toTick, width);
  const view: ChangesView = {
    mode: 'changes',
    ticks: new Float64Array(count),
    values: new Float64Array(count),
  };
  const reader = new SignalReader(signal, fromTick);
  if (reader.index < 0 && count > 0) reader.advance();
  for (let i = 0; i < count; i++) {
    if (i > 0) reader.advance();
    view.ticks[i] = reader.tick;
    view.values[i] = reader.value;
  }
  return view;
}

/** The same, always as columns. A change may show one column away from its own. */
export function viewColumns(
  signal: Signal,
  fromTick: number,
  toTick: number,
  width: number,
  budget: Budget = { chunks: Infinity },
): ColumnsView {
  const painter = new ColumnPainter(signal, fromTick, toTick, width, budget);
  if (signal.count > 0) painter.visit(signal.pyramid.length - 1, 0);
  return painter.view;
}

class ColumnPainter {
  readonly view: ColumnsView;
  readonly #signal: Signal;
  readonly #levels: readonly Float64Array[];
  readonly #sketches?: (Sketch | undefined)[];
  readonly #logic: boolean;
  readonly #fromTick: number;
  readonly #toTick: number;
  readonly #columnTicks: number;
  readonly #lastColumn: number;
  readonly #budget: Budget;

  constructor(signal: Signal, fromTick: number, toTick: number, width: number, budget: Budget) {
    this.#signal = signal;
    this.#levels = signal.pyramid;
    this.#sketches = signal.info.sampling || signal.count <= FEW_CHANGES ? undefined : sketchesOf(signal);
    this.#logic = signal.info.kind === 'logic';
    this.#fromTick = fromTick;
    this.#toTick = toTick;
    this.#columnTicks = (toTick - fromTick) / width;
    this.#lastColumn = width - 1;
    this.#budget = budget;
    // One allocation, since a frame makes dozens of views.
    const memory = new ArrayBuffer(17 * width);
    this.view = {
      mode: 'columns',
      initial: signal.unknown,
      last: new Float64Array(memory, 0, width),
      min: new Float32Array(memory, 8 * width, width),
      max: new Float32Array(memory, 12 * width, width),
      changes: new Uint8Array(memory, 16 * width, width),
      rough: false,
    };
    if (this.#logic) return;
    this.view.min.fill(Infinity);
    this.view.max.fill(-Infinity);
  }

  visit(level: number, node: number): void {
    const nodes = this.#levels[level];
    const at = node * NODE_FIELDS;
    if (!this.#reaches(nodes, at)) return;
    const firstTick = nodes[at + FIRST_TICK];
    const lastTick = nodes[at + LAST_TICK];
    const narrow =
      lastTick - firstTick <= this.#columnTicks && firstTick > this.#fromTick && lastTick <= this.#toTick;
    const band = nodes[at + LONGEST_GAP] <= this.#columnTicks && drawsAsBand(this.#signal, nodes[at + MIN]);
    if (narrow || band) this.#markNode(nodes, at);
    else if (level === 0) this.#openBlock(node);
    else {
      const end = Math.min(this.#levels[level - 1].length / NODE_FIELDS, (node + 1) * FAN_OUT);
      for (let child = node * FAN_OUT; child < end; child++) this.visit(level - 1, child);
    }
  }

  /** Whether a node lies in the range. Nodes come in order, so the last one before it gives the initial value. */
  #reaches(nodes: Float64Array, at: number): boolean {
    if (nodes[at + FIRST_TICK] <= this.#fromTick) this.view.initial = nodes[at + LAST_VALUE];
    return nodes[at + LAST_TICK] > this.#fromTick && nodes[at + FIRST_TICK] <= this.#toTick;
  }

  #openBlock(block: number): void {
    const sketches = this.#sketches;
    const chunk = Math.floor(block / FAN_OUT);
    if (sketches && !sketches[chunk]) {
      if (this.#budget.chunks <= 0) {
        this.view.rough = true;
        return this.#markNode(this.#levels[0], block * NODE_FIELDS);
      }
      this.#budget.chunks--;
      sketches[chunk] = sketchChunk(this.#signal, chunk);
    }
    const sketch = sketches?.[chunk];
    if (!sketch || sketch.leastTicks > this.#columnTicks) return this.#markChanges(block);
    const { nodes, starts } = sketch;
    for (let at = starts[block % FAN_OUT], end = starts[(block % FAN_OUT) + 1]; at < end; at += NODE_FIELDS) {
      if (this.#reaches(nodes, at)) this.#markNode(nodes, at);
    }
  }

  #markNode(nodes: Float64Array, at: number): void {
    const count = nodes[at + LAST_TICK] > nodes[at + FIRST_TICK] ? 2 : 1;
    const end = this.#columnOf(nodes[at + LAST_TICK]);
    for (let column = this.#columnOf(nodes[at + FIRST_TICK]); column <= end; column++) {
      this.#mark(column, count, nodes[at + MIN], nodes[at + MAX], nodes[at + LAST_VALUE]);
    }
  }

  #markChanges(block: number): void {
    const { ticks, values } = this.#signal.chunk(Math.floor(block / FAN_OUT));
    const from = (block % FAN_OUT) * BLOCK_SIZE;
    const to = Math.min(values.length, from + BLOCK_SIZE);
    const firstTick = this.#levels[0][block * NODE_FIELDS + FIRST_TICK];
    const stepTicks = this.#signal.info.sampling?.stepTicks ?? 0;
    for (let i = from; i < to; i++) {
      const tick = ticks ? ticks[i] : firstTick + (i - from) * stepTicks;
      const value = values[i];
      if (tick > this.#toTick) return;
      if (tick <= this.#fromTick) this.view.initial = value;
      else this.#mark(this.#columnOf(tick), 1, this.#logic ? 1 << value : value, value, value);
    }
  }

  #columnOf(tick: number): number {
    const column = (tick - this.#fromTick) / this.#columnTicks;
    return column >= this.#lastColumn ? this.#lastColumn : column > 0 ? column | 0 : 0;
  }

  #mark(column: number, count: number, low: number, high: number, value: number): void {
    const { changes, min, max, last } = this.view;
    changes[column] = changes[column] > 0 ? 2 : count;
    if (this.#logic) min[column] |= low;
    else {
      if (low < min[column]) min[column] = low;
      if (high > max[column]) max[column] = high;
    }
    last[column] = value;
  }
}
