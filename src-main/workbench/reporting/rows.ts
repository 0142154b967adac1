import type { Crossing } from '../../analysis/drive/pins.ts';
import { busLabels } from '../../plot/waveform.ts';
import type { BoxSource } from '../../reports/figures/lanes.ts';
import { rankSegments } from '../../analysis/ranking.ts';
import type { ReportChoices, Subject, WaveRow } from '../../reports/subject.ts';
import type { Session } from '../../sessions/session.ts';
import { InputError } from '../../trace/errors.ts';
import { formatList } from '../../trace/units.ts';
import { boxesOf, type SessionRow } from '../decoding.ts';
import { usualRows } from './usual-rows.ts';
import { formatRowValue } from '../timing/row-values.ts';
import {
  arrangeRows,
  backgroundSignals,
  readTimingView,
  ROW_COLOURS,
  rowKey,
  segmentRow,
  unfolded,
  visibleRows,
  type Row,
  type TrackSource,
} from '../timing/view.ts';
import { pictureRow } from '../timing/rows.ts';

type Crossings = ReadonlyMap<string, Crossing>;

const MAX_ROWS = 1000;
const BOX_TONES = { data: 'accent', control: 'warn', warning: 'fail' } as const;

function valueBoxes(session: Session, row: Row, source: TrackSource): BoxSource {
  return (span, columns) => {
    const picture =
      span.toTick > span.fromTick && pictureRow(session, source, span, columns, { chunks: Infinity });
    if (!picture || picture.kind !== 'spans') return [];
    const tickOf = (i: number): number =>
      span.fromTick + (picture.edges[i] / columns) * (span.toTick - span.fromTick);
    return picture.values.map((value, i) => {
      const text = value === null ? undefined : formatRowValue(row, value);
      return {
        fromTick: tickOf(i),
        toTick: tickOf(i + 1),
        tone: 'plain',
        labels: text === undefined ? [] : busLabels(text),
      };
    });
  };
}

function waveRowOf(session: Session, crossings: Crossings, decoded: SessionRow[], row: Row): WaveRow[] {
  const { name, ownName, source, shape, colour } = row;
  if ('decoded' in source) {
    return decoded
      .filter(({ id }) => id === source.decoded)
      .map((one) => ({
        name,
        boxes: ({ fromTick, toTick }, columns) =>
          boxesOf(one.row, fromTick, toTick, columns).map((box) => ({ ...box, tone: BOX_TONES[box.tone] })),
      }));
  }
  if ('segment' in source) {
    const crossing = crossings.get(source.segment);
    return crossing ? [{ name: name === ownName ? source.segment : name, crossing }] : [];
  }
  if ('bits' in source || shape === 'bus' || shape === 'text')
    return [{ name, boxes: valueBoxes(session, row, source) }];
  return [
    { name, signal: session.trace.signal(source.signal), colour: colour && ROW_COLOURS.indexOf(colour) },
  ];
}

/** Finds a row by its key, by the name that it shows, or as a segment or a signal. */
function rowFinder(
  { trace }: Session,
  crossings: Crossings,
  rows: Row[],
  ofSegment: (id: string) => Row,
): (name: string) => Row {
  const known = new Map(
    (['name', 'ownName', 'key'] as const).flatMap((field) => rows.map((row) => [row[field], row])),
  );
  return (name) => {
    const id = name.replace(/^segment:/, '');
    const segment = [id, id.toUpperCase()].find((one) => crossings.has(one));
    const row = known.get(name) ?? (segment === undefined ? undefined : ofSegment(segment));
    if (row) return row;
    try {
      const found = known.get(rowKey('signal', trace.signal(name).name));
      if (found) return found;
      throw new InputError(`there is no row "${name}"`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const segments =
        crossings.size > 0 ? `. A row may also be a segment: ${formatList([...crossings.keys()], 4)}` : '';
      throw new InputError(`rows: ${error.message}${segments}`);
    }
  };
}

/** The chosen rows, or else the worst segment and what the session's timing diagram shows, under the user's names. */
export function reportRows(
  session: Session,
  crossings: Crossings,
  decoded: SessionRow[],
  choices: ReportChoices,
): Pick<Subject, 'rows' | 'rowsLeftOut'> {
  const { trace, glass, documents, measurement } = session;
  const view = readTimingView(documents.timing);
  const infos = trace.signals.map(({ info }) => info);
  const worst = crossings.get(rankSegments(measurement.check.segments).at(0)?.id ?? '');
  let wanted: Row[];
  let shown: Row[];
  if (choices.rows) {
    const find = rowFinder(session, crossings, arrangeRows(infos, unfolded(view), decoded), (id) =>
      segmentRow(id, view.styles),
    );
    shown = wanted = choices.rows.map(find);
  } else {
    const pinned = worst ? [worst.segment.id, ...view.pinned] : view.pinned;
    const hidden = backgroundSignals(session, trace.signals);
    wanted = visibleRows(arrangeRows(infos, { ...view, pinned }, decoded, { hidden }), view.filter);
    const pins = worst ? [worst.com.signal.name, worst.seg.signal.name] : [];
    shown = choices.all
      ? wanted
      : usualRows(wanted, glass, pins, (name) => (trace.find(name)?.count ?? 0) > 1);
  }
  shown = shown.slice(0, MAX_ROWS);
  return {
    rows: shown.flatMap((row) => waveRowOf(session, crossings, decoded, row)),
    rowsLeftOut: wanted.length - shown.length,
  };
}
