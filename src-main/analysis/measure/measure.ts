import type { Panel } from '../../panel/panel.ts';
import { allSegments } from '../../panel/shapes.ts';
import { noProgress, stage, type Progress } from '../../trace/progress.ts';
import { SignalReader } from '../../trace/reader.ts';
import type { Trace } from '../../trace/trace.ts';
import { formatList, formatMv, plural } from '../../trace/units.ts';
import { differenceGroups, wireGroups } from '../drive/pins.ts';
import {
  NOT_JUDGED,
  type CheckOptions,
  type CheckResult,
  type DcHistory,
  type Drive,
  type Finding,
  type Measurement,
  type SegmentResult,
  type Verdict,
  type Wiring,
} from '../result.ts';
import { MAX_TOGGLES } from './appearance.ts';
import { measureGroup, type GroupResult } from './group.ts';
import { wireLeds } from './leds.ts';
import { requestOf, type Request } from './request.ts';
import type { Measured } from './segments.ts';
import { buildTimeline } from './timeline.ts';

const NO_DRIVE: Drive = {
  commons: [],
  bias: null,
  type: null,
  balancePeriod: null,
  frameHz: null,
  swingV: 0,
  periods: 0,
  window: 0,
};

/** The DC check. It sees only a trace and a panel, so a simulation and a capture are treated alike. */
export function measure(
  trace: Trace,
  panel: Panel,
  options: CheckOptions = {},
  wiring: Wiring = {},
  progress: Progress = noProgress,
): Measurement {
  const request = { ...requestOf(trace, options), panel };
  if (panel.technology === 'led') return measureLeds(request, wiring);
  const differences = differenceGroups(trace, panel, wiring);
  const groups = differences.length > 0 ? differences : wireGroups(trace, panel, wiring, options.logicHighV);
  if (groups.length === 0) {
    const message = `No segment of "${panel.name}" has both its pins among these signals`;
    return unmeasured(trace, options, 'no-glass', message);
  }

  const parts = groups.map((group, i) =>
    measureGroup(request, group, stage(progress, 'Measuring', i / groups.length, (i + 1) / groups.length)),
  );
  const measured = parts.flatMap((part) => part.segments).sort((a, b) => a.crossing.index - b.crossing.index);
  const segments = measured.map(({ result }) => result);
  const findings = [
    ...parts.flatMap((part) => part.findings),
    ...(differences.length > 0 ? [] : unwiredFindings(request, segments)),
    ...noteFindings(request),
  ];
  const rank = (finding: Finding): number => ['fail', 'inconclusive', 'warning'].indexOf(finding.severity);
  findings.sort((a, b) => rank(a) - rank(b) || a.from - b.from);
  const verdict = verdictOf(segments, findings);
  const railCorrections = parts.flatMap((part) => part.railCorrections);
  const what =
    differences.length > 0
      ? `${formatList(segments.map(({ id }) => id))}, taken as SEG − COM`
      : plural(segments.length, 'segment');
  const check: CheckResult = {
    ...blankCheck(
      request,
      verdict,
      summarize(
        verdict,
        segments,
        findings,
        what + (railCorrections.length > 0 ? ', with the rails matched' : ''),
      ),
    ),
    drive: parts[0].drive,
    drives: parts.map(({ drive }) => drive),
    findings,
    ...(railCorrections.length > 0 && { railCorrections }),
  };
  const boundaries = parts.map((part) => part.boundaries);
  if (differences.length > 0) return { check: withDifferences(check, segments), history: [], boundaries };
  return {
    check: { ...check, segments, ...timelineOf(request, parts, measured) },
    history: historyOf(measured),
    boundaries,
  };
}

function verdictOf(segments: SegmentResult[], findings: Finding[]): Verdict {
  if (segments.some(({ verdict }) => verdict === 'fail')) return 'fail';
  const open =
    segments.some(({ verdict }) => verdict === 'inconclusive') ||
    findings.some(({ severity }) => severity === 'inconclusive');
  return open ? 'inconclusive' : 'pass';
}

/** A math channel is no segment of any panel: it has no pins, and cannot show whether its cell is lit. */
function withDifferences(check: CheckResult, results: SegmentResult[]): CheckResult {
  return {
    ...check,
    differences: results.map(({ id, dcMv, meanDcMv, worstPeriodDcMv, uncertaintyMv, rmsV, verdict }) => ({
      id,
      dcMv,
      meanDcMv,
      worstPeriodDcMv,
      uncertaintyMv,
      rmsV,
      verdict,
    })),
    findings: check.findings.map((finding) => ({ ...finding, segments: [] })),
  };
}

function timelineOf(
  { trace, panel, toTick }: Request,
  parts: GroupResult[],
  measured: Measured[],
): ReturnType<typeof buildTimeline> {
  const firstTick = Math.min(toTick, ...parts.map((part) => part.firstTick ?? Infinity));
  const toggles = measured.map(({ result, appearance }) => ({
    id: result.id,
    toggles: appearance.toggles,
    unknown: result.litUnknown,
  }));
  return buildTimeline(trace, panel, firstTick, toggles);
}

/** The result for a trace in which there is nothing to measure, which is never a pass. */
export function unmeasured(trace: Trace, options: CheckOptions, code: string, message: string): Measurement {
  const check = blankCheck(requestOf(trace, options), 'inconclusive', message);
  const { from, to } = check;
  check.findings.push({ code, severity: 'inconclusive', message, from, to, segments: [] });
  return { check, history: [], boundaries: [] };
}

function blankCheck(
  { trace, limitMv, fromTick, toTick }: Omit<Request, 'panel'>,
  verdict: Verdict,
  summary: string,
): CheckResult {
  return {
    verdict,
    summary,
    ...NOT_JUDGED,
    limitMv,
    from: trace.seconds(fromTick),
    to: trace.seconds(toTick),
    drive: NO_DRIVE,
    drives: [],
    segments: [],
    findings: [],
    timeline: [],
    timelineCut: false,
  };
}

function summarize(verdict: Verdict, segments: SegmentResult[], findings: Finding[], what: string): string {
  const worst = segments.reduce((a, b) => (Math.abs(b.dcMv) > Math.abs(a.dcMv) ? b : a));
  const grounds = findings.filter((finding) => finding.severity === verdict);
  const nearWorst = new Set(
    segments.filter(({ dcMv }) => Math.abs(dcMv) >= 0.95 * Math.abs(worst.dcMv)).map(({ id }) => id),
  );
  const main = grounds.find((finding) => finding.segments.some((id) => nearWorst.has(id))) ?? grounds.at(0);
  return main?.message ?? `At most ${formatMv(Math.abs(worst.dcMv))} on ${what}`;
}

function historyOf(measured: Measured[]): DcHistory {
  const spread = ({ offset }: Measured): number => {
    const known = offset.historyMv.filter((mv) => !Number.isNaN(mv));
    return Math.max(...known) - Math.min(...known);
  };
  // A large matrix would otherwise store megabytes of near-flat lines.
  const leastSpreadMv = measured.length > 256 ? 5 : 0.05;
  return measured
    .filter((segment) => spread(segment) > leastSpreadMv)
    .map(({ result, offset }) => ({
      id: result.id,
      dcMv: Array.from(offset.historyMv, (mv) => (Number.isNaN(mv) ? null : Math.round(mv * 100) / 100 + 0)),
    }));
}

/** Notes that say that the trace is not what the device does: shots of different pictures, or a simulation that lost its way. */
const INCONCLUSIVE_NOTES = [
  'picture-changed',
  'illegal-opcode',
  'stack-overrun',
  'bad-address',
  'unmodelled',
  'lcd-clock-stopped',
];

function noteFindings({ trace, fromTick, toTick }: Request): Finding[] {
  return trace.notes
    .filter((note) => note.kind === 'finding' && note.toTick >= fromTick && note.fromTick <= toTick)
    .map(({ code, message, ...span }) => ({
      code,
      severity: INCONCLUSIVE_NOTES.includes(code) ? 'inconclusive' : 'warning',
      message,
      from: trace.seconds(span.fromTick),
      to: trace.seconds(span.toTick),
      segments: [],
    }));
}

function unwiredFindings({ trace, panel, fromTick, toTick }: Request, measured: SegmentResult[]): Finding[] {
  const ids = new Set(measured.map(({ id }) => id));
  const segments = allSegments(panel)
    .map(({ id }) => id)
    .filter((id) => !ids.has(id));
  if (segments.length === 0) return [];
  const message = `The verdict leaves out ${plural(segments.length, 'segment')} whose pins are not among these signals`;
  const [from, to] = [trace.seconds(fromTick), trace.seconds(toTick)];
  return [{ code: 'unwired', severity: 'warning', message, from, to, segments }];
}

function measureLeds(request: Request, wiring: Wiring): Measurement {
  const { trace, panel, fromTick, toTick } = request;
  const leds = wireLeds(trace, panel, wiring);
  const toggles = leds.map(({ segment, signal, lights }) => {
    const ticks: number[] = [];
    for (const reader = new SignalReader(signal, fromTick); ticks.length < MAX_TOGGLES; reader.advance()) {
      if (lights(reader.value) !== (ticks.length % 2 === 1)) ticks.push(Math.max(fromTick, reader.tick));
      if (reader.nextTick > toTick) break;
    }
    return { id: segment.id, toggles: ticks };
  });
  const check = blankCheck(
    request,
    'not-applicable',
    'LEDs are meant to carry DC, so the limit does not apply',
  );
  check.segments = leds.map(({ segment, signal, lights }) => ({
    id: segment.id,
    com: segment.com ?? null,
    seg: segment.seg ?? signal.name,
    dcMv: 0,
    meanDcMv: 0,
    worstPeriodDcMv: 0,
    uncertaintyMv: 0,
    rmsV: 0,
    lit: lights(signal.valueAt(toTick)),
    verdict: 'not-applicable',
  }));
  check.findings = noteFindings(request);
  return {
    check: { ...check, ...buildTimeline(trace, panel, fromTick, toggles) },
    history: [],
    boundaries: [],
  };
}
