import { rotate, type Cycle } from './cycle.ts';
import type { Phases } from './phases.ts';
import { sum } from './statistics.ts';

/** What lies between two boundaries. Only a `whole` stretch is a balance period; the others are cut to about its length. */
export type StretchKind = 'whole' | 'leading' | 'irregular' | 'stopped';

export interface Span {
  fromTick: number;
  toTick: number;
}

export interface Periods {
  /** Stretch i runs from `boundaries[i]` to `boundaries[i + 1]`. A partial period at either end is left out. */
  boundaries: number[];
  kinds: StretchKind[];
  /** Where the commons stand still. */
  stops: Span[];
  /** Turned so that it starts as the periods do. */
  cycle?: Cycle;
}

/** A period within this share of the usual length runs on the same clock. */
export const SAME_PACE = 0.2;
/** A trace may start up to a period before the first whole one, and a little more for jitter. */
const MAX_PARTIAL_PERIOD = 1.05;
/** A state that lasts this many times its share of a period, however slow that is, is a stop. */
const LINGER_RATIO = 3;
/** Keeps a trace of hours with no drive from being cut into millions of pieces. */
const MAX_PIECES = 20_000;

/** How long a state should last, where the rest of its period took `restTicks`. */
function lengthAtPace(usualTicks: number, periodTicks: number, restTicks: number): number {
  const pace = restTicks / (periodTicks - usualTicks);
  return Math.abs(pace - 1) < SAME_PACE ? usualTicks : Math.round(usualTicks * pace);
}

/** The period that starts with state i, if one does. */
function periodAt(
  { starts, symbols }: Phases,
  cycle: Cycle,
  periodTicks: number,
  i: number,
): Span | undefined {
  const count = cycle.symbols.length;
  if (i + count > symbols.length) return undefined;
  for (let k = 0; k < count; k++) if (symbols[i + k] !== cycle.symbols[k]) return undefined;

  // The range cuts its first and last states, so they count only where they reach their usual length.
  let fromTick = starts[i];
  let toTick = starts[i + count];
  if (i === 0) {
    fromTick = starts[1] - lengthAtPace(cycle.ticks[0], periodTicks, toTick - starts[1]);
    if (fromTick < starts[0] || starts[0] < fromTick - cycle.ticks[0] / 2) return undefined;
  }
  if (i + count === symbols.length) {
    toTick =
      starts[i + count - 1] +
      lengthAtPace(cycle.ticks[count - 1], periodTicks, starts[i + count - 1] - fromTick);
    if (toTick > starts[i + count]) return undefined;
  }
  // A period may be slower as a whole, but one state that lingers is a stop.
  for (let k = 0; k < count; k++) {
    const ticks = Math.min(toTick, starts[i + k + 1]) - Math.max(fromTick, starts[i + k]);
    const usual = cycle.ticks[k];
    const pace = (toTick - fromTick - ticks) / (periodTicks - usual);
    if (ticks > usual + periodTicks && ticks > LINGER_RATIO * usual * pace) return undefined;
  }
  return { fromTick, toTick };
}

/**
 * Where in the cycle a period may start: as the first common begins its selection. Drivers change the picture
 * there, and a period that began elsewhere would hold parts of two pictures and show DC that is not there.
 */
function selectionStarts({ volts }: Phases, { symbols }: Cycle): number[] {
  const first = symbols.map((symbol) => volts[symbol][0]);
  const driven = first.filter((value) => !Number.isNaN(value));
  const selected = first.map((value) => value === Math.min(...driven) || value === Math.max(...driven));
  return [...selected.keys()].filter((k) => selected[k] && !selected.at(k - 1));
}

function firstPeriod(
  phases: Phases,
  cycle: Cycle,
  turns: number[],
): { index: number; cycle: Cycle } | undefined {
  const periodTicks = sum(cycle.ticks);
  const turned = turns.map((by) => rotate(cycle, by));
  for (let index = 0; index < phases.symbols.length; index++) {
    const found = turned.find((candidate) => periodAt(phases, candidate, periodTicks, index));
    if (found) return { index, cycle: found };
  }
  return undefined;
}

class Cutter {
  readonly periods: Periods = { boundaries: [], kinds: [], stops: [] };

  get end(): number {
    return this.periods.boundaries[this.periods.boundaries.length - 1];
  }

  add(kind: StretchKind, fromTick: number, toTick: number, pieceTicks = Infinity): void {
    if (toTick <= fromTick) return;
    const { boundaries, kinds } = this.periods;
    if (boundaries.length === 0) boundaries.push(fromTick);
    const pieces = Math.max(1, Math.min(MAX_PIECES, Math.round((toTick - fromTick) / pieceTicks)));
    for (let piece = 1; piece <= pieces; piece++) {
      boundaries.push(
        piece === pieces ? toTick : fromTick + Math.round(((toTick - fromTick) * piece) / pieces),
      );
      kinds.push(kind);
    }
  }

  /** Covers states `first` to `last`, from `fromTick` on, which form no period. */
  addBroken(
    { starts }: Phases,
    first: number,
    last: number,
    fromTick: number,
    pieceTicks: number,
    stopTicks: number,
  ): void {
    let at = fromTick;
    for (let i = first; i <= last; i++) {
      if (starts[i + 1] - starts[i] < stopTicks) continue;
      const stop = { fromTick: Math.max(at, starts[i]), toTick: starts[i + 1] };
      this.add('irregular', at, stop.fromTick, pieceTicks);
      this.add('stopped', stop.fromTick, stop.toTick, pieceTicks);
      this.periods.stops.push(stop);
      at = stop.toTick;
    }
    this.add('irregular', at, starts[last + 1], pieceTicks);
  }
}

/** Without a cycle to compare with, commons that rest this long have stopped: ten times a phase of the slowest usual drive. */
const STOP_SECONDS = 0.1;
const PIECE_SECONDS = 0.02;

/** A last state that has lasted this many times longer than it ever did before is a stop. Jitter gives less. */
const FINAL_STOP_RATIO = 2.2;

/** Whether the commons stand still at the end, though not yet for a whole period. */
function endsFrozen({ starts, symbols }: Phases, { symbols: usual, ticks }: Cycle): boolean {
  const last = symbols.length - 1;
  let longest = Math.min(...ticks);
  for (let i = 1; i < last; i++)
    if (symbols[i] === symbols[last]) longest = Math.max(longest, starts[i + 1] - starts[i]);
  return usual.includes(symbols[last]) && starts[last + 1] - starts[last] > FINAL_STOP_RATIO * longest;
}

/**
 * `turns` are the places in the cycle at which a period may start; the earliest in the trace is taken. `sampled` says that
 * an instrument made the record, which may be too short to show a stop for a whole period.
 */
export function cutPeriods(
  phases: Phases,
  found: Cycle | undefined,
  ticksPerSecond: number,
  { turns, sampled = false }: { turns?: number[]; sampled?: boolean } = {},
): Periods {
  const { starts, symbols } = phases;
  const last = symbols.length - 1;
  const cutter = new Cutter();
  const first =
    found &&
    (firstPeriod(phases, found, turns ?? selectionStarts(phases, found)) ??
      firstPeriod(phases, found, [...found.symbols.keys()]));
  if (!first) {
    const piece = Math.max(1, PIECE_SECONDS * ticksPerSecond);
    cutter.addBroken(phases, 0, last, starts[0], piece, STOP_SECONDS * ticksPerSecond);
    return cutter.periods;
  }

  const { cycle } = first;
  const periodTicks = sum(cycle.ticks);
  const longest = Math.max(...cycle.ticks);
  let resume = first.index;
  let pace = 1;
  for (let i = first.index; i <= last; i++) {
    const period = periodAt(phases, cycle, periodTicks, i);
    if (!period) continue;
    if (i === first.index) {
      if (period.fromTick - starts[0] > periodTicks * MAX_PARTIAL_PERIOD)
        cutter.add('leading', starts[0], period.fromTick, periodTicks);
    } else if (i > resume)
      cutter.addBroken(phases, resume, i - 1, cutter.end, periodTicks, longest + periodTicks);
    cutter.add('whole', period.fromTick, period.toTick);
    pace = Math.max(1, (period.toTick - period.fromTick) / periodTicks);
    resume = i + cycle.symbols.length;
    i = resume - 1;
  }
  const finalTicks = starts[last + 1] - starts[last];
  const stopTicks = Math.min(
    (longest + periodTicks) * pace,
    sampled && endsFrozen(phases, cycle) ? finalTicks : Infinity,
  );
  if (finalTicks >= stopTicks || starts[last + 1] - cutter.end > 2 * periodTicks * pace) {
    cutter.addBroken(phases, Math.min(resume, last), last, cutter.end, periodTicks, stopTicks);
  }
  return { ...cutter.periods, cycle };
}
