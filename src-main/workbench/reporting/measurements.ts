import type { MeasuredRange } from '../../reports/subject.ts';
import type { Session } from '../../sessions/session.ts';
import type { Progress } from '../../trace/progress.ts';
import { FIGURE_NAMES, figureLabel, figuresOf, formatFigure } from '../timing/figures.ts';
import { measureTrack } from '../timing/measuring.ts';
import { findTrack } from '../timing/tracks.ts';
import { arrangeRows, readMeasurements, readTimingView, rowKey, unfolded } from '../timing/view.ts';

/** The measurements that the user kept in the window, with the figures that the window gives them. */
export function keptMeasurements(session: Session, progress: Progress): MeasuredRange[] {
  const { trace, documents } = session;
  const kept = readMeasurements(documents.measurements);
  if (kept.length === 0) return [];
  const segmentKey = rowKey('segment', '');
  const pinned = kept.flatMap(({ row }) => (row.startsWith(segmentKey) ? row.slice(segmentKey.length) : []));
  const infos = trace.signals.map(({ info }) => info);
  const rows = arrangeRows(infos, { ...unfolded(readTimingView(documents.timing)), pinned });
  return kept.map(({ name, row: key, from, to }) => {
    const row = rows.find((one) => one.key === key);
    const range = { fromTick: trace.ticks(from), toTick: trace.ticks(to) };
    const described = { name, row: row?.name ?? key, ...range };
    const track = row && !('decoded' in row.source) && findTrack(session, row.source);
    if (!track || range.fromTick < trace.startTick || range.toTick > trace.endTick) return described;
    const figures = figuresOf(row, measureTrack(track, range, progress), trace.ticksPerSecond);
    const known = FIGURE_NAMES.filter((one) => !Number.isNaN(figures[one].value));
    return {
      ...described,
      figures: known.map((one) => `${figureLabel(one, row)} ${formatFigure(figures[one])}`),
    };
  });
}
