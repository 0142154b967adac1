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
