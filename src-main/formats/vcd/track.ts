import { SignalBuilder } from '../../trace/builder.ts';
import { HIGH, LOW, X, Z } from '../../trace/levels.ts';
import type { SignalInfo } from '../../trace/signal.ts';

export const NOT_A_LEVEL = 0xff;

/** The level that a character stands for. VHDL simulators write all nine of std_logic. */
export const LEVELS = new Uint8Array(256).fill(NOT_A_LEVEL);
for (const [characters, level] of [
  ['0lL', LOW],
  ['1hH', HIGH],
  ['zZ', Z],
  ['xXuUwW-', X],
] as const) {
  for (const character of characters) LEVELS[character.charCodeAt(0)] = level;
}

const DIGITS = Buffer.from('01zx');

/** The changes under one identifier code. Values come in every form, whatever the declaration says. */
export class Track {
  builder: SignalBuilder;
  /** Whether 0 and 1, and any number on a bus, can go straight to the builder. */
  plain: boolean;
  readonly #isEvent: boolean;

  constructor(info: SignalInfo, isEvent: boolean) {
    this.builder = new SignalBuilder(info);
    this.plain = info.kind === 'logic' || info.kind === 'bus';
    this.#isEvent = isEvent;
  }

  /** `bytes[from..to)` are valid digits, and `value` is their number, or -1 if they have none that is exact. */
  setDigits(tick: number, value: number, bytes: Buffer, from: number, to: number): void {
    const { builder } = this;
    const { kind, width = 1, linear } = builder.info;
    if (kind === 'logic') builder.set(tick, to > from ? LEVELS[bytes[to - 1]] : X);
    else if (kind === 'analog') this.#setAnalog(tick, value < 0 ? NaN : value, linear);
    else if (kind === 'bus' && value >= 0) builder.set(tick, value);
    else if (kind === 'bus') builder.setLabel(tick, extend(bytes, from, to, width));
    else if (!this.#isEvent) builder.setLabel(tick, bytes.toString('latin1', from, to));
    // An event has no value that could change, so each is logged.
    else if (value === 1 && builder.count > 0) builder.append(tick, -1);
    else if (value === 1) builder.setLabel(tick, 'event');
  }

  /** Returns false where the signal cannot take a real number. */
  setReal(tick: number, value: number): boolean {
    if (!this.#become('analog')) return false;
    this.#setAnalog(tick, value, this.builder.info.linear);
    return true;
  }

  /** Returns false where the signal cannot take text. */
  setText(tick: number, text: string): boolean {
    if (!this.#become('text')) return false;
    this.builder.setLabel(tick, text);
    return true;
  }

  #setAnalog(tick: number, value: number, linear: boolean | undefined): void {
    if (linear) this.builder.append(tick, value);
    else this.builder.set(tick, value);
  }

  /** MyHDL declares its states as `real`, and others declare real parameters as vectors. */
  #become(kind: 'analog' | 'text'): boolean {
    const { info, count } = this.builder;
    if (info.kind === kind) return true;
    if (count > 0) return false;
    this.builder = new SignalBuilder({ name: info.name, kind });
    this.plain = false;
    return true;
  }
}

/** A short vector is extended to the left with its x or z, else with 0: IEEE 1364-2005, table 18-1. */
function extend(bytes: Buffer, from: number, to: number, width: number): string {
  const first = to > from ? LEVELS[bytes[from]] : X;
  const digits = Buffer.allocUnsafe(width).fill(DIGITS[first === HIGH ? LOW : first]);
  for (let i = 1; i <= Math.min(width, to - from); i++) digits[width - i] = DIGITS[LEVELS[bytes[to - i]]];
  return digits.toString('latin1');
}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** The bytes of a string value, which GTKWave escapes as C does. */
export function unescapeText(escaped: string): Buffer {
  const text = escaped.replace(/\\([0-3][0-7]{2}|x[0-9a-fA-F]{2}|.)/g, (_, escape: string) => {
    if (escape.length === 1) return ESCAPES[escape] ?? escape;
    return String.fromCharCode(escape.startsWith('x') ? parseInt(escape.slice(1), 16) : parseInt(escape, 8));
  });
  return Buffer.from(text, 'latin1');
}
