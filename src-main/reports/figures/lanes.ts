import type { Annotation } from '../../decoders/annotations.ts';
import { annotationAt } from '../../decoders/annotations.ts';
import type { LabelledRow } from '../../decoders/table.ts';
import type { Span } from '../../glass/periods.ts';
import { lastAtOrBelow } from '../../trace/chunk.ts';
import { HIGH, labelOf, LOW, X, Z } from '../../trace/levels.ts';
import type { Signal } from '../../trace/signal.ts';
import { formatHex, formatQuantity } from '../../trace/units.ts';
import { viewSignal, type SignalView } from '../../trace/viewport.ts';
import { box, boxPath, INK, label, line, polyline, SMALL, TONES, type Mark, type Tone } from '../drawing.ts';
import { textWidth } from '../fonts.ts';

/** Where a lane is drawn, and the ticks that it spans. */
export interface Frame extends Span {
  left: number;
  width: number;
  top: number;
  height: number;
}

/** One row of a timing diagram. */
export interface Lane {
  name: string;
  detail?: string;
  height: number;
  /** Stretches to shade, with a word above each. */
  shades?: (Span & { label: string })[];
  draw(frame: Frame): Mark[];
}

/** Two columns to the point stay sharp in print. */
const columnsOf = (frame: Frame): number => Math.round(frame.width * 2);

export const xOf = ({ left, width, fromTick, toTick }: Frame, tick: number): number =>
  left + ((tick - fromTick) / (toTick - fromTick || 1)) * width;

/** A stretch in which a signal holds one value, or in which it is `busy`: changing faster than can be drawn. */
interface Run {
  from: number;
  to: number;
  value: number;
  busy?: { min: number; max: number };
}

function runsOf(view: SignalView, frame: Frame): Run[] {
  const right = frame.left + frame.width;
  if (view.mode === 'changes') {
    const edge = (i: number): number =>
      Math.max(frame.left, Math.min(right, xOf(frame, view.ticks[i] ?? Infinity)));
    return Array.from(view.values, (value, i) => ({ from: edge(i), to: edge(i + 1), value })).filter(
      (run) => run.to > run.from,
    );
  }
  const runs: Run[] = [{ from: frame.left, to: right, value: view.initial }];
  const step = frame.width / view.changes.length;
  view.changes.forEach((count, i) => {
    if (count === 0) return;
    const x = frame.left + i * step;
    runs[runs.length - 1].to = x;
    if (count > 1)
      runs.push({ from: x, to: x + step, value: view.last[i], busy: { min: view.min[i], max: view.max[i] } });
    runs.push({ from: count > 1 ? x + step : x, to: right, value: view.last[i] });
  });
  return runs.filter((run) => run.to - run.from > 1e-6);
}

/** Neighbouring runs that are `alike` as one. */
function joined(runs: Run[], alike: (a: Run, b: Run) => boolean): Run[] {
  const result: Run[] = [];
  for (const run of runs) {
    const last = result.at(-1);
    if (last && alike(last, run)) last.to = run.to;
    else result.push({ ...run });
  }
  return result;
}

const bothBusy = (a: Run, b: Run): boolean => Boolean(a.busy && b.busy);

/** The corners of a straight-line signal, cut at the edges of the frame. */
function slopedPoints(ticks: Float64Array, values: Float64Array, frame: Frame): [number, number][] {
  return Array.from(ticks, (tick, i) => {
    const inside = Math.max(frame.fromTick, Math.min(frame.toTick, tick));
    const other = tick < inside ? i + 1 : i - 1;
    const slope = inside === tick ? 0 : (values[other] - values[i]) / (ticks[other] - tick) || 0;
    return [xOf(frame, inside), values[i] + slope * (inside - tick)];
  });
}

export interface AnalogStyle {
  colour: string;
  unit?: string;
  linear?: boolean;
  /** The scale holds these values at least. */
  holds: number[];
  /** Drawn as a dashed line. */
  mean?: number;
}

export function drawAnalog(view: (columns: number) => SignalView, frame: Frame, style: AnalogStyle): Mark[] {
  const seen = view(columnsOf(frame));
  const points =
    seen.mode === 'changes' && style.linear
      ? slopedPoints(seen.ticks, seen.values, frame)
      : runsOf(seen, frame).flatMap(({ from, to, value, busy }): [number, number][] =>
          busy
            ? [
                [from, busy.min],
                [from, busy.max],
                [to, value],
              ]
            : [
                [from, value],
                [to, value],
              ],
        );
  const values = [...points.map(([, value]) => value), ...style.holds].filter(Number.isFinite);
  const [min, max] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const y = (value: number): number =>
    frame.top + frame.height * (max > min ? (max - value) / (max - min) : 0.5 + 0 * value);
  const across = (value: number, paint: object): Mark =>
    line(frame.left, y(value), frame.left + frame.width, y(value), paint);
  const scaleMarks = [
    ...new Set(min < 0 && max > 0 && y(0) - y(max) > 8 && y(min) - y(0) > 8 ? [min, 0, max] : [min, max]),
  ];
  return [
    ...scaleMarks.flatMap((value) => [
      across(value, { stroke: value === 0 && min < 0 ? '#aab1bb' : INK.grid }),
      label(
        formatQuantity(Math.abs(value) < (max - min) / 1000 ? 0 : value, style.unit ?? 'V', 3),
        frame.left - 3,
        y(value) + 2,
        { size: 6, anchor: 'end' },
      ),
    ]),
    ...(style.mean === undefined
      ? []
      : [across(style.mean, { stroke: TONES.fail.strong, dashed: true, lineWidth: 0.7 })]),
    { path: polyline(points.map(([x, value]) => [x, y(value)])), stroke: style.colour, lineWidth: 0.8 },
  ];
}

function drawLogic(signal: Signal, frame: Frame, colour: string): Mark[] {
  const { top, height } = frame;
  const runs = joined(
    runsOf(viewSignal(signal, frame.fromTick, frame.toTick, columnsOf(frame)), frame),
    bothBusy,
  );
  const levels: Record<number, number> = { [LOW]: top + height, [HIGH]: top, [Z]: top + height / 2 };
  const areas = (wanted: (run: Run) => unknown): string =>
    runs
      .filter(wanted)
      .map(({ from, to }) => boxPath(from, top, to - from, height))
      .join('');
  const points = runs.flatMap(({ from, to, value, busy }) =>
    [from, to].map((x) => [x, busy ? NaN : levels[value]] as const),
  );
  return [
    { path: areas((run) => !run.busy && run.value === HIGH), fill: colour, opacity: 0.1 },
    { path: areas((run) => !run.busy && run.value === X), fill: TONES.fail.strong, opacity: 0.3 },
    { path: areas((run) => run.busy), fill: colour, stroke: colour, lineWidth: 0.4 },
    { path: polyline(points), stroke: colour, lineWidth: 0.8 },
  ];
}

/** Boxes with the longest of their labels that fits. */
function drawBoxes(
  boxes: { from: number; to: number; labels: string[]; tone: Tone }[],
  { top, height }: Frame,
): Mark[] {
  const style = { ...SMALL, size: 6.5, fill: INK.text, anchor: 'middle' } as const;
  return boxes.flatMap(({ from, to, labels, tone }) => {
    const { strong, soft } = TONES[tone];
    const text = labels.find((one) => textWidth(one, style) < to - from - 2);
    const outline = box(from, top, to - from, height, {
      fill: labels.length > 0 ? soft : strong,
      stroke: strong,
      lineWidth: 0.4,
    });
    return text === undefined
      ? [outline]
      : [outline, label(text, (from + to) / 2, top + height / 2 + 2.3, style)];
  });
}

function drawBus(signal: Signal, frame: Frame): Mark[] {
  const runs = joined(
    runsOf(viewSignal(signal, frame.fromTick, frame.toTick, columnsOf(frame)), frame),
    bothBusy,
  );
  const textOf = (value: number): string =>
    labelOf(signal.labels, value) ?? (Number.isNaN(value) ? 'X' : formatHex(value, signal.info.width));
  return drawBoxes(
    runs.map((run) => ({
      ...run,
      labels: run.busy ? [] : [textOf(run.value), textOf(run.value).replace(/^0x/, '')],
      tone: 'plain',
    })),
    frame,
  );
}

export function signalLane(signal: Signal, colour: string, detail?: string): Lane {
  const { name, kind, unit, linear } = signal.info;
  const draw = (frame: Frame): Mark[] => {
    if (kind === 'logic') return drawLogic(signal, frame, colour);
    if (kind !== 'analog') return drawBus(signal, frame);
    const view = (columns: number): SignalView => viewSignal(signal, frame.fromTick, frame.toTick, columns);
    return drawAnalog(view, frame, { colour, unit, linear, holds: Object.values(signal.range() ?? {}) });
  };
  return { name, detail, height: kind === 'analog' ? 22 : 11, draw };
}

/** The first annotation that ends at or after `tick`. */
export const firstEndingFrom = ({ row }: LabelledRow, tick: number): number =>
  lastAtOrBelow(row.toTick, tick - 0.5) + 1;

export function annotationLane(labelled: LabelledRow): Lane {
  const { row } = labelled;
  const toneOf = ({ value }: Annotation): Tone =>
    labelled.id === 'warnings' ? 'fail' : Number.isNaN(value) ? 'warn' : 'accent';
  const draw = (frame: Frame): Mark[] => {
    const boxes: Parameters<typeof drawBoxes>[0] = [];
    const x = (tick: number): number => xOf(frame, Math.max(frame.fromTick, Math.min(frame.toTick, tick)));
    for (let i = firstEndingFrom(labelled, frame.fromTick); row.fromTick[i] <= frame.toTick; i++) {
      const [from, to, last] = [x(row.fromTick[i]), x(row.toTick[i]), boxes.at(-1)];
      if (to - from < 1.5 && last?.labels.length === 0 && from - last.to < 1) last.to = to;
      else {
        const annotation = annotationAt(row, i);
        boxes.push({
          from,
          to,
          labels: to - from < 1.5 ? [] : labelled.labels(annotation),
          tone: toneOf(annotation),
        });
      }
    }
    return drawBoxes(boxes, frame);
  };
  return { name: `${labelled.decoder}: ${labelled.label}`, height: 11, draw };
}
