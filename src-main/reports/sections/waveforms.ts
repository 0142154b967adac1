import { plural } from '../../trace/units.ts';
import { aside, type Block } from '../document.ts';
import { SERIES } from '../drawing.ts';
import { boxLane, segmentLane, signalLane, type Lane } from '../figures/lanes.ts';
import { timingFigures } from '../figures/timing.ts';
import { describeSpan, waveformRangeOf } from '../moments.ts';
import type { Subject, WaveRow } from '../subject.ts';

export function waveformBlocks(subject: Subject): Block[] {
  const { session, rows, rowsLeftOut, crossings, progress } = subject;
  const span = waveformRangeOf(subject);
  const commonOf = new Map(
    [...crossings.values()].flatMap(({ com, seg }) => [
      [seg.signal, com.signal],
      [com.signal, com.signal],
    ]),
  );
  const laneOf = (row: WaveRow): Lane => {
    if ('boxes' in row) return boxLane(row.name, row.boxes);
    if ('crossing' in row) return segmentLane(row.crossing);
    const common = commonOf.get(row.signal);
    return signalLane(row.signal, SERIES[row.colour ?? (common === row.signal ? 1 : 0)], common);
  };
  const lanes = rows.map((row, i): Lane => {
    const lane = laneOf(row);
    return {
      ...lane,
      name: row.name,
      draw(frame) {
        progress(i / rows.length);
        return lane.draw(frame);
      },
    };
  });
  const figures = timingFigures(session, lanes, span).map((drawing, i, { length }): Block => {
    const part = length > 1 ? `, part ${i + 1} of ${length}` : '';
    return { type: 'figure', drawing, caption: `Waveforms ${describeSpan(session.trace, span)}${part}.` };
  });
  if (rowsLeftOut === 0) return figures;
  return [
    aside(`This leaves out ${plural(rowsLeftOut, 'row')}. Choose the rows (--rows) to see others.`),
    ...figures,
  ];
}
