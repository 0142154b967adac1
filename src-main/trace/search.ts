import { scanEdges, POINTS_A_REPORT, type Stretch } from './edges.ts';
import { HIGH, LOW } from './levels.ts';
import { noProgress, type Progress } from './progress.ts';
import { isQuantity } from './statistics.ts';
import { tickAway, trackValueAt, type Track } from './track.ts';

export type Slope = 'rising' | 'falling' | 'any';

/** A condition on the value of a track. */
export interface Condition {
  track: Track;
  holds: (value: number) => boolean;
}

export type Search =
  /** An edge at which every condition holds. */
  | { kind: 'edge'; track: Track; slope: Slope; conditions: Condition[] }
  /** The moment at which the conditions come to hold together. */
  | { kind: 'pattern'; conditions: Condition[] }
  /** The time from one edge to the next, where it is more than `leastTicks` and less than `mostTicks`. */
  | { kind: 'pulse'; track: Track; level: 'high' | 'low' | 'any'; leastTicks: number; mostTicks: number };

/** Returns true to stop. */
type Found = (match: Stretch) => boolean;

/** The nearest match that starts after or before `tick`, within `limits`. */
export function find(
  search: Search,
  tick: number,
  direction: 'next' | 'previous',
  limits: Stretch,
  progress: Progress = noProgress,
): Stretch | null {
  const track = search.kind === 'pattern' ? patternTrack(search.conditions) : search.track;
  // Noisy data is read from a little earlier, so that an edge is found in the same place wherever the search starts.
  const runUp = (from: number): number =>
    track.restLevels?.() ? Math.max(limits.fromTick, tickAway(track, from, -POINTS_A_REPORT)) : from;
  let best: Stretch | null = null;

  if (direction === 'next') {
    const found: Found = (match) => match.fromTick > tick && Boolean((best = match));
    scan(search, track, { fromTick: runUp(tick), toTick: limits.toTick }, limits.toTick, found, progress);
    return best;
  }
  // Readers only go forwards, so the way back is taken in windows, and the last match in one is the nearest.
  for (let toTick = tick - 1; !best && toTick > limits.fromTick;) {
    const far = Math.min(toTick - 1, tickAway(track, toTick, -4 * POINTS_A_REPORT));
    const fromTick = Math.max(limits.fromTick, far);
    const report = (): void => progress((tick - toTick) / (tick - limits.fromTick));
    const keep: Found = (match) => {
      if (match.fromTick > fromTick) best = match;
      return false;
    };
    scan(search, track, { fromTick: runUp(fromTick), toTick }, limits.toTick, keep, report);
    report();
    toTick = fromTick;
  }
  return best;
}

/** Reports the matches that start in `range`. A pulse may end as late as `endTick`. */
function scan(
  search: Search,
  track: Track,
  range: Stretch,
  endTick: number,
  found: Found,
  progress: Progress,
): void {
  const slopeOf = (before: number, after: number): number =>
    isQuantity(track, before) && isQuantity(track, after) ? Math.sign(after - before) : 0;

  if (search.kind === 'pulse') {
    const wanted = { high: 1, low: -1, any: undefined }[search.level];
    let [startTick, startFits] = [NaN, false];
    const measure = (tick: number, before: number, after: number): boolean => {
      const ticks = tick - startTick;
      const fits = startFits && ticks > search.leastTicks && ticks < search.mostTicks;
      if (fits && found({ fromTick: startTick, toTick: tick })) return true;
      const side =
        track.info.kind === 'logic'
          ? [-1, 1, 0, 0][after]
          : wanted === undefined
            ? 0
            : slopeOf(before, after);
      startTick = tick;
      startFits = wanted === undefined || side === wanted;
      return tick > range.toTick;
    };
    return scanEdges(track, { fromTick: range.fromTick, toTick: endTick }, measure, progress);
  }

  const wanted = search.kind === 'pattern' ? 1 : { rising: 1, falling: -1, any: undefined }[search.slope];
  const others =
    search.kind === 'edge' && search.conditions.length > 0 ? patternTrack(search.conditions) : null;
  const check = (tick: number, before: number, after: number): boolean =>
    (wanted === undefined || slopeOf(before, after) === wanted) &&
    (!others || trackValueAt(others, tick) === HIGH) &&
    found({ fromTick: tick, toTick: tick });
  scanEdges(track, range, check, progress);
}

/** High while every condition holds. */
function patternTrack(conditions: readonly Condition[]): Track {
  const parts = conditions.map(({ track }) => new Float64Array(track.inputs.length));
  return {
    info: { name: 'pattern', kind: 'logic' },
    inputs: conditions.flatMap(({ track }) => track.inputs),
    combine(values) {
      for (let i = 0, at = 0; i < parts.length; i++) {
        const part = parts[i];
        for (let k = 0; k < part.length; k++) part[k] = values[at++];
        if (!conditions[i].holds(conditions[i].track.combine(part))) return LOW;
      }
      return HIGH;
    },
  };
}
