import type { Integrals } from './integrate.ts';
import type { GroupRange } from './range.ts';

/** Stretches `first` to `last`, in which one segment is over the limit. */
export interface Excursion {
  first: number;
  last: number;
  dcV: number;
}

export interface Offset {
  /** The signed worst mean over one window. */
  dcV: number;
  /** The lowest and the highest mean over one window. */
  lowestV: number;
  highestV: number;
  worstPeriodV: number;
  /** The most that floating pins could add to a window. */
  floatingV: number;
  /** Whether some window is over the limit, or may be, given the uncertainty. */
  over: boolean;
  mayBeOver: boolean;
  excursions: Excursion[];
  /** The worst window that ends in each step of the range, in millivolts; NaN where none does. */
  historyMv: Float64Array;
}

const HISTORY_STEPS = 400;
const MAX_EXCURSIONS = 500;

export const worse = (a: number, b: number): number => (Math.abs(b) > Math.abs(a) ? b : a);

/** Whether two stretches have the same charge and length. */
function isAlike(
  boundaries: Float64Array,
  { volts, floatingTicks }: Integrals,
  a: number,
  b: number,
): boolean {
  return (
    volts[a] === volts[b] &&
    floatingTicks[a] === floatingTicks[b] &&
    boundaries[a + 1] - boundaries[a] === boundaries[b + 1] - boundaries[b]
  );
}

/** Where each run of such stretches ends. A change of the picture seldom changes the charge. */
function chargeRunEnds({ boundaries }: GroupRange, integrals: Integrals): number[] {
  const { volts, changes = [] } = integrals;
  return [...changes.filter((i) => i > 0 && !isAlike(boundaries, integrals, i, i - 1)), volts.length];
}

/** Slides the window over one segment's integrals. */
export function measureOffset(range: GroupRange, integrals: Integrals, uncertaintyV: number): Offset {
  const { volts, floatingTicks } = integrals;
  const { request, boundaries, kinds, clock, weights, windowStarts, drive } = range;
  const limitV = request.limitMv / 1000;
  // Half a microvolt keeps rounding from failing an offset that is exactly at the limit.
  const allowedV = limitV + 5e-7;
  const swingV = Math.max(drive.highV - drive.lowV, request.panel.thresholds.fullV);
  const stepTicks = (request.toTick - request.fromTick) / HISTORY_STEPS;
  const historyMv = new Float64Array(HISTORY_STEPS).fill(NaN);
  const runs: Excursion[] = [];
  // One by one, since V8 would box numbers that came out of an array's destructuring.
  let dcV = 0;
  let lowestV = Infinity;
  let highestV = -Infinity;
  let worstPeriodV = 0;
  let floatingV = 0;
  let mayBeOver = false;
  let start = 0;
  let sum = 0;
  let floating = 0;
  let step = Math.floor((boundaries[0] - request.fromTick) / stepTicks) - 1;
  let stepEndTick = -Infinity;
  /** Below this, a window is surely within the limit. */
  const safeV = allowedV - uncertaintyV;
  const runEnds = integrals.changes && !weights ? chargeRunEnds(range, integrals) : undefined;
  // The runs in which the window ends and starts.
  let run = 0;
  let startRun = 0;

  for (let i = 0; i < kinds.length; i++) {
    const endTick = boundaries[i + 1];
    const periodTicks = endTick - boundaries[i];
    if (Math.abs(volts[i]) > Math.abs(worstPeriodV) * periodTicks && kinds[i] === 'whole')
      worstPeriodV = volts[i] / periodTicks;
    sum += weights ? volts[i] * weights[i] : volts[i];
    floating += floatingTicks[i];
    if (windowStarts[i] < 0) continue;
    for (; start < windowStarts[i]; start++) {
      sum -= weights ? volts[start] * weights[start] : volts[start];
      floating -= floatingTicks[start];
    }
    const ticks = clock[i + 1] - clock[start];
    const meanV = sum / ticks;
    const sizeV = Math.abs(meanV);
    const unknownV = floating === 0 ? 0 : (swingV * floating) / ticks;
    if (sizeV > Math.abs(dcV)) dcV = meanV;
    if (meanV < lowestV) lowestV = meanV;
    if (meanV > highestV) highestV = meanV;
    if (unknownV > floatingV) floatingV = unknownV;
    if (sizeV + unknownV > safeV) {
      mayBeOver = true;
      if (sizeV - uncertaintyV - unknownV > allowedV) extendRuns(runs, start, i, meanV);
    }

    if (endTick >= stepEndTick) {
      const reached = Math.min(HISTORY_STEPS - 1, Math.floor((endTick - request.fromTick) / stepTicks));
      while (step < reached) historyMv[++step] = meanV * 1000;
      stepEndTick = request.fromTick + (step + 1) * stepTicks;
    }
    if (sizeV * 1000 > Math.abs(historyMv[step])) historyMv[step] = meanV * 1000;

    if (!runEnds) continue;
    while (runEnds[run] <= i) run++;
    while (runEnds[startRun] <= start) startRun++;
    // While the window takes in stretches like those that it drops, it stays the same. Go on with the last of them.
    const skipped = Math.min(runEnds[run] - i, runEnds[startRun] - start) - 2;
    if (
      skipped <= 0 ||
      windowStarts[i + skipped] !== start + skipped ||
      !isAlike(boundaries, integrals, i, start)
    )
      continue;
    const excursion = runs.at(-1);
    if (excursion?.last === i) excursion.last += skipped;
    start += skipped;
    i += skipped;
  }
  const excursions = runs.map((run) => tighten(run, boundaries, volts, limitV));
  if (lowestV > highestV) lowestV = highestV = 0;
  return {
    dcV,
    lowestV,
    highestV,
    worstPeriodV,
    floatingV,
    over: runs.length > 0,
    mayBeOver,
    excursions,
    historyMv,
  };
}

/** Adds a window that is over the limit to the run that it overlaps, or starts a new one. */
function extendRuns(runs: Excursion[], first: number, last: number, dcV: number): void {
  const run = runs.at(-1);
  if (run && run.last >= first && Math.sign(run.dcV) === Math.sign(dcV)) {
    run.last = last;
    run.dcV = worse(run.dcV, dcV);
  } else if (runs.length < MAX_EXCURSIONS) runs.push({ first, last, dcV });
}

/** A window lags and smears. The fault itself is the part of the run that adds most above the limit. */
function tighten(run: Excursion, boundaries: Float64Array, volts: Float64Array, limitV: number): Excursion {
  const best = { ...run };
  let bestExcess = -Infinity;
  let excess = 0;
  let first = run.first;
  for (let i = run.first; i <= run.last; i++) {
    if (excess <= 0) {
      excess = 0;
      first = i;
    }
    excess += Math.sign(run.dcV) * volts[i] - limitV * (boundaries[i + 1] - boundaries[i]);
    if (excess <= bestExcess) continue;
    bestExcess = excess;
    best.first = first;
    best.last = i;
  }
  return best;
}
