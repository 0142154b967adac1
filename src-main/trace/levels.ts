/** The values of a logic signal. */
export const LOW = 0;
export const HIGH = 1;
export const Z = 2;
export const X = 3;

export const LEVEL_NAMES = ['0', '1', 'Z', 'X'] as const;

/** The widest bus whose values are kept as numbers. Wider values are labels of binary digits. */
export const NUMERIC_BUS_BITS = 52;

/** Text, and bus values that are too wide or hold X or Z, are stored as negative indexes into `labels`. */
export function labelOf(labels: readonly string[], value: number): string | undefined {
  return value < 0 ? labels[-value - 1] : undefined;
}

/** The level of one bit of a bus value, counted from the least significant. */
export function bitOfBus(labels: readonly string[], value: number, bit: number): number {
  const label = labelOf(labels, value);
  if (label === undefined) return Number.isNaN(value) ? X : Math.floor(value / 2 ** bit) % 2;
  // As in VCD, a short value is extended by its first digit if that is Z or X, and else by 0.
  const digit = label[label.length - 1 - bit] ?? label[0].replace('1', '0');
  return '01z'.includes(digit) ? '01z'.indexOf(digit) : X;
}
