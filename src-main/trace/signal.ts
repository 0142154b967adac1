import type { Acquisition } from './acquisition.ts';
import { CHUNK_SIZE, lastAtOrBelow, type Chunk, type ChunkSource } from './chunk.ts';
import { HIGH, LOW, X } from './levels.ts';
import { BLOCK_SIZE, buildPyramid, FIRST_TICK, MAX, MIN, NODE_FIELDS, summarizeChunk } from './pyramid.ts';

export type SignalKind = 'logic' | 'bus' | 'analog' | 'text';

export interface SignalInfo {
  /** Unique in its trace. */
  name: string;
  kind: SignalKind;
  /** Bits of a bus. */
  width?: number;
  /** Of an analog signal; volts unless stated. NaN is a floating pin or a missing sample. */
  unit?: string;
  /** The voltage of a logic 1, where it is known. A logic analyzer does not know it. */
  highV?: number;
  /** An analog signal runs straight from point to point (SPICE) instead of holding each value. */
  linear?: boolean;
  /** Present where values are evenly spaced, and no times are stored. Both are whole ticks. */
  sampling?: { firstTick: number; stepTicks: number };
  acquisition?: Acquisition;
}

/** What a signal is made of. Everything is a function, so that a saved session is read only as far as it is looked at. */
export interface SignalData {
  chunk: ChunkSource;
  /** Where a chunk has to be made, the same in memory that the next call reuses. */
  peek?: ChunkSource;
  labels?: () => readonly string[];
  /** The lowest level of the pyramid, where it was stored. */
  blocks?: () => Float64Array;
  /** See overview.ts. Only a stored signal has one. */
  overview?: () => Float64Array | undefined;
}

/** A list of changes in time order. Before its first change a signal is unknown: X for logic, else NaN. */
export class Signal {
  readonly info: SignalInfo;
  /** Stored changes or samples, the first value included. */
  readonly count: number;
  readonly chunk: ChunkSource;
  /** For one pass over a whole signal: a chunk that holds only until the next `peek` at any signal. */
  readonly peek: ChunkSource;
  readonly unknown: number;
  readonly #data: SignalData;
  #levels?: Float64Array[];
  #labels?: readonly string[];

  constructor(info: SignalInfo, count: number, data: SignalData) {
    this.info = info;
    this.count = count;
    this.chunk = data.chunk;
    this.peek = data.peek ?? data.chunk;
    this.unknown = info.kind === 'logic' ? X : NaN;
    this.#data = data;
  }

  get name(): string {
    return this.info.name;
  }

  get chunkCount(): number {
    return Math.ceil(this.count / CHUNK_SIZE);
  }

  /** See `labelOf`. */
  get labels(): readonly string[] {
    return (this.#labels ??= this.#data.labels?.() ?? []);
  }

  get pyramid(): readonly Float64Array[] {
    return (this.#levels ??= buildPyramid(
      this.#data.blocks?.() ?? this.#summarize(),
      this.info.kind === 'logic',
    ));
  }

  get overview(): Float64Array | undefined {
    return this.#data.overview?.();
  }

  /** The same changes under another name, or with more known about them. */
  with(changes: Partial<Omit<SignalInfo, 'kind' | 'sampling'>>): Signal {
    const data = { ...this.#data, labels: () => this.labels, blocks: () => this.pyramid[0] };
    return new Signal({ ...this.info, ...changes }, this.count, data);
  }

  /** The index of the last change at or before `tick`, or -1. */
  indexAt(tick: number): number {
    const { sampling } = this.info;
    if (sampling) {
      return Math.max(
        -1,
        Math.min(this.count - 1, Math.floor((tick - sampling.firstTick) / sampling.stepTicks)),
      );
    }
    const blocks = this.pyramid[0];
    let low = 0;
    for (let high = blocks.length / NODE_FIELDS; low < high;) {
      const middle = (low + high) >>> 1;
      if (blocks[middle * NODE_FIELDS + FIRST_TICK] <= tick) low = middle + 1;
      else high = middle;
    }
    if (low === 0) return -1;
    const chunk = Math.floor(((low - 1) * BLOCK_SIZE) / CHUNK_SIZE);
    return chunk * CHUNK_SIZE + lastAtOrBelow(this.chunk(chunk).ticks ?? [], tick);
  }

  /** The tick of a change: -Infinity before the first, Infinity after the last. */
  tickOf(index: number): number {
    if (index < 0) return -Infinity;
    if (index >= this.count) return Infinity;
    const { sampling } = this.info;
    if (sampling) return sampling.firstTick + index * sampling.stepTicks;
    return this.#chunkOf(index).ticks?.[index % CHUNK_SIZE] ?? NaN;
  }

  value(index: number): number {
    return index < 0 || index >= this.count ? this.unknown : this.#chunkOf(index).values[index % CHUNK_SIZE];
  }

  valueAt(tick: number): number {
    const index = this.indexAt(tick);
    const value = this.value(index);
    if (!this.info.linear || index < 0 || index + 1 >= this.count) return value;
    const from = this.tickOf(index);
    return value + ((this.value(index + 1) - value) * (tick - from)) / (this.tickOf(index + 1) - from);
  }

  /** The lowest and highest numeric value; undefined where there is none. */
  range(): { min: number; max: number } | undefined {
    if (this.count === 0 || this.info.kind === 'text') return undefined;
    if (this.info.kind === 'logic') return this.#logicRange();
    const root = this.pyramid[this.pyramid.length - 1];
    if (this.info.kind === 'bus' && root[MIN] < 0) return this.#numericRange();
    return root[MIN] <= root[MAX] ? { min: root[MIN], max: root[MAX] } : undefined;
  }

  /** Nearly every wire shows both levels at once, which spares summing it all up. */
  #logicRange(): { min: number; max: number } | undefined {
    const early = this.#levels || this.#data.blocks ? undefined : this.peek(0).values;
    if (early?.includes(LOW) && early.includes(HIGH)) return { min: LOW, max: HIGH };
    const mask = this.pyramid[this.pyramid.length - 1][MIN];
    const levels = [LOW, HIGH].filter((level) => mask & (1 << level));
    return levels.length > 0 ? { min: levels[0], max: levels[levels.length - 1] } : undefined;
  }

  /** The pyramid counts label indexes as values, so blocks that hold one are read. */
  #numericRange(): { min: number; max: number } | undefined {
    const blocks = this.pyramid[0];
    const max = this.pyramid[this.pyramid.length - 1][MAX];
    if (max < 0) return undefined;
    let min = max;
    for (let at = 0, first = 0; at < blocks.length; at += NODE_FIELDS, first += BLOCK_SIZE) {
      if (blocks[at + MIN] >= 0) min = Math.min(min, blocks[at + MIN]);
      else if (blocks[at + MAX] >= 0) {
        const { values } = this.#chunkOf(first);
        const from = first % CHUNK_SIZE;
        const to = Math.min(values.length, from + BLOCK_SIZE);
        for (let i = from; i < to; i++) if (values[i] >= 0 && values[i] < min) min = values[i];
      }
    }
    return { min, max };
  }

  #chunkOf(index: number): Chunk {
    return this.chunk(Math.floor(index / CHUNK_SIZE));
  }

  #summarize(): Float64Array {
    const { firstTick = 0, stepTicks = 0 } = this.info.sampling ?? {};
    const blocks = new Float64Array(Math.ceil(this.count / BLOCK_SIZE) * NODE_FIELDS);
    for (let i = 0; i < this.chunkCount; i++) {
      const first = i * CHUNK_SIZE;
      summarizeChunk(
        this.peek(i),
        firstTick + first * stepTicks,
        stepTicks,
        blocks,
        (first / BLOCK_SIZE) * NODE_FIELDS,
      );
    }
    return blocks;
  }
}
