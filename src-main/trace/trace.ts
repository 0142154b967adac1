import { InputError } from './errors.ts';
import type { Signal } from './signal.ts';
import { formatExactTime, formatList } from './units.ts';
import { WriteLog } from './writes.ts';

/** Something that a device or a reader has to say about a stretch of the trace. */
export interface TraceNote {
  /** An `event` only marks time (a reset, a key press). A `finding` also stands in the check's findings. */
  kind: 'event' | 'finding';
  code: string;
  message: string;
  fromTick: number;
  toTick: number;
}

export interface TimeBase {
  /** Tick 0 is time 0, so a tick is `tick / ticksPerSecond` seconds. Ticks may be negative. */
  ticksPerSecond: number;
  startTick: number;
  endTick: number;
}

export interface TraceParts extends TimeBase {
  signals: readonly Signal[];
  writes?: WriteLog;
  notes?: readonly TraceNote[];
  /** Sentences about the whole trace: a cut-off file, an assumed configuration word. */
  warnings?: readonly string[];
  /** Bytes that only the device understands, such as the checkpoints it replays from. */
  attachments?: Readonly<Record<string, Uint8Array>>;
}

/** Whether `wanted` is this name, in any case and with or without its scopes. */
export function fitsName(name: string, wanted: string): boolean {
  return `.${name.toLowerCase()}`.endsWith(`.${wanted.toLowerCase()}`);
}

/** A signal's name without its scopes: `CLK` for `top.cpu.CLK`. */
export const bareName = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** What a simulation or a capture recorded. Everything downstream sees only this. */
export class Trace implements TraceParts {
  readonly ticksPerSecond: number;
  readonly startTick: number;
  readonly endTick: number;
  readonly signals: readonly Signal[];
  readonly writes: WriteLog;
  readonly notes: readonly TraceNote[];
  readonly warnings: readonly string[];
  readonly attachments: Readonly<Record<string, Uint8Array>>;
  #byName?: Map<string, Signal>;

  constructor(parts: TraceParts) {
    this.ticksPerSecond = parts.ticksPerSecond;
    this.startTick = parts.startTick;
    this.endTick = parts.endTick;
    this.signals = parts.signals;
    this.writes = parts.writes ?? new WriteLog();
    this.notes = parts.notes ?? [];
    this.warnings = parts.warnings ?? [];
    this.attachments = parts.attachments ?? {};
  }

  get duration(): number {
    return this.seconds(this.endTick - this.startTick);
  }

  /** Such as `from 0 s to 9 s`, for a message about a time outside it. */
  describeSpan(): string {
    return `from ${formatExactTime(this.seconds(this.startTick))} to ${formatExactTime(this.seconds(this.endTick))}`;
  }

  seconds(ticks: number): number {
    return ticks / this.ticksPerSecond;
  }

  /** The nearest tick, so that a tick survives the trip through seconds. */
  ticks(seconds: number): number {
    return Math.round(seconds * this.ticksPerSecond);
  }

  find(name: string): Signal | undefined {
    this.#byName ??= new Map(this.signals.map((signal) => [signal.name, signal]));
    return this.#byName.get(name);
  }

  /** The signal that a user means: the exact name, or the only one that matches in another case or without its scope. */
  signal(name: string): Signal {
    const exact = this.find(name);
    if (exact) return exact;
    const close = this.signals.filter((signal) => fitsName(signal.name, name));
    if (close.length === 1) return close[0];
    const names = formatList(
      (close.length > 0 ? close : this.signals).map((signal) => signal.name),
      24,
    );
    throw new InputError(
      close.length > 0
        ? `"${name}" fits more than one signal: ${names}`
        : `there is no signal "${name}"; there are ${names}`,
    );
  }
}
