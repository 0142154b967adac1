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

/** A Map holds at most 2^24 entries, and so many strings would not fit the heap. */
const MAX_LABELS = 2 ** 23;
const MAX_LABEL_BYTES = 2 ** 30;
/** V8 hashes a longer string by its length alone, so a Map of them is a list. */
const MAX_HASHED_LENGTH = 16_383;

/** The signal under one identifier code. Values come in every form, whatever the declaration says. */
export class VcdTrack {
  info: SignalInfo;
  readonly isEvent: boolean;
  readonly labels: string[] = [];
  #changedKind = false;
  #values?: Map<string, number>;

  constructor(info: SignalInfo, isEvent: boolean) {
    this.info = info;
    this.isEvent = isEvent;
  }

  get changedKind(): boolean {
    return this.#changedKind;
  }

  /** Its values are numbers of the declared kind, which mean the same to any thread. */
  get isPlain(): boolean {
    return !this.#changedKind && this.labels.length === 0;
  }

  get isFull(): boolean {
    const count = this.labels.length;
    return count >= MAX_LABELS || count * (this.info.width ?? 1) >= MAX_LABEL_BYTES;
  }

  /**
   * The value to record for the valid digits `bytes[from..to)`, if any. `value` is their number, or -1 if they
   * have none that is exact.
   */
  ofDigits(value: number, bytes: Buffer, from: number, to: number): number | undefined {
    const { kind, width = 1 } = this.info;
    if (kind === 'logic') return to > from ? LEVELS[bytes[to - 1]] : X;
    if (kind === 'analog') return value < 0 ? NaN : value;
    if (kind === 'bus') return value < 0 ? this.ofLabel(extend(bytes, from, to, width)) : value;
    if (this.isEvent) return value === 1 ? this.ofLabel('event') : undefined;
    return this.ofLabel(bytes.toString('latin1', from, to));
  }

  ofLabel(label: string): number {
    const values = (this.#values ??= new Map<string, number>());
    const key =
      label.length > MAX_HASHED_LENGTH
        ? process.getBuiltinModule('node:crypto').hash('sha256', label)
        : label;
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = -this.labels.push(label)));
    return value;
  }

  /** MyHDL declares its states as `real`, and others declare real parameters as vectors. The first value decides. */
  become(kind: 'analog' | 'text'): void {
    this.info = { name: this.info.name, kind };
    this.#changedKind = true;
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
