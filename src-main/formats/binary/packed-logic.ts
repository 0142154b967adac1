import { ChangeStore } from '../../trace/change-store.ts';
import type { Signal, SignalInfo } from '../../trace/signal.ts';
import type { Sampling } from '../export-notes.ts';

/** A loop that ends often is compiled whole, and soon. */
const RUN_BYTES = 4096;

/**
 * Turns packed logic samples into edges. Each byte is compared with the one a sample earlier, four at a
 * time, which serves every unit size and needs no block to end on a sample.
 */
export class LogicUnpacker {
  edges = 0;
  readonly #infos: readonly (SignalInfo | undefined)[];
  readonly #changes: ChangeStore;
  readonly #unitBytes: number;
  readonly #sampling: Sampling;
  /** For each byte of a sample, the bits that are kept of it and of the three bytes that follow it. */
  readonly #masks: Int32Array;
  /** The latest value of each byte of a sample. */
  readonly #latest: Uint8Array;
  #bytesDone = 0;
  /** The sample in which the block starts: its tick, and its bytes that came before. */
  #baseTick = 0;
  #lead = 0;

  /** `infos` has the channels that are kept, by their bit. */
  constructor(infos: readonly (SignalInfo | undefined)[], unitBytes: number, sampling: Sampling) {
    this.#infos = infos;
    this.#changes = new ChangeStore(Array.from(infos, () => false));
    this.#unitBytes = unitBytes;
    this.#sampling = sampling;
    this.#latest = new Uint8Array(unitBytes);
    this.#masks = Int32Array.from({ length: unitBytes }, (_, lane) => {
      let mask = 0;
      for (let bit = 0; bit < 32; bit++) if (infos[(8 * lane + bit) % (8 * unitBytes)]) mask |= 1 << bit;
      return mask;
    });
  }

  push(block: Uint8Array): void {
    const unit = this.#unitBytes;
    const { length } = block;
    const lead = (this.#lead = this.#bytesDone % unit);
    this.#baseTick = this.#sampling.firstTick + ((this.#bytesDone - lead) / unit) * this.#sampling.stepTicks;
    let at = 0;
    for (; at < Math.min(unit, length); at++) {
      const changed = this.#bytesDone + at < unit ? 0xff : block[at] ^ this.#latest[(lead + at) % unit];
      this.#record(at, block[at], changed);
    }
    const view = new DataView(block.buffer, block.byteOffset, length);
    while (at + 4 <= length) at = this.#compareWords(view, at, Math.min(length, at + RUN_BYTES));
    for (; at < length; at++) this.#record(at, block[at], block[at] ^ block[at - unit]);
    for (at = Math.max(0, length - unit); at < length; at++) this.#latest[(lead + at) % unit] = block[at];
    this.#bytesDone += length;
  }

  signal(bit: number): Signal | undefined {
    const info = this.#infos[bit];
    return info && this.#changes.signal(bit, info);
  }

  #compareWords(view: DataView, from: number, to: number): number {
    const unit = this.#unitBytes;
    let at = from;
    for (; at + 4 <= to; at += 4) {
      const word = view.getInt32(at, true);
      const changed = word ^ view.getInt32(at - unit, true);
      if (changed !== 0) this.#record(at, word, changed);
    }
    return at;
  }

  /** `word` is up to four bytes of the block from `at` on. */
  #record(at: number, word: number, changed: number): void {
    const unit = this.#unitBytes;
    const first = unit === 1 ? at : ((this.#lead + at) / unit) | 0;
    const lane = this.#lead + at - first * unit;
    const sampleBits = 8 * unit;
    for (let bits = changed & this.#masks[lane]; bits !== 0; bits &= bits - 1) {
      const place = 31 - Math.clz32(bits & -bits);
      let bit = 8 * lane + place;
      let sample = first;
      for (; bit >= sampleBits; bit -= sampleBits) sample++;
      this.#changes.append(bit, this.#baseTick + sample * this.#sampling.stepTicks, (word >> place) & 1);
      this.edges++;
    }
  }
}
