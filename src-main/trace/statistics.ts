import { POINTS_A_REPORT, scanEdges, type Stretch } from './edges.ts';
import { HIGH } from './levels.ts';
import { noProgress, stage, type Progress } from './progress.ts';
import { TrackReader, type Track } from './track.ts';

export interface Statistics {
  /** After the start of the range, up to and including its end. */
  edges: number;
  rising: number;
  falling: number;
  /** From the first rising edge to the last, by their number; NaN with fewer than two. */
  periodTicks: number;
  /** Weighted by time, over the part of the range that has a number: not Z, X or text. NaN where none has. */
  mean: number;
  rms: number;
  min: number;
  max: number;
}

/** Whether a value of a track is a quantity, and not Z, X, a gap or an index of a label. */
export function isQuantity({ info: { kind } }: Track, value: number): boolean {
  return kind === 'analog' ? Number.isFinite(value) : value >= 0 && (kind !== 'logic' || value <= HIGH);
}

export function measureRange(track: Track, range: Stretch, progress: Progress = noProgress): Statistics {
  return {
    ...countEdges(track, range, stage(progress, 'Counting edges', 0, 0.5)),
    ...weighValues(track, range, stage(progress, 'Measuring', 0.5, 1)),
  };
}

function countEdges(
  track: Track,
  range: Stretch,
  progress: Progress,
): Pick<Statistics, 'edges' | 'rising' | 'falling' | 'periodTicks'> {
  let [edges, rising, falling, firstRise, lastRise] = [0, 0, 0, NaN, NaN];
  const count = (tick: number, before: number, after: number): undefined => {
    edges++;
    if (!isQuantity(track, before) || !isQuantity(track, after)) return;
    if (after < before) falling++;
    else if (rising++ === 0) firstRise = tick;
    else lastRise = tick;
  };
  scanEdges(track, range, count, progress);
  return { edges, rising, falling, periodTicks: (lastRise - firstRise) / (rising - 1) };
}

function weighValues(
  track: Track,
  { fromTick, toTick }: Stretch,
  progress: Progress,
): Pick<Statistics, 'mean' | 'rms' | 'min' | 'max'> {
  let [sum, squares, ticks, min, max] = [0, 0, 0, Infinity, -Infinity];
  const reader = new TrackReader(track, fromTick);
  for (let points = 1; reader.tick < toTick; points++) {
    const endTick = Math.min(toTick, reader.nextTick);
    const from = reader.value;
    const to = track.info.linear ? reader.approaching(endTick) : from;
    if (isQuantity(track, from) && isQuantity(track, to)) {
      const length = endTick - reader.tick;
      sum += ((from + to) / 2) * length;
      squares += ((from * from + from * to + to * to) / 3) * length;
      ticks += length;
      min = Math.min(min, from, to);
      max = Math.max(max, from, to);
    }
    if (endTick === toTick) break;
    reader.advance();
    if (points % POINTS_A_REPORT === 0) progress((endTick - fromTick) / (toTick - fromTick));
  }
  if (ticks === 0) return { mean: NaN, rms: NaN, min: NaN, max: NaN };
  return { mean: sum / ticks, rms: Math.sqrt(squares / ticks), min, max };
}
