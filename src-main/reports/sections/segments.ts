import type { SegmentResult } from '../../analysis/result.ts';
import { formatCount, formatMv, formatQuantity } from '../../trace/units.ts';
import { aside, heading, right, table, type Block, type Cell } from '../document.ts';
import { momentOf } from '../moments.ts';
import { dcResults, rankSegments } from '../../analysis/ranking.ts';
import { formatVolts } from '../scale.ts';
import type { Subject } from '../subject.ts';
import { cutNote, hasDcFigures, verdictCell } from './wording.ts';

/** Past this many, as on a dot matrix, the table is summed up by common. */
const MAX_LISTED = 256;
const WORST_LISTED = 40;

function segmentTable(segments: readonly SegmentResult[], lit: Set<string>, leds: boolean): Block[] {
  const uncertain = segments.some(({ uncertaintyMv }) => uncertaintyMv >= 0.05);
  const row = (one: SegmentResult): Cell[] => {
    const dc = formatMv(one.dcMv);
    const figures = [
      one.verdict === 'fail' ? ({ text: dc, tone: 'fail', filled: true } as const) : dc,
      uncertain ? `±${formatMv(one.uncertaintyMv)}` : '',
      formatMv(one.meanDcMv),
      formatMv(one.worstPeriodDcMv),
      formatVolts(one.rmsV),
    ];
    return [
      one.id,
      one.com ?? '',
      one.seg,
      ...figures.map((cell) => (leds ? '' : cell)),
      one.litUnknown ? 'unknown' : lit.has(one.id) ? 'lit' : '',
      leds ? '' : verdictCell(one.verdict),
    ];
  };
  const figures = ['DC', 'Uncertainty', 'Mean of all', 'Worst period', 'RMS'].map(right);
  return table(['Segment', 'COM', leds ? 'Pin' : 'SEG', ...figures, 'State', 'Verdict'], segments.map(row));
}

function commonTable(segments: readonly SegmentResult[], lit: Set<string>): Block[] {
  const rows = [...Map.groupBy(segments, ({ com }) => com ?? '')].map(([com, members]) => {
    const [worst] = rankSegments(members);
    const rms = members.map(({ rmsV }) => rmsV);
    return [
      com,
      formatCount(members.length),
      formatCount(members.filter(({ id }) => lit.has(id)).length),
      formatCount(members.filter(({ verdict }) => verdict === 'fail').length),
      worst.id,
      formatMv(worst.dcMv),
      formatVolts(Math.min(...rms)),
      formatVolts(Math.max(...rms)),
      verdictCell(worst.verdict),
    ];
  });
  const [counts, figures] = [
    ['Segments', 'Lit', 'Fail'],
    ['Its DC', 'Least RMS', 'Most RMS'],
  ].map((titles) => titles.map(right));
  return table(['COM', ...counts, 'Worst', ...figures, 'Verdict'], rows);
}

export function segmentBlocks(subject: Subject): Block[] {
  const { trace, measurement } = subject.session;
  const segments = dcResults(measurement.check);
  if (segments.length === 0) return [];
  const tick = momentOf(subject);
  const lit = new Set(subject.pictureAt(tick)?.lit);
  const leds = measurement.check.drives.length === 0;
  if (!leds && !hasDcFigures(measurement.check))
    return [aside('No segment was measured, since the drive is rebuilt from a bus.')];
  const meaning = leds
    ? ''
    : 'DC is the mean of the worst window. The mean of all and RMS are over the whole range. ';
  const note = aside(`${meaning}What is lit is given at ${formatQuantity(trace.seconds(tick), 's')}.`);
  if (subject.choices.all || leds || segments.length <= MAX_LISTED)
    return [note, ...segmentTable(segments, lit, leds)];
  const ranked = rankSegments(segments);
  const worst = ranked.slice(0, ranked[0].verdict === 'pass' ? 10 : WORST_LISTED);
  return [
    note,
    ...commonTable(segments, lit),
    heading('The worst segments'),
    ...segmentTable(worst, lit, leds),
    ...cutNote('the worst', worst.length, segments.length, 'segments', false),
  ];
}
