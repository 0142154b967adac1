import { formatHex } from '../../trace/units.ts';

export const DIGITS = 6;
export const MODES = ['hex', 'decimal', 'binary', 'full control'];
export const MODE_SHIFT = 14;
export const FULL_CONTROL = 3;
export const OVERRIDE = 1 << 13;
export const DIGIT_SHIFT = 11;
export const VALUE_MASK = 0x1fff;
const RADIXES = [16, 10, 2];

/** The digits that HEX0 and HEX1 reach without override, from the right. */
const SIDES = [
  [0, 1, 2, 3],
  [4, 5],
];
const ALL = SIDES.flat();

/** Numerals 0 to F, with stroke a as bit 0. */
export const NUMERALS = [
  0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71,
];

export interface Effect {
  /** For each digit that the word writes, its strokes. */
  strokes: Map<number, number>;
  finding?: { code: string; message: string };
}

/** What a word does when written to HEX0 (`side` 0) or HEX1. `bit13` is its meaning in full control. */
export function effectOf(side: number, word: number, bit13: string): Effect {
  const mode = word >> MODE_SHIFT;
  if (mode === FULL_CONTROL) return fullControl(side, word, bit13);
  const digits = word & OVERRIDE ? ALL : SIDES[side];
  const [value, radix] = [word & VALUE_MASK, RADIXES[mode]];
  const strokes = new Map(
    digits.map((digit, place) => [digit, NUMERALS[Math.floor(value / radix ** place) % radix]]),
  );
  if (value < radix ** digits.length) return { strokes };
  const message = `${value} (${formatHex(value)}) does not fit ${digits.length} ${MODES[mode]} digits, so only its low digits show.`;
  return { strokes, finding: { code: 'value-truncated', message } };
}

function fullControl(side: number, word: number, bit13: string): Effect {
  const digit = (word >> DIGIT_SHIFT) & 7;
  const to = (digits: number[]): Effect => ({ strokes: new Map(digits.map((each) => [each, word & 0x7f])) });
  if (bit13 === 'override' ? word & OVERRIDE : digit >= DIGITS) return to(ALL);
  if (side === 0 || SIDES[side].includes(digit)) return to([digit]);
  const message = `HEX1 reaches only digits 4 and 5, so this write to digit ${digit} was ignored.`;
  return { ...to([]), finding: { code: 'write-ignored', message } };
}
