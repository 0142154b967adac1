// A scope's samples on slow edges gather into levels of their own, and noise splits a small swing into several.
// Detection counts levels, so it looks only at where a channel has settled.
import type { Chunk } from '../../trace/chunk.ts';
import { Signal } from '../../trace/signal.ts';
import { median } from '../drive.ts';
import { findLevels } from '../levels.ts';
import type { Pin } from '../pins.ts';

/** Of the channel's range, over the two samples on either side. */
const SETTLED_SHARE = 0.06;
/** The levels of 1/8 bias at 3 V lie 0.375 V apart. */
const LEAST_STEP_V = 0.22;

export function settledLevels(pin: Pin): number[] {
  const { signal } = pin;
  const { min = 0, max = 0 } = signal.range() ?? {};
  if (pin.highV > 0) return min === max ? [min * pin.highV] : [0, pin.highV];
  const chunk = (index: number): Chunk => withoutEdges(signal.chunk(index), (max - min) * SETTLED_SHARE);
  const groups: number[][] = [];
  for (const volts of findLevels({ ...pin, signal: new Signal(signal.info, signal.count, { chunk }) })
    .volts) {
    const group = groups.at(-1);
    if (group && volts - group[0] < LEAST_STEP_V) group.push(volts);
    else groups.push([volts]);
  }
  return groups.map(median);
}

/** Smooths the samples that rest, and makes the others NaN. A simulation stores only changes, and is left as it is. */
function withoutEdges(chunk: Chunk, settledV: number): Chunk {
  const raw = chunk.values;
  const values = new Float32Array(raw.length).fill(NaN);
  let kept = 0;
  for (let i = 2; i < raw.length - 2; i++) {
    if (!(Math.abs(raw[i - 2] + raw[i - 1] - raw[i + 1] - raw[i + 2]) < 2 * settledV)) continue;
    if (Math.abs(raw[i] - raw[i + 1]) > 2 * settledV || Math.abs(raw[i - 1] - raw[i]) > 2 * settledV)
      continue;
    values[i] = (raw[i - 1] + raw[i] + raw[i + 1]) / 3;
    kept++;
  }
  return kept > raw.length / 5 ? { ticks: chunk.ticks, values } : chunk;
}
