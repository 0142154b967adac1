import { SignalBuilder } from './builder.ts';
import type { Signal } from './signal.ts';

export interface RegisterWrite {
  register: string;
  tick: number;
  value: number;
  /** What made the write: a program address for firmware, a line for a script (0 for none). */
  origin: number;
}

/** Value and origin share one number, so that a register's log is chunked and stored like any signal. */
const ORIGIN_SCALE = 2 ** 24;

/** Every write to every register, repeated values included. */
export class WriteLog {
  readonly signals: readonly Signal[];
  readonly #byRegister: Map<string, Signal>;

  constructor(signals: readonly Signal[] = []) {
    this.signals = signals;
    this.#byRegister = new Map(signals.map((signal) => [signal.name, signal]));
  }

  count(register: string): number {
    return this.#byRegister.get(register)?.count ?? 0;
  }

  /** The register's last write at or before `tick`; with `back` 1, the write before that. */
  last(register: string, tick: number, back = 0): RegisterWrite | undefined {
    const signal = this.#byRegister.get(register);
    const index = (signal?.indexAt(tick) ?? -1) - back;
    return signal && index >= 0 ? unpack(signal, index) : undefined;
  }

  /** The register's first write of a value that `fits`. */
  find(register: string, fits: (value: number) => boolean): RegisterWrite | undefined {
    const signal = this.#byRegister.get(register);
    for (let index = 0; signal && index < signal.count; index++)
      if (fits(signal.value(index) % ORIGIN_SCALE)) return unpack(signal, index);
    return undefined;
  }

  /** In time order, up to `before` writes at or before `tick` and up to `after` later ones. */
  around(tick: number, before: number, after: number, registers?: readonly string[]): RegisterWrite[] {
    const writes: RegisterWrite[] = [];
    for (const signal of this.signals) {
      if (registers && !registers.includes(signal.name)) continue;
      const at = signal.indexAt(tick);
      const end = Math.min(signal.count - 1, at + after);
      for (let i = Math.max(0, at - before + 1); i <= end; i++) writes.push(unpack(signal, i));
    }
    writes.sort((a, b) => a.tick - b.tick);
    const split = writes.findLastIndex((write) => write.tick <= tick) + 1;
    return writes.slice(Math.max(0, split - before), split + after);
  }
}

function unpack(signal: Signal, index: number): RegisterWrite {
  const packed = signal.value(index);
  return {
    register: signal.name,
    tick: signal.tickOf(index),
    value: packed % ORIGIN_SCALE,
    origin: Math.floor(packed / ORIGIN_SCALE),
  };
}

export class WriteLogBuilder {
  readonly #builders = new Map<string, SignalBuilder>();

  /** `value` has at most 24 bits. */
  add(register: string, tick: number, value: number, origin: number): void {
    let builder = this.#builders.get(register);
    if (!builder)
      this.#builders.set(register, (builder = new SignalBuilder({ name: register, kind: 'bus' })));
    builder.append(tick, origin * ORIGIN_SCALE + value);
  }

  finish(): WriteLog {
    return new WriteLog([...this.#builders.values()].map((builder) => builder.finish()));
  }
}
