import { CHUNK_SIZE, type Chunk } from './chunk.ts';
import { Signal, type SignalInfo } from './signal.ts';

/** A file may declare a hundred thousand signals that hardly change, so storage starts small. */
const FIRST_CAPACITY = 16;

/** Collects changes. Ticks are whole numbers and never go backwards. */
export class SignalBuilder {
  readonly info: SignalInfo;
  readonly #chunks: Chunk[] = [];
  #labels?: Map<string, number>;
  #ticks = new Float64Array(FIRST_CAPACITY);
  #values: Uint8Array | Float64Array;
  #length = 0;
  #lastTick = -Infinity;
  #lastValue = NaN;

  constructor(info: SignalInfo) {
    this.info = info;
    this.#values = this.#allocate(FIRST_CAPACITY);
  }

  get count(): number {
    return this.#chunks.length * CHUNK_SIZE + this.#length;
  }

  /** Records the value from `tick` on. A repeated value is dropped; of two values at one tick, the later wins. */
  set(tick: number, value: number): void {
    if (value === this.#lastValue) return;
    if (value !== value && this.#lastValue !== this.#lastValue && this.count > 0) return;
    if (tick === this.#lastTick && this.#length > 0) this.#replaceLast(tick, value);
    else this.append(tick, value);
  }

  /** Records text, or a bus value as binary digits where it is too wide for a number or holds x or z. */
  setLabel(tick: number, label: string): void {
    const labels = (this.#labels ??= new Map<string, number>());
    let value = labels.get(label);
    if (value === undefined) labels.set(label, (value = -1 - labels.size));
    this.set(tick, value);
  }

  /** Records a point even where it repeats the value or the tick: for logs, and for `linear` signals. */
  append(tick: number, value: number): void {
    if (this.#length === this.#ticks.length) this.#grow();
    this.#ticks[this.#length] = this.#lastTick = tick;
    this.#values[this.#length++] = this.#lastValue = value;
  }

  finish(): Signal {
    const chunks = [...this.#chunks];
    if (this.#length > 0) {
      chunks.push({ ticks: this.#ticks.slice(0, this.#length), values: this.#values.slice(0, this.#length) });
    }
    const labels = [...(this.#labels?.keys() ?? [])];
    return new Signal(this.info, this.count, { chunk: (index) => chunks[index], labels: () => labels });
  }

  #replaceLast(tick: number, value: number): void {
    const length = --this.#length;
    const before = length > 0 ? { ticks: this.#ticks, values: this.#values } : this.#chunks.at(-1);
    const at = (length > 0 ? length : CHUNK_SIZE) - 1;
    if (before?.ticks && Object.is(before.values[at], value)) {
      this.#lastTick = before.ticks[at];
      this.#lastValue = value;
    } else this.append(tick, value);
  }

  #grow(): void {
    const [ticks, values] = [this.#ticks, this.#values];
    const capacity = Math.min(CHUNK_SIZE, ticks.length * 4);
    this.#ticks = new Float64Array(capacity);
    this.#values = this.#allocate(capacity);
    if (ticks.length === CHUNK_SIZE) {
      this.#chunks.push({ ticks, values });
      this.#length = 0;
    } else {
      this.#ticks.set(ticks);
      this.#values.set(values);
    }
  }

  #allocate(length: number): Uint8Array | Float64Array {
    return this.info.kind === 'logic' ? new Uint8Array(length) : new Float64Array(length);
  }
}

/** Collects analog samples whose spacing is even, and may be known only at the end. */
export class SampleBuilder {
  readonly #chunks: Chunk[] = [];
  #values = new Float32Array(CHUNK_SIZE);
  #length = 0;

  get count(): number {
    return this.#chunks.length * CHUNK_SIZE + this.#length;
  }

  push(value: number): void {
    this.#values[this.#length++] = value;
    if (this.#length < CHUNK_SIZE) return;
    this.#chunks.push({ ticks: null, values: this.#values });
    this.#values = new Float32Array(CHUNK_SIZE);
    this.#length = 0;
  }

  finish(info: Omit<SignalInfo, 'kind'> & Required<Pick<SignalInfo, 'sampling'>>): Signal {
    const chunks = [...this.#chunks, { ticks: null, values: this.#values.slice(0, this.#length) }];
    return new Signal({ ...info, kind: 'analog' }, this.count, { chunk: (index) => chunks[index] });
  }
}
