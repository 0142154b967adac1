import { wireGroups, wiredSignal, type Crossing } from '../../glass/pins.ts';
import type { Session } from '../../sessions/session.ts';
import { InputError } from '../../trace/errors.ts';
import type { Signal } from '../../trace/signal.ts';
import { formatList } from '../../trace/units.ts';
import { aside, type Block } from '../document.ts';
import { SERIES } from '../drawing.ts';
import { annotationLane, firstEndingFrom, signalLane, type Lane } from '../figures/lanes.ts';
import { segmentLane } from '../figures/segment-lane.ts';
import { timingFigures } from '../figures/timing.ts';
import { describeSpan, rankSegments, waveformRangeOf } from '../moments.ts';
import type { Subject } from '../subject.ts';
import { count } from './wording.ts';

const [MOST_SIGNALS, MOST_OF_EACH_PIN] = [32, 8];
const MOST_ROWS = 1000;

export function crossingsOf({ trace, glass, options }: Session): Map<string, Crossing> {
  if (glass.panel?.technology !== 'lcd') return new Map();
  const groups = wireGroups(trace, glass.panel, glass.wiring, options.logicHighV);
  return new Map(
    groups.flatMap(({ crossings }) => crossings.map((crossing) => [crossing.segment.id, crossing])),
  );
}

function findRow({ trace }: Session, crossings: Map<string, Crossing>, name: string): Signal | Crossing {
  const id = name.replace(/^segment:/, '');
  const found = trace.find(name) ?? crossings.get(id) ?? crossings.get(id.toUpperCase());
  if (found) return found;
  if (id !== name) throw new InputError(`rows: no segment "${id}" has both its pins among the signals`);
  try {
    return trace.signal(name);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const segments =
      crossings.size > 0 ? `; a row may also be a segment: ${formatList([...crossings.keys()], 4)}` : '';
    throw new InputError(`rows: ${error.message}${segments}`);
  }
}

/** The worst segment, then signals: where there are too many, a few commons and segment pins, and those that change. */
function defaultRows({ session, choices }: Subject, crossings: Map<string, Crossing>): (Signal | Crossing)[] {
  const { trace, glass, measurement } = session;
  const worst = crossings.get(rankSegments(measurement.check.segments).at(0)?.id ?? '');
  const lead = worst ? [worst] : [];
  if (choices.all || trace.signals.length <= MOST_SIGNALS) return [...lead, ...trace.signals];
  const [commons, pins] = [glass.panel?.commons, glass.panel?.segmentPins].map((names = []) =>
    names.flatMap((name) => wiredSignal(trace, glass.wiring, name) ?? []),
  );
  const onGlass = new Set([...commons, ...pins]);
  const changing = (signals: readonly Signal[]): Signal[] => signals.filter((signal) => signal.count > 1);
  const wanted = new Set([
    ...(worst ? [worst.com.signal, worst.seg.signal] : []),
    ...commons.slice(0, MOST_OF_EACH_PIN),
    ...changing(pins).slice(0, MOST_OF_EACH_PIN),
    ...changing(trace.signals.filter((signal) => !onGlass.has(signal))),
  ]);
  const kept = new Set([...(wanted.size > 0 ? wanted : trace.signals)].slice(0, MOST_SIGNALS));
  return [...lead, ...trace.signals.filter((signal) => kept.has(signal))];
}

export function waveformBlocks(subject: Subject): Block[] {
  const { session, choices, progress } = subject;
  const { trace, measurement } = session;
  const span = waveformRangeOf(subject);
  const crossings = crossingsOf(session);
  const rows = (
    choices.rows?.map((name) => findRow(session, crossings, name)) ?? defaultRows(subject, crossings)
  ).slice(0, MOST_ROWS);
  const commons = new Set([...crossings.values()].map(({ com }) => com.signal));
  const decoded = subject.decoded
    .flatMap((stack) => stack.rows)
    .filter((labelled) => labelled.row.fromTick[firstEndingFrom(labelled, span.fromTick)] <= span.toTick);
  const lanes = [
    ...rows.map((row) =>
      'segment' in row
        ? segmentLane(row, measurement.check.drive.swingV)
        : signalLane(row, SERIES[commons.has(row) ? 1 : 0]),
    ),
    ...decoded.map(annotationLane),
  ].map((lane, i, { length }): Lane => ({
    ...lane,
    draw: (frame) => (progress(i / length), lane.draw(frame)),
  }));
  const figures = timingFigures(session, lanes, span).map((drawing, i, { length }): Block => {
    const part = length > 1 ? `, part ${i + 1} of ${length}` : '';
    return { type: 'figure', drawing, caption: `Waveforms ${describeSpan(trace, span)}${part}.` };
  });
  const shown = rows.filter((row) => !('segment' in row)).length;
  const cut = choices.rows ? choices.rows.length > MOST_ROWS : shown < trace.signals.length;
  const note = `${count(shown)} of the ${count(trace.signals.length)} signals are shown. Choose the rows (--rows) to see others.`;
  return cut ? [aside(note), ...figures] : figures;
}
