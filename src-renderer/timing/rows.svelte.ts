import { innerHeight } from 'svelte/reactivity/window';
import { channelOf } from '../../src-main/analysis/channel.ts';
import { NUMERIC_BUS_BITS } from '../../src-main/trace/levels.ts';
import { InputError } from '../../src-main/trace/errors.ts';
import { clamp } from '../../src-main/trace/numbers.ts';
import type { AnnotationRow } from '../../src-main/workbench/annotations.ts';
import {
  arrangeRows,
  backgroundSignals,
  rowKey,
  segmentRow,
  stretchToFill,
  visibleRows,
  type Group,
  type Row,
  type RowColour,
  type RowStyle,
  type TimingView,
  type TrackSource,
} from '../../src-main/workbench/timing/view.ts';
import { bench } from '../shell/bench.svelte.ts';
import type { SessionView } from '../shell/host.ts';

export type TrackRow = Row & { source: TrackSource };

export const isTrack = (row: Row): row is TrackRow => !('decoded' in row.source);

export interface PlacedRow {
  row: Row;
  top: number;
}

const DEFAULT_COLOURS: Record<Row['shape'], RowColour> = {
  logic: 'green',
  analog: 'green',
  bus: 'purple',
  text: 'teal',
  decoded: 'teal',
  difference: 'orange',
};

/** Of the window's height, what the bars around the rows take, and a segment's row or a few decoders'. */
const RESERVED_PIXELS = 330;

const byNumber = new Intl.Collator('en', { numeric: true });

/** Which rows the diagram has, in what order and style, and which of them the user has picked. */
export class Rows {
  styles = $state.raw<RowStyle[]>([]);
  groups = $state.raw<Group[]>([]);
  pinned = $state.raw<string[]>([]);
  filter = $state('');
  decoded = $state.raw<AnnotationRow[]>([]);
  /** The segment whose rows stand at the top. It outlasts a click on one of them, which selects a signal instead. */
  followed = $state<string>();
  /** Keys. The last is the current row, which steps, searches and statistics are about. */
  picked = $state.raw<string[]>([]);
  readonly #session: () => SessionView;

  constructor(session: () => SessionView, { styles, groups, pinned, filter }: TimingView) {
    this.#session = session;
    Object.assign(this, { styles, groups, pinned, filter });
  }

  readonly #background = $derived.by(() => backgroundSignals(this.#session(), this.#session().signals));
  readonly #stretch = $derived.by(() =>
    stretchToFill(
      this.#session().signals.filter(({ name }) => !this.#background.has(name)),
      (innerHeight.current ?? 0) - RESERVED_PIXELS,
    ),
  );

  readonly all = $derived.by(() => {
    const pinned = this.pinned.filter((id) => this.hasDifference(id));
    return arrangeRows(
      this.#session().signals,
      { styles: this.styles, groups: this.groups, pinned },
      this.decoded,
      { hidden: this.#background, stretch: this.#stretch },
    );
  });

  /** The followed segment's SEG and COM signals. */
  readonly followedPins = $derived(this.pinsOf(this.followed));

  /** The followed segment's rows, which no filter hides and no drag moves. */
  readonly leading = $derived.by((): Row[] => {
    const { followed, styles } = this;
    const signals = this.followedPins.flatMap(
      (pin) => this.#session().signals.find(({ name }) => name === pin) ?? [],
    );
    const pins = signals.flatMap((signal) =>
      arrangeRows([signal], { styles, groups: [], pinned: [] }, [], { stretch: this.#stretch }),
    );
    return followed !== undefined && this.hasDifference(followed)
      ? [segmentRow(followed, styles), ...pins]
      : pins;
  });

  readonly #filtered = $derived(visibleRows(this.all, this.filter));

  readonly shown = $derived.by(() => {
    const leading = this.leading.map(({ key }) => key);
    return [...this.leading, ...this.#filtered.filter(({ key }) => !leading.includes(key))];
  });

  /** One more than the rows: the last is their whole height. */
  readonly tops = $derived.by(() => {
    const tops = new Float64Array(this.shown.length + 1);
    this.shown.forEach(({ height }, i) => (tops[i + 1] = tops[i] + height));
    return tops;
  });

  readonly height = $derived(this.tops[this.tops.length - 1]);
  readonly hidden = $derived(this.all.filter((row) => row.hidden));
  readonly currentIndex = $derived(this.indexOf(this.picked.at(-1)));
  readonly current = $derived<Row | undefined>(this.shown[this.currentIndex]);
  readonly pickedRows = $derived.by(() => {
    const keys = Object.fromEntries(this.picked.map((key) => [key, true]));
    return this.shown.filter(({ key }) => keys[key]);
  });

  readonly #commons = $derived.by(() => {
    const { wiring, panel } = this.#session().glass;
    return (panel?.commons ?? []).map((pin) => channelOf(wiring, pin));
  });

  /** Any row of the session, also one that is hidden, folded into a bus, or of a segment that is not selected. */
  find(key: string): Row | undefined {
    const { signals } = this.#session();
    const id = key.slice(key.indexOf(':') + 1);
    if (key === rowKey('segment', id))
      return this.hasDifference(id) ? segmentRow(id, this.styles) : undefined;
    const view = { styles: this.styles, groups: [], pinned: [] };
    const own =
      key === rowKey('signal', id)
        ? arrangeRows(
            signals.filter(({ name }) => name === id),
            view,
          )
        : this.all;
    return own.find((row) => row.key === key);
  }

  indexOf(key: string | undefined): number {
    return key === undefined ? -1 : this.shown.findIndex((row) => row.key === key);
  }

  /** The row that holds `y`; the number of rows where it is below them all. */
  indexAt(y: number): number {
    const { tops } = this;
    let low = 0;
    for (let high = tops.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (tops[middle + 1] <= y) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  between(top: number, bottom: number): PlacedRow[] {
    const first = this.indexAt(top);
    return this.shown
      .slice(first, this.indexAt(bottom - 1) + 1)
      .map((row, i) => ({ row, top: this.tops[first + i] }));
  }

  colourOf({ colour, shape, ownName }: Row): RowColour {
    return colour ?? (this.#commons.includes(ownName) ? 'blue' : DEFAULT_COLOURS[shape]);
  }

  hasDifference(id: string): boolean {
    return bench.panel?.technology === 'lcd' && this.pinsOf(id).length === 2;
  }

  restyle(keys: readonly string[], changes: Omit<RowStyle, 'key'>): void {
    const styles = Object.fromEntries(this.styles.map((style) => [style.key, style]));
    for (const key of keys) styles[key] = { ...styles[key], ...changes, key };
    this.styles = Object.values(styles);
  }

  /** Puts a row before the one now at `index`. */
  move(key: string, index: number): void {
    const from = this.indexOf(key);
    const to = clamp(index, this.leading.length, this.shown.length);
    if (from < this.leading.length || to === from || to === from + 1) return;
    const above = to > this.leading.length ? this.shown[to - 1].position : undefined;
    const below = this.shown.at(to)?.position;
    const position =
      above === undefined ? (below ?? 0) - 1 : below === undefined ? above + 1 : (above + below) / 2;
    this.restyle([key], { position });
  }

  togglePin(segment: string): void {
    this.pinned = this.pinned.includes(segment)
      ? this.pinned.filter((id) => id !== segment)
      : [...this.pinned, segment];
  }

  /** The highest name becomes the top bit, as D7 does among D0 to D7. */
  groupPicked(): void {
    const bits = this.pickedRows.filter(({ shape }) => shape === 'logic');
    if (bits.length < 2 || bits.length > NUMERIC_BUS_BITS) {
      throw new InputError(
        `A bus is made of 2 to ${NUMERIC_BUS_BITS} logic rows. Pick them with Shift+click, Ctrl+click or Shift+↓.`,
      );
    }
    const id = this.groups.reduce((most, group) => Math.max(most, group.id), 0) + 1;
    const signals = bits.sort((a, b) => byNumber.compare(b.name, a.name)).map(({ ownName }) => ownName);
    this.groups = [...this.groups, { id, signals }];
    this.picked = [rowKey('group', id)];
  }

  groupOf(key: string | undefined): Group | undefined {
    return this.groups.find(({ id }) => rowKey('group', id) === key);
  }

  changeGroup(group: Group, changes: Partial<Group>): void {
    this.groups = this.groups.map((one) => (one === group ? { ...one, ...changes } : one));
  }

  ungroup(group: Group): void {
    this.groups = this.groups.filter((one) => one !== group);
    this.styles = this.styles.filter(({ key }) => key !== rowKey('group', group.id));
  }

  /** Those of a segment's SEG and COM that are in the trace. */
  pinsOf(id: string | undefined): string[] {
    const segment = bench.segments.find((one) => one.id === id);
    const { signals } = this.#session();
    const pins = segment ? bench.signalsOf(segment) : [];
    return pins.filter((pin, i) => pins.indexOf(pin) === i && signals.some(({ name }) => name === pin));
  }
}
