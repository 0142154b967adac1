import type { CheckOptions, CheckResult, Finding, Verdict } from '../analysis/result.ts';
import { withDoubts } from '../analysis/verdict/parts.ts';
import { InputError } from '../trace/errors.ts';
import { stage, type Progress } from '../trace/progress.ts';
import { clamp } from '../trace/numbers.ts';
import { formatMv } from '../trace/units.ts';
import { CornerBench, cornersOf, type Deviations, type VariedSpec } from './corners.ts';
import type { Device, Setup } from './device.ts';

export interface SweepOptions {
  /** Of the resistors; on a device without any, of the supply. */
  tolerancePercent: number;
  /** Held at this while the resistors' tolerance is swept. By default the supply is exact. */
  supplyTolerancePercent?: number;
  check?: CheckOptions;
  /** Those of finding the glass, which hold at every corner. */
  findings?: readonly Finding[];
}

/** The worst corner at one tolerance. */
export interface Corner {
  tolerancePercent: number;
  verdict: Verdict;
  segment: string;
  /** Signed. */
  dcMv: number;
  /** The settings that reach that segment, with their values in base units. */
  settings: { key: string; value: number; unit: string; deviationPercent: number }[];
}

export interface SweepResult {
  /** At the tolerance that was asked for. */
  verdict: Verdict;
  summary: string;
  limitMv: number;
  /** What the tolerance applies to. */
  swept: 'resistor' | 'supply';
  tolerancePercent: number;
  supplyTolerancePercent: number;
  /** The size of the DC in `worstCorner`. */
  worstDcMv: number;
  worstCorner: Corner;
  /** The loosest tolerance that passes, rounded down to 0.01; null where none does. */
  maxTolerancePercent: number | null;
  nominal: { verdict: Verdict; summary: string; dcMv: number };
  /** Every tolerance that was tried, in order. */
  curve: Corner[];
  warnings: readonly string[];
}

export const LOOSEST_PERCENT = 50;
const STEPS_PER_PERCENT = 100;
/** Points of the chart, as multiples of the tolerance. */
const CURVE = [0, 0.5, 1, 1.5, 2];
/** About how many tolerances a sweep tries, for its progress. */
const EXPECTED_POINTS = 9;

export function variedSettings(device: Device): VariedSpec[] {
  return device.settings.filter(
    (spec): spec is VariedSpec => spec.type === 'quantity' && spec.varies !== undefined,
  );
}

/** Simulates and checks the corners of the settings marked `varies`, and finds the loosest tolerance that passes. */
export function sweep(
  device: Device,
  setup: Setup,
  seconds: number | undefined,
  options: SweepOptions,
  progress: Progress,
): SweepResult {
  const { tolerancePercent, supplyTolerancePercent = 0, check = {}, findings = [] } = options;
  const varied = variedSettings(device);
  const swept = varied.some(({ varies }) => varies === 'resistor') ? 'resistor' : 'supply';
  if (varied.length === 0) throw new InputError(`${device.id} has no resistor or supply setting to vary`);
  if (!(tolerancePercent > 0 && tolerancePercent <= LOOSEST_PERCENT))
    throw new InputError(
      `the tolerance must be above 0% and at most ${LOOSEST_PERCENT}%, not ${tolerancePercent}%`,
    );
  if (!(supplyTolerancePercent >= 0 && supplyTolerancePercent <= LOOSEST_PERCENT))
    throw new InputError(
      `the supply tolerance must be from 0% to ${LOOSEST_PERCENT}%, not ${supplyTolerancePercent}%`,
    );
  if (swept === 'supply' && supplyTolerancePercent > 0)
    throw new InputError(
      `${device.id} has no resistors, so the tolerance itself is the supply's; give only that`,
    );

  const bench = new CornerBench(device, setup, seconds, check);
  const checkAt = (deviations: Deviations, part: Progress): CheckResult =>
    withDoubts(bench.check(deviations, part), findings);
  const nominal = checkAt(new Map(), stage(progress, 'Running at nominal values', 0, 0.03));
  if (nominal.segments.length === 0 || nominal.verdict === 'not-applicable')
    throw new InputError(`there is nothing to sweep: ${nominal.summary}`);
  const moving = varied.filter(({ varies }) => varies === swept || supplyTolerancePercent > 0);
  const reach = bench.reachOf(moving, nominal, (done, name) => progress(0.03 + 0.17 * done, name));

  const tried = new Map<number, Corner>();
  const worstAt = (percent: number): Corner => {
    const known = tried.get(percent);
    if (known) return known;
    const corners = cornersOf(reach, ({ varies }) => (varies === swept ? percent : supplyTolerancePercent));
    const outcomes = corners.map((deviations, index): Corner => {
      const share = (done: number): number =>
        Math.min(1, 0.2 + (0.8 * (tried.size + done / corners.length)) / EXPECTED_POINTS);
      const part = stage(progress, `Corners at ±${percent}%`, share(index), share(index + 1));
      const result = deviations.size === 0 ? nominal : checkAt(deviations, part);
      const { segment, dcMv } = worstSegment(result);
      const settings = [...deviations]
        .filter(([spec]) => reach.get(spec)?.has(segment))
        .map(([spec, by]) => ({
          key: spec.key,
          value: bench.valueOf(spec, by),
          unit: spec.unit,
          deviationPercent: by,
        }));
      return { tolerancePercent: percent, verdict: result.verdict, segment, dcMv, settings };
    });
    const worst = outcomes.reduce((a, b) =>
      (severity(b) - severity(a) || Math.abs(b.dcMv) - Math.abs(a.dcMv)) > 0 ? b : a,
    );
    tried.set(percent, worst);
    return worst;
  };
  const curve = (): Corner[] => [...tried.values()].sort((a, b) => a.tolerancePercent - b.tolerancePercent);

  for (const times of CURVE)
    worstAt(Math.min(LOOSEST_PERCENT, Number((times * tolerancePercent).toPrecision(12))));
  const worstCorner = worstAt(tolerancePercent);
  const maxTolerancePercent =
    nominal.verdict === 'pass' ? loosestPassing(curve(), worstAt, nominal.limitMv) : null;
  const result: Omit<SweepResult, 'summary'> = {
    verdict: worstCorner.verdict,
    limitMv: nominal.limitMv,
    swept,
    tolerancePercent,
    supplyTolerancePercent: swept === 'supply' ? tolerancePercent : supplyTolerancePercent,
    worstDcMv: Math.abs(worstCorner.dcMv),
    worstCorner,
    maxTolerancePercent,
    nominal: { verdict: nominal.verdict, summary: nominal.summary, dcMv: worstSegment(nominal).dcMv },
    curve: curve(),
    warnings: [
      ...bench.warnings,
      ...findings.filter(({ severity }) => severity === 'warning').map(({ message }) => message),
    ],
  };
  return { summary: summarize(result), ...result };
}

const severity = ({ verdict }: Corner): number => ['pass', 'inconclusive', 'fail'].indexOf(verdict);

function worstSegment({ segments }: CheckResult): Pick<Corner, 'segment' | 'dcMv'> {
  const { id, dcMv } = segments.reduce((a, b) => (Math.abs(b.dcMv) > Math.abs(a.dcMv) ? b : a));
  return { segment: id, dcMv };
}

/** Narrows the gap between a tolerance that passes and one that does not, until they are one step apart. */
function loosestPassing(
  curve: Corner[],
  worstAt: (percent: number) => Corner,
  limitMv: number,
): number | null {
  const passes = (corner: Corner): boolean => corner.verdict === 'pass';
  if (!passes(curve[0])) return null;
  let failing = curve.find((corner) => !passes(corner)) ?? worstAt(LOOSEST_PERCENT);
  if (passes(failing)) return LOOSEST_PERCENT;
  let passing = curve.findLast((corner) => corner.tolerancePercent < failing.tolerancePercent) ?? curve[0];
  const stepsOf = (corner: Corner): number =>
    Number((corner.tolerancePercent * STEPS_PER_PERCENT).toFixed(6));

  for (let round = 0; ; round++) {
    const [low, high] = [Math.floor(stepsOf(passing)), Math.ceil(stepsOf(failing))];
    if (high - low <= 1) return low / STEPS_PER_PERCENT;
    // DC grows almost in a straight line, so the line's crossing is usually right. Halving ends the search if not.
    const share = (limitMv - Math.abs(passing.dcMv)) / (Math.abs(failing.dcMv) - Math.abs(passing.dcMv));
    const guess = Math.floor(low + (high - low) * (round < 4 && share >= 0 && share <= 1 ? share : 0.5));
    const corner = worstAt(clamp(guess, low + 1, high - 1) / STEPS_PER_PERCENT);
    if (passes(corner)) passing = corner;
    else failing = corner;
  }
}

function summarize(result: Omit<SweepResult, 'summary'>): string {
  const { nominal, worstCorner, maxTolerancePercent, tolerancePercent, supplyTolerancePercent, swept } =
    result;
  if (nominal.verdict !== 'pass') {
    const outcome = nominal.verdict === 'fail' ? 'It fails' : 'The check is inconclusive';
    return `${outcome} at nominal values, so no tolerance passes. ${nominal.summary}`;
  }
  const supply = `a ±${supplyTolerancePercent}% supply`;
  const parts =
    swept === 'supply'
      ? supply
      : `±${tolerancePercent}% resistors${supplyTolerancePercent > 0 ? ` and ${supply}` : ''}`;
  const worst = `With ${parts}, the worst corner puts ${formatMv(worstCorner.dcMv)} on ${worstCorner.segment}.`;
  if (maxTolerancePercent === null) return `${worst} The supply's tolerance alone is too much.`;
  if (maxTolerancePercent === LOOSEST_PERCENT)
    return `${worst} Every tolerance up to ±${LOOSEST_PERCENT}% passes.`;
  return `${worst} The loosest tolerance that passes is ±${maxTolerancePercent}%.`;
}
