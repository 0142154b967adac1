import type { Span } from '../analysis/drive/periods.ts';
import type { CheckResult } from '../analysis/result.ts';
import { InputError } from '../trace/errors.ts';
import type { Trace } from '../trace/trace.ts';
import { formatExactTime, formatQuantity } from '../trace/units.ts';
import { rankSegments } from '../analysis/ranking.ts';
import { formatTime } from './scale.ts';
import type { Subject } from './subject.ts';

const SHOWN_PERIODS = 3;

/** A time that shows the worst fault, or else the middle of the last picture in which something is lit. */
function tellingTime(check: CheckResult): number {
  const worst = rankSegments(check.segments).at(0);
  const failures = check.findings.filter(({ severity }) => severity === 'fail');
  const failure = failures.find(({ segments }) => worst && segments.includes(worst.id)) ?? failures.at(0);
  if (failure) return ((failure.cause ?? failure).from + (failure.cause ?? failure).to) / 2;
  const last = check.timelineCut ? -1 : check.timeline.findLastIndex(({ lit }) => lit.length > 0);
  return last < 0 ? check.to : (check.timeline[last].from + (check.timeline[last + 1]?.from ?? check.to)) / 2;
}

const outside = (trace: Trace, what: string): InputError =>
  new InputError(`${what}; the trace runs ${trace.describeSpan()}`);

/** The tick at which the glass and the registers are shown. */
export function momentOf({ session: { trace, measurement }, choices: { at } }: Subject): number {
  if (at === undefined) return trace.ticks(tellingTime(measurement.check));
  const tick = trace.ticks(at);
  if (tick >= trace.startTick && tick <= trace.endTick) return tick;
  throw outside(trace, `the glass cannot be shown at ${formatExactTime(at)}`);
}

export function within(trace: Trace, from: number, to: number): Span {
  return {
    fromTick: Math.max(trace.startTick, trace.ticks(from)),
    toTick: Math.min(trace.endTick, trace.ticks(to)),
  };
}

/** The range that the user chose, or else the one that was measured. */
export function rangeOf({ session: { trace, measurement }, choices: { viewFrom, viewTo } }: Subject): Span {
  const [from, to] = [viewFrom ?? measurement.check.from, viewTo ?? measurement.check.to];
  const span = within(trace, from, to);
  if (span.fromTick < span.toTick || (viewFrom ?? viewTo) === undefined) return span;
  throw outside(trace, `the range from ${formatExactTime(from)} to ${formatExactTime(to)} holds nothing`);
}

/** Without a chosen range, a few periods of the drive: all of a long run would be a solid band. */
export function waveformRangeOf(subject: Subject): Span {
  const { session, choices } = subject;
  const range = rangeOf(subject);
  const period = session.measurement.check.drive.balancePeriod;
  const chosen = choices.viewFrom ?? choices.viewTo ?? session.options.from ?? session.options.to;
  if (chosen !== undefined || period === null) return range;
  const ticks = session.trace.ticks(SHOWN_PERIODS * period);
  const fromTick = Math.max(
    range.fromTick,
    Math.min(range.toTick - ticks, Math.round(momentOf(subject) - ticks / 2)),
  );
  return { fromTick, toTick: Math.min(range.toTick, fromTick + ticks) };
}

export function describeSpan(trace: Trace, { fromTick, toTick }: Span): string {
  const time = (tick: number): string =>
    formatTime(trace.seconds(tick), trace.seconds(toTick - fromTick) / 1000);
  return fromTick === toTick
    ? `at ${formatQuantity(trace.seconds(fromTick), 's', 6)}`
    : `from ${time(fromTick)} to ${time(toTick)}`;
}
