import type { Line } from '../decoders/line.ts';
import { HIGH, LOW } from '../trace/levels.ts';
import { formatCount, formatQuantity } from '../trace/units.ts';
import type { Bus, Reporter, TimingLimits } from './controller.ts';

/** From the I²C specification. */
export const I2C_STANDARD = { periodNs: 10_000, lowNs: 4700, highNs: 4000, setUpNs: 250 };
export const I2C_FAST = { periodNs: 2500, lowNs: 1300, highNs: 600, setUpNs: 100 };

/** The clock's rate is measured over this many cycles, so that a sample's error counts for little. */
const RATE_CYCLES = 7;
/** Enough edges to show the step at which a capture was sampled. */
const SAMPLED_EDGES = 4096;
/** A loop that ends often is compiled whole, and soon. */
const RUN_EDGES = 1024;

/** The shortest time of one kind, and how often it was too short. */
class Shortest {
  count = 0;
  ticks = Infinity;
  firstFrom = 0;
  firstTo = 0;
  readonly #limitTicks: number;

  constructor(limitTicks: number) {
    this.#limitTicks = limitTicks;
  }

  /** `doubtTicks` is how much longer it may really have been. */
  add(fromTick: number, toTick: number, doubtTicks: number): void {
    if (toTick - fromTick + doubtTicks >= this.#limitTicks) return;
    if (this.count++ === 0) [this.firstFrom, this.firstTo] = [fromTick, toTick];
    this.ticks = Math.min(this.ticks, toTick - fromTick);
  }
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The grid on which the edges lie, and the least distance between two; the sample period is at most that. */
function samplingOf(lines: readonly Line[]): { stepTicks: number; nearestTicks: number } {
  const ticks = Float64Array.from(lines.flatMap(({ edges }) => [...edges.subarray(0, SAMPLED_EDGES)])).sort();
  const gaps = Array.from(ticks.subarray(1), (tick, index) => tick - ticks[index]).filter((gap) => gap > 0);
  return { stepTicks: gaps.reduce(gcd, 0), nearestTicks: gaps.reduce((a, b) => Math.min(a, b), Infinity) };
}

/**
 * Reports the times that are shorter than the datasheet allows, beyond doubt. `lines` are the bus's pins, and are
 * `exact` where they were simulated and not sampled.
 */
export function checkTiming(
  framing: Bus['framing'],
  limits: TimingLimits,
  lines: readonly (Line | undefined)[],
  { ticksPerSecond, exact }: { ticksPerSecond: number; exact: boolean },
  { fault, note }: Pick<Reporter, 'fault'> & { note: (text: string) => void },
): void {
  const [clock, ...others] = lines.filter((line) => line !== undefined);
  const parallel = framing === 'parallel';
  const [data, select] = parallel
    ? [others]
    : [[others[0]], framing === 'three-wire' ? others[1] : undefined];
  const { stepTicks, nearestTicks } = exact
    ? { stepTicks: 0, nearestTicks: 0 }
    : samplingOf([clock, ...others]);
  const shortest = (ns: number): Shortest =>
    new Shortest(Number(((ns * ticksPerSecond) / 1e9).toPrecision(12)));
  const [low, high, setUp] = [limits.lowNs, limits.highNs, limits.setUpNs].map(shortest);
  const cycles = shortest(limits.periodNs * RATE_CYCLES);
  const { edges } = clock;
  const takingLevel = parallel ? LOW : HIGH;
  let simultaneous = false;
  function checkEdges(from: number, to: number): void {
    for (let edge = from; edge < to; edge++) {
      const tick = edges[edge];
      if (select && (select.at(edges[edge - 1]) === HIGH || select.before(tick) === HIGH)) continue;
      const level = clock.levelAfter(edge);
      (level === HIGH ? low : high).add(edges[edge - 1], tick, stepTicks);
      if (level !== takingLevel) continue;
      if (edge > 2 * RATE_CYCLES) cycles.add(edges[edge - 2 * RATE_CYCLES], tick, stepTicks);
      for (let index = 0; index < data.length; index++) {
        // Parallel data that changes along with the falling edge belongs to the next transfer.
        const passed = data[index].edgeAfter(parallel ? tick - 1 : tick);
        if (passed === 0) continue;
        const changed = data[index].edges[passed - 1];
        if (changed === tick) simultaneous = true;
        setUp.add(changed, tick, changed === tick ? nearestTicks : stepTicks);
      }
    }
  }
  // The first pulse is often only the pin being set up.
  for (let edge = 2; edge < edges.length; edge += RUN_EDGES)
    checkEdges(edge, Math.min(edges.length, edge + RUN_EDGES));

  const seconds = (ticks: number): string => formatQuantity(ticks / ticksPerSecond, 's', 3);
  const report = (
    code: string,
    { count, firstFrom, firstTo }: Shortest,
    what: string,
    limit: string,
  ): void => {
    const often = count === 1 ? '' : ` (${formatCount(count)} times)`;
    if (count > 0) fault(code, firstFrom, firstTo, `${what}${often}; ${limits.of} ${limit}.`);
  };
  const needs = (ns: number): string => `needs ${formatQuantity(ns / 1e9, 's', 3)}`;
  const rate = formatQuantity((RATE_CYCLES * ticksPerSecond) / cycles.ticks, 'Hz', 3);
  const most = formatQuantity(1e9 / limits.periodNs, 'Hz', 3);
  report('clock-too-fast', cycles, `The clock runs at up to ${rate}`, `allows ${most}`);
  report('clock-too-short', low, `The clock is low for only ${seconds(low.ticks)}`, needs(limits.lowNs));
  report('clock-too-short', high, `The clock is high for only ${seconds(high.ticks)}`, needs(limits.highNs));
  const early = `The data's set-up time before the clock edge is only ${seconds(setUp.ticks)}`;
  report('setup-too-short', setUp, early, needs(limits.setUpNs));
  if (setUp.count === 0 && simultaneous)
    note(
      'Data changes in the same sample as the clock edge that takes it, so its set-up time is not checked.',
    );
}
