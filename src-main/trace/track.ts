import { HIGH } from './levels.ts';
import { SignalReader } from './reader.ts';
import type { Signal, SignalInfo } from './signal.ts';

/** A signal, or a function of several: what a row of the timing diagram shows, searches and measures. */
export interface Track {
  info: SignalInfo;
  inputs: readonly Signal[];
  combine: (values: Float64Array) => number;
  /** For noisy or sloping data: the values at which it rests, rising. An edge is a move from one to another. */
  restLevels?: () => readonly number[] | undefined;
}

export function signalTrack(signal: Signal): Track {
  return { info: signal.info, inputs: [signal], combine: (values) => values[0] };
}

/** Logic signals as one number, the first as its top bit. It is NaN while any of them is Z or X. */
export function groupTrack(bits: readonly Signal[]): Track {
  return {
    info: { name: bits.map(({ name }) => name).join(', '), kind: 'bus', width: bits.length },
    inputs: bits,
    combine(levels) {
      let value = 0;
      for (let i = 0; i < levels.length; i++) value = levels[i] > HIGH ? NaN : 2 * value + levels[i];
      return value;
    },
  };
}

export function trackValueAt({ inputs, combine }: Track, tick: number): number {
  return combine(Float64Array.from(inputs, (input) => input.valueAt(tick)));
}

/** How many points a `TrackReader` meets in a range, at most. */
export function pointsBetween({ inputs }: Track, fromTick: number, toTick: number): number {
  return inputs.reduce((sum, input) => sum + input.indexAt(toTick) - input.indexAt(fromTick), 0);
}

/** The tick that lies `points` changes of the busiest input after `tick`, or before it. It may be infinite. */
export function tickAway({ inputs }: Track, tick: number, points: number): number {
  const ticks = inputs.map((input) => input.tickOf(input.indexAt(tick) + points));
  return points > 0 ? Math.min(...ticks) : Math.max(...ticks);
}

/** Walks a track forwards, stopping wherever an input has a point. The value may repeat. */
export class TrackReader {
  tick: number;
  value = NaN;
  /** Infinity after the last point. */
  nextTick = Infinity;
  readonly #readers: SignalReader[];
  readonly #sloped: boolean[];
  readonly #values: Float64Array;
  readonly #combine: Track['combine'];

  constructor({ inputs, combine }: Track, fromTick: number) {
    this.#readers = inputs.map((input) => new SignalReader(input, fromTick));
    this.#sloped = inputs.map(({ info }) => info.linear === true);
    this.#values = new Float64Array(inputs.length);
    this.#combine = combine;
    this.tick = this.nextTick = fromTick;
    this.advance();
  }

  /** Call it only while `nextTick` is finite. */
  advance(): void {
    const tick = (this.tick = this.nextTick);
    const readers = this.#readers;
    let nextTick = Infinity;
    for (let i = 0; i < readers.length; i++) {
      const reader = readers[i];
      while (reader.nextTick <= tick) reader.advance();
      if (reader.nextTick < nextTick) nextTick = reader.nextTick;
    }
    this.nextTick = nextTick;
    this.value = this.approaching(tick);
  }

  /** The value on the way to the next point, up to and including `nextTick`. */
  approaching(tick: number): number {
    const readers = this.#readers;
    for (let i = 0; i < readers.length; i++) {
      const reader = readers[i];
      this.#values[i] =
        this.#sloped[i] && tick > reader.tick && reader.nextTick < Infinity
          ? reader.value +
            ((reader.nextValue - reader.value) * (tick - reader.tick)) / (reader.nextTick - reader.tick)
          : reader.value;
    }
    return this.#combine(this.#values);
  }
}
