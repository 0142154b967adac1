import { Line, type Edges } from './line.ts';

/** A burst of edges in which the line never held a level for long. */
export interface Glitch {
  fromTick: number;
  toTick: number;
}

/** Rounded, so that a pulse of exactly this time is never taken for a shorter one. */
export const ticksUnder = (seconds: number, ticksPerSecond: number): number =>
  Number((seconds * ticksPerSecond).toPrecision(12));

/**
 * Drops pulses shorter than `minTicks`, as an input filter does. Of a burst that ends at the other level, such as
 * an edge that rings, one edge is kept: the first or the last.
 */
export function withoutGlitches(
  line: Line,
  minTicks: number,
  keep: 'first' | 'last' = 'last',
): { line: Line; glitches: Glitch[] } {
  const { edges } = line;
  const glitches: Glitch[] = [];
  let kept: Edges | undefined;
  let count = 0;
  for (let first = 0, last = 0; first < edges.length; first = ++last) {
    while (last + 1 < edges.length && edges[last + 1] - edges[last] < minTicks) last++;
    if (last > first) {
      kept ??= edges.slice();
      glitches.push({ fromTick: edges[first], toTick: edges[last] });
    }
    if ((last - first) % 2 === 1) continue;
    if (kept) kept[count] = edges[keep === 'first' ? first : last];
    count++;
  }
  return { line: kept ? new Line(line.initial, kept.subarray(0, count)) : line, glitches };
}
