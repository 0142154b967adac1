import { CHUNK_SIZE, type Values } from './chunk.ts';
import type { Signal } from './signal.ts';

const NO_VALUES = new Float64Array(0);

/** Walks a signal forwards, change by change, without a search or an allocation for each. */
export class SignalReader {
  /** The change in force, or -1 before the first. */
  index: number;
  tick: number;
  value: number;
  /** Infinity after the last change. */
  nextTick = Infinity;
  nextValue = NaN;
  readonly #signal: Signal;
  readonly #stepTicks: number;
  #ticks: Float64Array | null = null;
  #values: Values = NO_VALUES;
  /** Where the next change lies in the loaded chunk. */
  #offset = 0;

  constructor(signal: Signal, fromTick = -Infinity) {
    this.#signal = signal;
    this.#stepTicks = signal.info.sampling?.stepTicks ?? 0;
    this.index = fromTick === -Infinity ? -1 : signal.indexAt(fromTick);
    this.tick = signal.tickOf(this.index);
    this.value = signal.value(this.index);
    this.#load();
  }

  /** Steps to the next change. Call it only while `nextTick` is finite. */
  advance(): void {
    this.index++;
    this.tick = this.nextTick;
    this.value = this.nextValue;
    const offset = ++this.#offset;
    if (offset < this.#values.length) {
      this.nextTick = this.#ticks ? this.#ticks[offset] : this.tick + this.#stepTicks;
      this.nextValue = this.#values[offset];
    } else this.#load();
  }

  /** Steps over every change at or before `tick`, and gives the value then. */
  advanceTo(tick: number): number {
    while (this.nextTick <= tick && this.nextTick !== Infinity) this.advance();
    return this.value;
  }

  #load(): void {
    const next = this.index + 1;
    this.nextTick = this.#signal.tickOf(next);
    this.nextValue = this.#signal.value(next);
    if (next >= this.#signal.count) return;
    const chunk = this.#signal.chunk(Math.floor(next / CHUNK_SIZE));
    this.#ticks = chunk.ticks;
    this.#values = chunk.values;
    this.#offset = next % CHUNK_SIZE;
  }
}
