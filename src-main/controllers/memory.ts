import { lastAtOrBelow } from '../trace/chunk.ts';
import { fitted, grownLength, type ShareAt } from '../trace/growth.ts';
import type { RegisterSpec } from '../trace/registers.ts';

/** A controller's registers, of up to 8 bits each, and which of their bits the traffic has shown. */
export class Memory {
  /** A bit that is not known holds its reset value. */
  readonly values: Uint8Array;
  readonly known: Uint8Array;

  /** From power-on, registers that have a reset value are known. The rest never are, until they are written. */
  constructor(registers: readonly RegisterSpec[], fromPowerOn = false) {
    this.values = Uint8Array.from(registers, ({ reset = 0 }) => reset);
    this.known = Uint8Array.from(registers, ({ reset }) => (fromPowerOn && reset !== undefined ? 0xff : 0));
  }

  copy(): Memory {
    return Object.assign(new Memory([]), { values: this.values.slice(), known: this.known.slice() });
  }

  get(register: number): number | undefined {
    return this.known[register] ? this.values[register] : undefined;
  }

  bit(register: number, bit: number): boolean | undefined {
    return (this.known[register] >> bit) & 1 ? ((this.values[register] >> bit) & 1) === 1 : undefined;
  }

  set(register: number, value: number, mask = 0xff): void {
    this.values[register] = (this.values[register] & ~mask) | (value & mask);
    this.known[register] |= mask;
  }
}

/** Every store to a controller's registers, as plain data that can move between threads. */
export interface History {
  /** The bus event that made each store; the register has its value from `toTick` on. */
  fromTick: Float64Array;
  toTick: Float64Array;
  /** From the lowest byte: the value, its known bits, then the register and the READ flag. */
  words: Uint32Array;
  /** After every CHECKPOINT_STEP stores, the last store to each register. */
  checkpoints: Int32Array[];
}

/** Bounds what one look at the state replays. */
const CHECKPOINT_STEP = 4096;
const READ = 1 << 30;

export const registerOf = (word: number): number => (word & ~READ) >>> 16;
const wasRead = (word: number): boolean => (word & READ) !== 0;

export const changes = ({ values, known }: Memory, word: number): boolean =>
  ((known[registerOf(word)] << 8) | values[registerOf(word)]) !== (word & 0xffff);

export function applyStore({ values, known }: Memory, word: number): void {
  values[registerOf(word)] = word;
  known[registerOf(word)] = word >> 8;
}

export class HistoryBuilder {
  #fromTick = new Float64Array(CHECKPOINT_STEP);
  #toTick = new Float64Array(CHECKPOINT_STEP);
  #words = new Uint32Array(CHECKPOINT_STEP);
  #count = 0;
  readonly #last: Int32Array;
  readonly #checkpoints: Int32Array[] = [];
  readonly #shareAt: ShareAt;

  constructor(registers: number, shareAt: ShareAt) {
    this.#shareAt = shareAt;
    this.#last = new Int32Array(registers).fill(-1);
  }

  /** Records what `memory` now holds in a register. */
  add(fromTick: number, toTick: number, register: number, memory: Memory, read = false): void {
    const at = this.#count++;
    if (at % CHECKPOINT_STEP === 0) this.#checkpoints.push(this.#last.slice());
    if (at === this.#words.length) this.#resize(grownLength(at, this.#shareAt(toTick)));
    this.#fromTick[at] = fromTick;
    // The end of a byte is a guess from its clock, and may lie after the end of the next.
    this.#toTick[at] = at > 0 ? Math.max(toTick, this.#toTick[at - 1]) : toTick;
    this.#words[at] =
      (read ? READ : 0) | (register << 16) | (memory.known[register] << 8) | memory.values[register];
    this.#last[register] = at;
  }

  finish(): History {
    return {
      fromTick: fitted(this.#fromTick, this.#count),
      toTick: fitted(this.#toTick, this.#count),
      words: fitted(this.#words, this.#count),
      checkpoints: this.#checkpoints,
    };
  }

  #resize(length: number): void {
    const [fromTick, toTick, words] = [this.#fromTick, this.#toTick, this.#words];
    (this.#fromTick = new Float64Array(length)).set(fromTick);
    (this.#toTick = new Float64Array(length)).set(toTick);
    (this.#words = new Uint32Array(length)).set(words);
  }
}

/** The state after the bus events that have begun by a tick. */
export function stateAt(
  { fromTick, words, checkpoints }: History,
  registers: readonly RegisterSpec[],
  tick: number,
): { memory: Memory; writtenTick: (register: number) => number | undefined } {
  const newest = lastAtOrBelow(fromTick, tick);
  const checkpoint = Math.floor(newest / CHECKPOINT_STEP);
  const last = newest < 0 ? new Int32Array(registers.length).fill(-1) : checkpoints[checkpoint].slice();
  for (let at = Math.max(0, checkpoint * CHECKPOINT_STEP); at <= newest; at++)
    last[registerOf(words[at])] = at;
  const memory = new Memory(registers);
  for (const at of last) if (at >= 0) applyStore(memory, words[at]);
  return {
    memory,
    writtenTick: (register) =>
      last[register] < 0 || wasRead(words[last[register]]) ? undefined : fromTick[last[register]],
  };
}
