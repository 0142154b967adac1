// The small form of zod, which compiles no code and so runs under the window's content security policy.
import * as z from 'zod/mini';
import { channelOf } from '../../analysis/channel.ts';
import { sum } from '../../analysis/drive/statistics.ts';
import type { Session } from '../../sessions/session.ts';
import { NUMERIC_BUS_BITS } from '../../trace/levels.ts';
import { clamp } from '../../trace/numbers.ts';
import type { SignalInfo } from '../../trace/signal.ts';
import type { AnnotationRow } from '../annotations.ts';

export const RADIXES = ['hex', 'decimal', 'signed', 'binary', 'ascii'] as const;
/** Colour n is `--series-n` in the window. */
export const ROW_COLOURS = ['blue', 'orange', 'green', 'purple', 'teal', 'pink'] as const;
export const ROW_HEIGHTS = { min: 16, max: 400 };
export const LABEL_WIDTHS = { min: 120, default: 190, max: 600 };

/** A field that makes no sense is left out, and the rest of the view is kept. */
const lenient = <T extends z.ZodMiniType>(schema: T): z.ZodMiniCatch<z.ZodMiniOptional<T>> =>
  z.catch(z.optional(schema), undefined);
const listOf = <T extends z.ZodMiniType>(schema: T): z.ZodMiniCatch<z.ZodMiniArray<T>> =>
  z.catch(z.array(schema), () => []);
const between = ({ min, max }: { min: number; max: number }): z.ZodMiniNumber<number> =>
  z.number().check(z.gte(min), z.lte(max));

const styleSchema = z.object({
  /** See `rowKey`. */
  key: z.string(),
  name: lenient(z.string().check(z.minLength(1), z.maxLength(200))),
  colour: lenient(z.enum(ROW_COLOURS)),
  height: lenient(between(ROW_HEIGHTS)),
  radix: lenient(z.enum(RADIXES)),
  hidden: lenient(z.boolean()),
  /** Rows stand in rising order. A signal that was never moved stands at its index in the trace. */
  position: lenient(z.number()),
});

const groupSchema = z.object({
  id: z.int(),
  /** Top bit first. */
  signals: z.array(z.string()).check(z.minLength(1), z.maxLength(NUMERIC_BUS_BITS)),
  /** Whether its signals keep their own rows. */
  expanded: lenient(z.boolean()),
});

const viewSchema = z.object({
  /** In seconds. */
  range: lenient(z.object({ from: z.number(), to: z.number() }).check(z.refine(({ from, to }) => from < to))),
  styles: listOf(styleSchema),
  groups: listOf(groupSchema),
  /** Segments whose SEG−COM has a lasting row. */
  pinned: listOf(z.string()),
  filter: z.catch(z.string(), ''),
  scrollTop: lenient(z.number()),
  labelWidth: lenient(between(LABEL_WIDTHS)),
  /** Of play, in seconds of the trace a second. */
  speed: lenient(z.number().check(z.positive())),
});

/** The document `timing` of a session. */
export type TimingView = z.output<typeof viewSchema>;
export type RowStyle = z.output<typeof styleSchema>;
export type Group = z.output<typeof groupSchema>;
export type Radix = (typeof RADIXES)[number];
export type RowColour = (typeof ROW_COLOURS)[number];

/** Whatever of a saved view makes sense. */
export function readTimingView(document: unknown): TimingView {
  return viewSchema.safeParse(document).data ?? { styles: [], groups: [], pinned: [], filter: '' };
}

/** The view with a row for every signal, also for those that are folded into a bus. */
export const unfolded = (view: TimingView): TimingView => ({
  ...view,
  groups: view.groups.map((group) => ({ ...group, expanded: true })),
});

const measurementSchema = z.object({
  name: z.string(),
  /** See `rowKey`. */
  row: z.string(),
  /** In seconds. */
  from: z.number(),
  to: z.number(),
});

/** A range of one row whose figures the user keeps. The figures themselves are worked out when they are shown. */
export type KeptMeasurement = z.output<typeof measurementSchema>;

/** The document `measurements`. */
export function readMeasurements(document: unknown): KeptMeasurement[] {
  return (z.array(measurementSchema).safeParse(document).data ?? []).filter(({ from, to }) => from < to);
}

/** What a row of waveforms shows. */
export type TrackSource = { signal: string } | { bits: string[] } | { segment: string };

export interface Row {
  key: string;
  source: TrackSource | { decoded: string };
  shape: SignalInfo['kind'] | 'difference' | 'decoded';
  /** The user's name for it, or else `ownName`. */
  name: string;
  ownName: string;
  /** Bits of a bus. */
  width: number;
  unit: string;
  colour?: RowColour;
  height: number;
  radix: Radix;
  hidden: boolean;
  position: number;
}

const DEFAULT_HEIGHTS = { logic: 22, bus: 22, text: 22, decoded: 22, analog: 42, difference: 92 };

export const rowKey = (kind: 'signal' | 'group' | 'segment' | 'decoded', id: string | number): string =>
  `${kind}:${id}`;

/** How signals' rows look until the user styles them. */
export interface RowDefaults {
  hidden?: ReadonlySet<string>;
  /** A factor on their height. */
  stretch?: number;
}

/**
 * The signals that would crowd out the ones that matter: the drive that is rebuilt from a sniffed bus, and the pins
 * that a simulation with glass never used.
 */
export function backgroundSignals(
  { origin, glass: { controller, panel, wiring } }: Pick<Session, 'origin' | 'glass'>,
  signals: readonly { name: string; count: number }[],
): Set<string> {
  const pins = new Set(
    panel ? [...panel.commons, ...panel.segmentPins].map((pin) => channelOf(wiring, pin)) : [],
  );
  const unused =
    origin.kind === 'simulation' && panel?.technology === 'lcd'
      ? signals.filter(({ name, count }) => count <= 1 && !pins.has(name))
      : [];
  return new Set([...(controller ? Object.values(wiring) : []), ...unused.map(({ name }) => name)]);
}

const MAX_STRETCH = 2;

/** What makes the rows of these signals fill a height in pixels that they would leave partly empty. */
export function stretchToFill(signals: readonly SignalInfo[], pixels: number): number {
  return clamp(pixels / sum(signals.map(({ kind }) => DEFAULT_HEIGHTS[kind])), 1, MAX_STRETCH);
}

type RowBasis = Pick<Row, 'key' | 'source' | 'shape' | 'ownName' | 'position'> &
  Partial<Pick<Row, 'height' | 'hidden'>> &
  Pick<SignalInfo, 'width' | 'unit'>;

function styledRow(basis: RowBasis, style: RowStyle | undefined): Row {
  const { key, source, shape, ownName, width = 1, unit = 'V' } = basis;
  const {
    name = ownName,
    colour,
    height = basis.height ?? DEFAULT_HEIGHTS[shape],
    radix = 'hex',
    hidden = basis.hidden ?? false,
    position = basis.position,
  } = style ?? {};
  return { key, source, shape, name, ownName, width, unit, colour, height, radix, hidden, position };
}

/** A segment's SEG−COM. */
export function segmentRow(segment: string, styles: readonly RowStyle[], position = -1): Row {
  const key = rowKey('segment', segment);
  const ownName = `${segment} SEG−COM`;
  const style = styles.find((one) => one.key === key);
  return styledRow({ key, source: { segment }, shape: 'difference', ownName, position }, style);
}

/**
 * Every row in the user's order, hidden ones too. A decoder's rows follow its last signal. Groups whose signals are
 * gone are left out; the caller knows which of the pinned segments still exist.
 */
export function arrangeRows(
  signals: readonly SignalInfo[],
  { styles, groups, pinned }: Pick<TimingView, 'styles' | 'groups' | 'pinned'>,
  decoded: readonly AnnotationRow[] = [],
  { hidden, stretch = 1 }: RowDefaults = {},
): Row[] {
  const styleOf = new Map(styles.map((style) => [style.key, style]));
  const styled = (basis: RowBasis): Row => styledRow(basis, styleOf.get(basis.key));
  const signalRows = signals.map(({ name, kind, width, unit }, position) =>
    styled({
      key: rowKey('signal', name),
      source: { signal: name },
      shape: kind,
      ownName: name,
      width,
      unit,
      position,
      height: Math.floor(stretch * DEFAULT_HEIGHTS[kind]),
      hidden: hidden?.has(name),
    }),
  );
  const byName = new Map(
    groups.length + decoded.length > 0 ? signalRows.map((row) => [row.ownName, row]) : [],
  );
  const positionsOf = (names: string[]): number[] =>
    names.flatMap((name) => byName.get(name)?.position ?? []);

  const whole = [...new Map(groups.map((group) => [group.id, group])).values()].filter((group) =>
    group.signals.every((name) => byName.get(name)?.shape === 'logic'),
  );
  const folded = new Set(whole.flatMap((group) => (group.expanded ? [] : group.signals)));
  return [
    ...[...new Set(pinned)].map((segment, i) => segmentRow(segment, styles, i - pinned.length)),
    ...whole.map(({ id, signals: bits }) =>
      styled({
        key: rowKey('group', id),
        source: { bits },
        shape: 'bus',
        ownName: groupName(bits),
        width: bits.length,
        position: Math.min(...positionsOf(bits)) - 0.25,
      }),
    ),
    ...signalRows.filter(({ ownName }) => !folded.has(ownName)),
    ...decoded.map(({ id, label, signals: from }, i) =>
      styled({
        key: rowKey('decoded', id),
        source: { decoded: id },
        shape: 'decoded',
        ownName: label,
        position: Math.max(-1, ...positionsOf(from)) + 0.25 + i / (4 * decoded.length),
      }),
    ),
  ].sort((a, b) => a.position - b.position);
}

/** `D7` to `D0` make `D[7:0]`. */
function groupName(bits: readonly string[]): string {
  const [first, last] = [bits[0], bits[bits.length - 1]];
  const [top, bottom] = [first, last].map((name) => /^(.*?)\[?(\d{1,9})\]?$/.exec(name.slice(-200)));
  const counted = top && bottom && Math.abs(Number(top[2]) - Number(bottom[2])) === bits.length - 1;
  return counted && top[1] === bottom[1] ? `${top[1]}[${top[2]}:${bottom[2]}]` : `${first}…${last}`;
}

/** Makes a test of whether a row's names hold one of the filter's words. */
export function matchesFilter(filter: string): (row: Row) => boolean {
  const words = filter
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const fits = (name: string): boolean => words.some((word) => name.toLowerCase().includes(word));
  return (row) => words.length === 0 || fits(row.name) || fits(row.ownName);
}

export function visibleRows(rows: readonly Row[], filter: string): Row[] {
  const matches = matchesFilter(filter);
  return rows.filter((row) => !row.hidden && matches(row));
}
