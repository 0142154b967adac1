// Turns the times of a table's rows into whole ticks.
import type { SignalInfo } from '../../trace/signal.ts';
import { ticksPerSample } from '../join.ts';
import { timesPowerOfTen } from '../text/number-scan.ts';
import type { TimeSource } from './time-base.ts';
import { TimeList } from './time-list.ts';

/** Past three years, times count from 1970 or the like, and the trace starts at its first row instead. */
const EPOCH_SECONDS = 1e8;
/** Rows that come only at changes say nothing of the sample rate, so their tick is a microsecond at most. */
const MIN_TICKS_PER_SECOND = 1e6;
const MAX_TICKS_PER_SECOND = 1e15;
/** Some scopes work out their times in single precision. */
const FLOAT32_ERROR = 2.4e-7;

/** The times of one time column, as the file has them. */
export class Times {
  count = 0;
  first = 0.5;
  last = -Infinity;
  /** How they were printed: the place of the finest digit, and the longest run of digits as a number. */
  #finestExponent = 400;
  #maxDigits = 0.5;
  /** Whether they are dates or times of day. */
  areStamps = false;
  readonly source: TimeSource;
  readonly #times = new TimeList();

  constructor(source: TimeSource) {
    this.source = source;
  }

  push(time: number): void {
    if (this.count++ === 0) this.first = time;
    this.last = time;
    if (this.source.column >= 0) this.#times.push(time);
  }

  /** For a source without a column, after its first row. */
  countRows(rows: number): void {
    this.count += rows;
    this.last = this.count - 1;
  }

  /** After the first row. */
  pushAll(times: Float64Array): void {
    this.#times.pushAll(times);
    this.count += times.length;
    this.last = times[times.length - 1];
  }

  notePrinting(exponent: number, digits: number): void {
    if (exponent < this.#finestExponent) this.#finestExponent = exponent;
    if (digits > this.#maxDigits) this.#maxDigits = digits;
  }

  at(row: number): number {
    return this.source.column < 0 ? row : this.#times.at(row);
  }

  get largest(): number {
    return Math.max(Math.abs(this.first), Math.abs(this.last));
  }

  /** Samples a second, where the rows are evenly spaced as far as their printed digits can tell. */
  evenRate(statedRate: number | undefined): number | undefined {
    const { count, first, source } = this;
    const span = this.last - first;
    if (source.column < 0) return source.perSecond;
    if (count < 3 || span <= 0) return undefined;
    const step = span / (count - 1);
    const spread = Float64Array.of(0, 0, step, step, first - step);
    this.#times.forEachPiece((times, firstRow) => widenSpread(spread, times, first, step, firstRow));
    const [low, high, shortest, longest] = spread;
    const noise = Math.max(
      step / 1000,
      Math.min(step / 2, FLOAT32_ERROR * Math.min(this.largest, 10 * span)),
    );
    const finest = this.#finestExponent > 300 ? 0 : 10 ** this.#finestExponent;
    const decades = Math.floor(Math.log10(this.largest)) - Math.floor(Math.log10(this.#maxDigits));
    const coarsest = finest && Math.max(finest, 10 ** decades);
    const rate = source.perSecond / step;
    const isStated = statedRate !== undefined && Math.abs(statedRate / rate - 1) * span <= high - low + noise;
    // Steps of 1 and 2 could be rounded steps of 1.5, but are more likely meant, unless a time is printed twice.
    const mayBeRounded =
      source.startSeconds === undefined && (finest <= step / 4 || isStated || shortest === 0);
    const rounding = mayBeRounded ? coarsest : 0;
    const stepSpread = coarsest > finest ? 2 * rounding : rounding;
    if (high - low > 2 * rounding + noise || longest - shortest > stepSpread + 2 * noise) return undefined;
    return isStated ? statedRate : simplestRate(rate, (high - low + this.largest * 1e-15) / span);
  }

  /** The fewest decimals, from `least` to `most`, that hold every time. */
  decimals(least: number, most: number): number {
    let decimals = least;
    for (let row = 0; row < this.count && decimals < most;) {
      const scaled = timesPowerOfTen(this.at(row), decimals);
      if (Math.abs(scaled - Math.round(scaled)) <= Math.abs(scaled) * 1e-15) row++;
      else decimals++;
    }
    return Math.min(decimals, most);
  }
}

/** `spread` holds the lowest and highest distance from the even line, the shortest and longest step, and the time before. */
function widenSpread(
  spread: Float64Array,
  times: Float64Array,
  first: number,
  step: number,
  firstRow: number,
): void {
  let low = spread[0];
  let high = spread[1];
  let shortest = spread[2];
  let longest = spread[3];
  let before = spread[4];
  for (let row = 0; row < times.length; row++) {
    const time = times[row];
    const error = time - first - (firstRow + row) * step;
    if (error < low) low = error;
    if (error > high) high = error;
    if (time - before < shortest) shortest = time - before;
    if (time - before > longest) longest = time - before;
    before = time;
  }
  spread.set([low, high, shortest, longest, before]);
}

/** Instruments have a round rate or a round interval. */
function simplestRate(rate: number, relativeError: number): number {
  for (let digits = 1; digits < 15; digits++) {
    const byInterval = Number((1 / Number((1 / rate).toPrecision(digits))).toPrecision(15));
    const fit = [Number(rate.toPrecision(digits)), byInterval].find(
      (round) => Math.abs(round / rate - 1) <= relativeError + (digits <= 4 ? FLOAT32_ERROR : 1e-14),
    );
    if (fit) return fit;
  }
  return rate;
}

export interface RowClock {
  rows: number;
  tickOf: (row: number) => number;
  sampling?: SignalInfo['sampling'];
}

const evenClock = (rows: number, firstTick: number, stepTicks: number): RowClock => ({
  rows,
  tickOf: (row) => firstTick + row * stepTicks,
  sampling: { firstTick, stepTicks },
});

/** The clock of rows whose times were mirrored, once the rows are turned round. */
export function reverseClock({ rows, tickOf, sampling }: RowClock): RowClock {
  const reversed = (row: number): number => 0 - tickOf(rows - 1 - row);
  return sampling ? evenClock(rows, reversed(0), sampling.stepTicks) : { rows, tickOf: reversed };
}

/**
 * One tick for all time columns. `rates` has the sample rate of each that holds even samples. A tick is a
 * sample, unless the first lies between two; logic knows its sample rate only by the tick, so it moves instead.
 */
export function findClocks(
  groups: readonly Times[],
  rates: readonly (number | undefined)[],
  hasLogic: boolean,
): { ticksPerSecond: number; clocks: RowClock[] } {
  const { perSecond, startSeconds } = groups[0].source;
  const earliest = groups.reduce((least, { first }) => Math.min(least, first), Infinity);
  const origin =
    groups[0].areStamps || (startSeconds === undefined && Math.abs(earliest) / perSecond > EPOCH_SECONDS)
      ? earliest
      : 0;
  const [rate] = rates;
  if (rate !== undefined && rates.every((other) => other === rate)) {
    const starts = groups.map(({ first }) => ((first - origin) / perSecond + (startSeconds ?? 0)) * rate);
    const step = hasLogic ? 1 : ticksPerSample(starts);
    const clocks = groups.map(({ count }, index) =>
      evenClock(count, Math.round(starts[index] * step) + 0, step),
    );
    return { ticksPerSecond: rate * step, clocks };
  }
  const decadesTo = (ratio: number): number => Math.floor(Math.log10(ratio) + 1e-9);
  const largest = groups.reduce((most, times) => Math.max(most, times.largest), 0);
  const most = Math.min(decadesTo(MAX_TICKS_PER_SECOND / perSecond), decadesTo(2 ** 52 / largest));
  const least = startSeconds === undefined ? Math.max(0, decadesTo(MIN_TICKS_PER_SECOND / perSecond)) : 0;
  const decimals = groups.reduce((needed, times) => times.decimals(needed, most), least);
  const ticksPerSecond = timesPowerOfTen(perSecond, decimals);
  const offset =
    Math.round((startSeconds ?? 0) * ticksPerSecond) - Math.round(timesPowerOfTen(origin, decimals));
  const clocks = groups.map((times, index) => {
    const tickOf = (row: number): number => Math.round(timesPowerOfTen(times.at(row), decimals)) + offset + 0;
    const stepTicks = ticksPerSecond / (rates[index] ?? NaN);
    return Number.isInteger(stepTicks)
      ? evenClock(times.count, tickOf(0), stepTicks)
      : { rows: times.count, tickOf };
  });
  return { ticksPerSecond, clocks };
}
