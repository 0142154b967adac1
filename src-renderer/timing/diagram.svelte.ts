import { devicePixelRatio } from 'svelte/reactivity/window';
import { readMarkers, type Marker } from '../../src-main/plot/markers.ts';
import type { Stretch } from '../../src-main/trace/edges.ts';
import { clamp } from '../../src-main/trace/numbers.ts';
import {
  LABEL_WIDTHS,
  readMeasurements,
  readTimingView,
  rowKey,
  type KeptMeasurement,
  type Row,
  type TimingView,
} from '../../src-main/workbench/timing/view.ts';
import { bench, type Selection } from '../shell/bench.svelte.ts';
import type { SessionView } from '../shell/host.ts';
import type { Scene } from './paint/scene.ts';
import { isTrack, Rows } from './rows.svelte.ts';
import { limitRange, limitSpan, shareOf, spanOf } from '../../src-main/plot/scale.ts';

/** Balance periods that a new session of LCD drive shows. */
const FIRST_PERIODS = 4;
/** Of the width, on each side of something that is zoomed to. */
const MARGIN_SHARE = 0.1;
/** Of the diagram's width. */
const MAX_LABEL_SHARE = 0.4;
const SETTLE_POLL_MS = 10;

/** The state of one session's timing diagram. */
export class Diagram {
  readonly rows: Rows;
  markers = $state.raw<Marker[]>([]);
  measurements = $state.raw<KeptMeasurement[]>([]);
  /** As the user has dragged it; `labelWidth` is less in a narrow diagram. */
  wantedLabelWidth = $state(LABEL_WIDTHS.default);
  scrollTop = $state(0);
  /** Of the scrolling area, labels included, in CSS pixels. */
  width = $state(0);
  height = $state(0);
  playing = $state(false);
  speed = $state(1);
  searching = $state(false);
  /** What the last step or search has to say, for as long as the cursor stays at `tick`. */
  status = $state.raw<{ tick: number; text: string; match?: Stretch }>();
  /** What is on the screen. It trails `range` by the time that a query takes. */
  scene = $state.raw<Scene>();
  /** Whether a query for the scene is under way. */
  loading = $state(false);
  readonly #session: () => SessionView;
  /** A rerun may change the length of a tick, and the view stays at the same time. */
  #wanted = $state.raw({ fromTick: -Infinity, toTick: Infinity, ticksPerSecond: 1 });

  constructor(session: () => SessionView) {
    this.#session = session;
    const { documents, origin, glass, check, ticksPerSecond } = session();
    const view = readTimingView(documents.timing);
    this.rows = new Rows(session, view);
    this.markers = readMarkers(documents.markers);
    this.measurements = readMeasurements(documents.measurements);
    this.wantedLabelWidth = view.labelWidth ?? LABEL_WIDTHS.default;
    this.scrollTop = view.scrollTop ?? 0;
    this.speed = view.speed ?? 1;
    // A sniffed bus opens fitted, since its traffic may lie anywhere.
    const period = origin.kind === 'capture' && glass.controller ? null : check.drive.balancePeriod;
    if (view.range)
      this.show({ fromTick: view.range.from * ticksPerSecond, toTick: view.range.to * ticksPerSecond });
    else if (period) this.centre(bench.cursor, FIRST_PERIODS * period * ticksPerSecond);
    this.follow(bench.selection);
  }

  get session(): SessionView {
    return this.#session();
  }

  readonly extent = $derived.by((): Stretch => {
    const { startTick, endTick } = this.session;
    return { fromTick: startTick, toTick: Math.max(endTick, startTick + 1) };
  });

  readonly range = $derived.by(() => {
    const { fromTick, toTick, ticksPerSecond } = this.#wanted;
    const ratio = this.session.ticksPerSecond / ticksPerSecond;
    // The last picture of a sniffed bus is held beyond the record, which may be far shorter.
    const recordedTick = this.session.glass.controller?.endTick;
    if (toTick === Infinity && recordedTick !== undefined)
      return limitRange({ fromTick: this.extent.fromTick, toTick: recordedTick }, this.extent);
    return limitRange({ fromTick: fromTick * ratio, toTick: toTick * ratio }, this.extent);
  });

  readonly labelWidth = $derived(
    Math.min(this.wantedLabelWidth, Math.max(LABEL_WIDTHS.min, Math.floor(this.width * MAX_LABEL_SHARE))),
  );

  /** A column is a whole number of device pixels, and as thick as a line, so nothing is ever blurred. */
  readonly grid = $derived.by(() => {
    const ratio = devicePixelRatio.current ?? 1;
    const devicePixels = Math.max(1, Math.round(ratio));
    const perCssPixel = ratio / devicePixels;
    const columns = clamp(Math.floor((this.width - this.labelWidth) * perCssPixel), 1, 16_384);
    return { devicePixels, perCssPixel, columns };
  });

  readonly plotWidth = $derived(this.grid.columns / this.grid.perCssPixel);
  readonly shownRange = $derived(this.scene?.range ?? this.range);
  readonly onScreen = $derived.by(() => this.rows.between(this.scrollTop, this.scrollTop + this.height));

  /** Whether the picture is still being filled in. */
  readonly rough = $derived(this.scene?.rows.some(({ picture }) => picture?.rough) ?? false);

  /** Stops playing, and waits until the scene has the range and the rows that the user has asked for. */
  async settle(): Promise<void> {
    this.playing = false;
    do await new Promise((resolve) => setTimeout(resolve, SETTLE_POLL_MS));
    while (this.loading);
  }

  get document(): TimingView {
    const { styles, groups, pinned, filter } = this.rows;
    const { wantedLabelWidth: labelWidth, scrollTop, speed, range, session } = this;
    const [from, to] = [range.fromTick / session.ticksPerSecond, range.toTick / session.ticksPerSecond];
    return { range: { from, to }, styles, groups, pinned, filter, labelWidth, scrollTop, speed };
  }

  /** The left edge of the column that holds `tick`, in CSS pixels; undefined outside the view. */
  xOf(tick: number): number | undefined {
    const share = shareOf(this.shownRange, tick);
    const { columns, perCssPixel } = this.grid;
    if (share < -0.5 / columns || share > 1 + 0.5 / columns) return undefined;
    return clamp(Math.floor(share * columns), 0, columns - 1) / perCssPixel;
  }

  /** The part of a stretch that is in view, in CSS pixels. */
  boxOf({ fromTick, toTick }: Stretch): { left: number; width: number } | undefined {
    const range = this.shownRange;
    const left = this.xOf(Math.max(fromTick, range.fromTick));
    const right = this.xOf(Math.min(toTick, range.toTick));
    return left === undefined || right === undefined ? undefined : { left, width: right - left + 1 };
  }

  tickAt(x: number): number {
    return this.shownRange.fromTick + clamp(x / this.plotWidth, 0, 1) * spanOf(this.shownRange);
  }

  show(range: Stretch): void {
    this.#wanted = { ...limitRange(range, this.extent), ticksPerSecond: this.session.ticksPerSecond };
  }

  showWithMargin({ fromTick, toTick }: Stretch): void {
    const margin = MARGIN_SHARE * (toTick - fromTick);
    this.show({ fromTick: fromTick - margin, toTick: toTick + margin });
  }

  centre(tick: number, span = spanOf(this.range)): void {
    this.show({ fromTick: tick - span / 2, toTick: tick + span / 2 });
  }

  /** By a part of the width. */
  pan(share: number): void {
    const { fromTick, toTick } = this.range;
    const ticks = share * (toTick - fromTick);
    this.show({ fromTick: fromTick + ticks, toTick: toTick + ticks });
  }

  /** Multiplies the span. What lies at `share` of the width stays there: by default the cursor, if it is in view. */
  zoom(factor: number, share = this.holds(bench.cursor) ? shareOf(this.range, bench.cursor) : 0.5): void {
    const span = limitSpan(spanOf(this.range) * factor, this.extent);
    const fromTick = this.range.fromTick + share * (spanOf(this.range) - span);
    this.show({ fromTick, toTick: fromTick + span });
  }

  holds(tick: number): boolean {
    return tick >= this.range.fromTick && tick <= this.range.toTick;
  }

  scroll(top: number): void {
    this.scrollTop = clamp(top, 0, this.rows.height - this.height);
  }

  scrollTo(index: number): void {
    if (index < 0 || this.height === 0) return;
    const { tops } = this.rows;
    this.scrollTop = Math.min(tops[index], Math.max(this.scrollTop, tops[index + 1] - this.height));
  }

  /** Makes a row the current one, and selects what it shows. `also` are picked with it. */
  pick({ key, source }: Row, also: readonly string[] = []): void {
    this.rows.picked = [...also.filter((other) => other !== key), key];
    if ('signal' in source) bench.selection = { signal: source.signal };
    else if ('segment' in source && source.segment === this.rows.followed && !bench.selection.segment)
      bench.selection = { segment: source.segment };
  }

  /** The same for a click, which also brings a pinned segment to the top. The arrow keys could never get past one. */
  choose(row: Row): void {
    const { source } = row;
    if ('segment' in source && source.segment !== this.rows.followed)
      bench.selection = { segment: source.segment };
    else this.pick(row);
  }

  /** Shows what was selected, here or in another pane. */
  follow({ segment, signal }: Selection): void {
    const { rows } = this;
    if (segment !== undefined || signal === undefined) rows.followed = segment;
    const key = segment !== undefined ? rows.leading.at(0)?.key : signal && rowKey('signal', signal);
    if (!key) rows.picked = [];
    else if (key !== rows.picked.at(-1)) rows.picked = [key];
    this.scrollTo(rows.currentIndex);
  }

  addMarker(tick: number): void {
    if (this.markers.some((marker) => marker.tick === tick)) return;
    const name = `M${freeNumber(this.markers, (number) => [`M${number}`])}`;
    this.#addMarkers({ name, tick, note: '' });
  }

  addMarkerPair({ fromTick, toTick }: Stretch): void {
    const namesOf = (number: number): string[] => [`P${number}a`, `P${number}b`];
    const pair = Math.max(0, ...this.markers.map((marker) => marker.pair ?? 0)) + 1;
    const [first, second] = namesOf(freeNumber(this.markers, namesOf));
    this.#addMarkers(
      { name: first, tick: fromTick, note: '', pair },
      { name: second, tick: toTick, note: '', pair },
    );
  }

  #addMarkers(...added: Marker[]): void {
    this.markers = [...this.markers, ...added].sort((a, b) => a.tick - b.tick);
  }

  /** The row that the statistics between the cursors are about. */
  readonly measuredRow = $derived.by(() => {
    const row = this.rows.current ?? this.rows.shown.at(0);
    return row && isTrack(row) ? row : undefined;
  });

  /** Keeps the range between the cursors as a measurement of that row. */
  addMeasurement(): void {
    const [row, range] = [this.measuredRow, bench.range];
    if (!row || !range) return;
    const name = `R${freeNumber(this.measurements, (number) => [`R${number}`])}`;
    const [from, to] = [bench.seconds(range.fromTick), bench.seconds(range.toTick)];
    this.measurements = [...this.measurements, { name, row: row.key, from, to }];
  }
}

/** The lowest number, from 1, whose names are not taken. */
function freeNumber(taken: readonly { name: string }[], namesOf: (number: number) => string[]): number {
  let number = 1;
  while (taken.some(({ name }) => namesOf(number).includes(name))) number++;
  return number;
}

class Open {
  diagram = $state.raw<Diagram>();

  /** A pane may be made a moment before its session's diagram is. */
  of({ id }: SessionView): Diagram | undefined {
    return this.diagram?.session.id === id ? this.diagram : undefined;
  }
}

/** The diagram that commands act on. */
export const open = new Open();
