import type { Progress } from '../../trace/progress.ts';
import { measure } from '../measure.ts';
import type { SegmentResult } from '../result.ts';
import { toB } from './pure/time-map.ts';
import type { Both, RowDifference, SegmentDifference, Stretch } from './result.ts';
import type { Side } from './side.ts';
import type { Course } from './walk.ts';

/** An input's own figures serve where it shares at least this part of the range that they are for. */
const LEAST_SHARED = 0.98;
/** Beyond the two uncertainties. */
const LEAST_DC_DIFFERENCE_MV = 2;

function resultsOver(side: Side, { from, to }: Stretch, progress: Progress): Map<string, SegmentResult> {
  const { trace, panel, options, wiring } = side;
  let { check } = side.measurement;
  const shared = Math.min(to, check.to) - Math.max(from, check.from);
  if (
    panel &&
    shared < LEAST_SHARED * Math.max(to - from, check.to - check.from) &&
    trace.ticks(to) > trace.ticks(from)
  )
    ({ check } = measure(trace, panel, { ...options, from, to }, wiring, progress));
  return new Map(check.segments.map((result) => [result.id, result]));
}

/** Adds DC and RMS to each segment's row. Both inputs are measured over the time that they share. */
export function withFigures(
  sides: Both<Side>,
  rows: RowDifference[],
  { from, to, map }: Course,
  noiseV: number,
  progress: Progress,
): SegmentDifference[] {
  const ours = resultsOver(sides.a, { from, to }, (fraction) => progress(fraction / 2));
  const theirs = resultsOver(sides.b, { from: toB(map, from), to: toB(map, to) }, (fraction) =>
    progress(0.5 + fraction / 2),
  );
  return rows.flatMap((row) => {
    const [a, b] = [ours.get(row.a), theirs.get(row.b)];
    if (!a || !b) return [];
    const figure = (key: 'dcMv' | 'rmsV'): SegmentDifference['dcMv'] => ({
      a: a[key],
      b: b[key],
      difference: Number((b[key] - a[key]).toFixed(6)) + 0,
    });
    const [dcMv, rmsV] = [figure('dcMv'), figure('rmsV')];
    const dcDiffers = Math.abs(dcMv.difference) > LEAST_DC_DIFFERENCE_MV + a.uncertaintyMv + b.uncertaintyMv;
    return { ...row, dcMv, rmsV, differs: row.differs || dcDiffers || Math.abs(rmsV.difference) > noiseV };
  });
}
