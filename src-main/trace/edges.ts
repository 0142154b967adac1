import { noProgress, type Progress } from './progress.ts';
import { tickAway, TrackReader, type Track } from './track.ts';

export interface Edge {
  tick: number;
  before: number;
  after: number;
}

export interface Stretch {
  fromTick: number;
  toTick: number;
}

/** Returns true to stop. */
export type EdgeVisitor = (tick: number, before: number, after: number) => boolean | undefined;

export const POINTS_A_REPORT = 1 << 16;

/** Visits the edges after `fromTick`, up to and including `toTick`. */
export function scanEdges(
  track: Track,
  { fromTick, toTick }: Stretch,
  visit: EdgeVisitor,
  progress: Progress = noProgress,
): void {
  const levels = track.restLevels?.();
  const filter = levels && new LevelFilter(levels, fromTick, visit);
  const reader = new TrackReader(track, fromTick);
  // A line of a log counts even where it repeats the one before.
  const everyPoint = track.info.kind === 'text';
  filter?.take(fromTick, reader.value);
  for (let points = 1; reader.nextTick <= toTick && reader.nextTick < Infinity; points++) {
    const before = reader.value;
    reader.advance();
    const { tick, value } = reader;
    if (filter) {
      if (filter.take(tick, value)) return;
    } else if ((everyPoint || !Object.is(value + 0, before + 0)) && visit(tick, before, value)) return;
    if (points % POINTS_A_REPORT === 0) progress((tick - fromTick) / (toTick - fromTick));
  }
  filter?.flush();
}

/** A level that lasts less than this part of the one before it, on the way to a further one, is only passed through. */
const PASSING_SHARE = 1 / 8;

/** Turns samples into moves between rest levels. A move must come two thirds of the way, so noise makes none. */
class LevelFilter {
  readonly #levels: readonly number[];
  readonly #visit: EdgeVisitor;
  #level?: number;
  #below = Infinity;
  #above = -Infinity;
  #restedFrom: number;
  #pending?: Edge;

  constructor(levels: readonly number[], fromTick: number, visit: EdgeVisitor) {
    this.#levels = levels;
    this.#restedFrom = fromTick;
    this.#visit = visit;
  }

  take(tick: number, value: number): boolean {
    const pending = this.#pending;
    const settled = pending && tick - pending.tick > PASSING_SHARE * (pending.tick - this.#restedFrom);
    if (settled && this.flush()) return true;
    if (value >= this.#below && value <= this.#above) return false;
    const before = this.#level;
    const after = (this.#level = this.#enter(value));
    if (before === undefined || Object.is(before, after)) return false;
    if (pending && !settled && (after - before) * (pending.after - pending.before) > 0) {
      pending.after = after;
      return false;
    }
    if (this.flush()) return true;
    this.#pending = { tick, before, after };
    return false;
  }

  flush(): boolean {
    const edge = this.#pending;
    if (!edge) return false;
    this.#pending = undefined;
    this.#restedFrom = edge.tick;
    return this.#visit(edge.tick, edge.before, edge.after) === true;
  }

  #enter(value: number): number {
    const levels = this.#levels;
    let index = 0;
    while (value > (levels[index] + levels[index + 1]) / 2) index++;
    const level = Number.isNaN(value) ? NaN : levels[index];
    this.#below = (level + 2 * (levels[index - 1] ?? -Infinity)) / 3;
    this.#above = (level + 2 * (levels[index + 1] ?? Infinity)) / 3;
    return level;
  }
}

/** Enough for the periods on both sides of a pulse. */
const NEAR_EDGES = 3;
/** Ever wider looks, in points on each side. The last takes a few milliseconds. */
const LOOKS = [8, 512, 65_536];

/** A few edges up to `tick` and a few after it, as far as a quick look finds them. */
export function edgesNear(track: Track, tick: number, limits: Stretch): { before: Edge[]; after: Edge[] } {
  let near = { before: [] as Edge[], after: [] as Edge[] };
  // A short look at noisy data can start on a slope, and would put an edge in the wrong place.
  for (const points of track.restLevels?.() ? LOOKS.slice(-1) : LOOKS) {
    const reach = Math.max(NEAR_EDGES + 1, Math.floor(points / track.inputs.length));
    const fromTick = Math.max(limits.fromTick, tickAway(track, tick, -reach));
    const toTick = Math.min(limits.toTick, tickAway(track, tick, reach));
    const { before, after } = (near = { before: [] as Edge[], after: [] as Edge[] });
    scanEdges(track, { fromTick, toTick }, (at, from, to) => {
      (at <= tick ? before : after).push({ tick: at, before: from, after: to });
      if (before.length > NEAR_EDGES) before.shift();
      return after.length === NEAR_EDGES;
    });
    const enoughBefore = before.length === NEAR_EDGES || fromTick === limits.fromTick;
    if (enoughBefore && (after.length === NEAR_EDGES || toTick === limits.toTick)) break;
  }
  return near;
}
