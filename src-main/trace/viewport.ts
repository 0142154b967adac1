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
import { SignalReader } from './reader.ts';
import type { Signal } from './signal.ts';

/** Few enough changes to send them all, with the one before the range and the one after it. */
export interface ChangesView {
  mode: 'changes';
  ticks: Float64Array;
  values: Float64Array;
}

/** One entry a pixel column. A column where `changes` is 0 keeps the value of the one before it. */
export interface ColumnsView {
  mode: 'columns';
  /** The value as the range begins. */
  initial: number;
  /** 0, 1, or 2 for more. */
  changes: Uint8Array;
  /** Over the values that begin in the column. For logic, `min` is a mask with bit n set for level n. */
  min: Float32Array;
  max: Float32Array;
  last: Float64Array;
}

export type SignalView = ChangesView | ColumnsView;

const ONLY_LOW_AND_HIGH = (1 << LOW) | (1 << HIGH);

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

function viewColumns(signal: Signal, fromTick: number, toTick: number, width: number): ColumnsView {
  const { kind, sampling } = signal.info;
  const logic = kind === 'logic';
  const levels = signal.pyramid;
  const columnTicks = (toTick - fromTick) / width;
  const changes = new Uint8Array(width);
  const min = new Float32Array(width).fill(logic ? 0 : Infinity);
  const max = new Float32Array(width).fill(logic ? 0 : -Infinity);
  const last = new Float64Array(width);
  const columnOf = (tick: number): number =>
    Math.max(0, Math.min(width - 1, Math.floor((tick - fromTick) / columnTicks)));

  function mark(column: number, count: number, low: number, high: number, value: number): void {
    changes[column] = Math.min(2, changes[column] + count);
    if (logic) min[column] |= low;
    else {
      if (low < min[column]) min[column] = low;
      if (high > max[column]) max[column] = high;
    }
    last[column] = value;
  }

  function markBlock(block: number): void {
    const first = block * BLOCK_SIZE;
    const { ticks, values } = signal.chunk(Math.floor(first / CHUNK_SIZE));
    const from = first % CHUNK_SIZE;
    const to = Math.min(values.length, from + BLOCK_SIZE);
    const firstTick = levels[0][block * NODE_FIELDS + FIRST_TICK];
    for (let i = from; i < to; i++) {
      const tick = ticks ? ticks[i] : firstTick + (i - from) * (sampling?.stepTicks ?? 0);
      if (tick <= fromTick || tick > toTick) continue;
      mark(columnOf(tick), 1, logic ? 1 << values[i] : values[i], values[i], values[i]);
    }
  }

  function visit(level: number, node: number): void {
    const nodes = levels[level];
    const at = node * NODE_FIELDS;
    const firstTick = nodes[at + FIRST_TICK];
    const lastTick = nodes[at + LAST_TICK];
    if (lastTick <= fromTick || firstTick > toTick) return;
    const narrow = lastTick - firstTick <= columnTicks && firstTick > fromTick && lastTick <= toTick;
    const solid =
      nodes[at + LONGEST_GAP] <= columnTicks &&
      (logic ? nodes[at + MIN] === ONLY_LOW_AND_HIGH : kind !== 'analog');
    if ((narrow || solid) && lastTick > firstTick) {
      for (let column = columnOf(firstTick), end = columnOf(lastTick); column <= end; column++) {
        mark(column, 2, nodes[at + MIN], nodes[at + MAX], nodes[at + LAST_VALUE]);
      }
    } else if (level === 0) markBlock(node);
    else {
      const end = Math.min(levels[level - 1].length / NODE_FIELDS, (node + 1) * FAN_OUT);
      for (let child = node * FAN_OUT; child < end; child++) visit(level - 1, child);
    }
  }

  visit(levels.length - 1, 0);
  return { mode: 'columns', initial: signal.valueAt(fromTick), changes, min, max, last };
}
