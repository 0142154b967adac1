/** A register of a CPU or a controller, as the inspector shows it. */
export interface RegisterSpec {
  name: string;
  address: number;
  bits: number;
  /** A heading in the inspector. */
  group: string;
  /** The firmware's own name for it, or what it is for. */
  label?: string;
  /** The value before the first write; 0 by default. */
  reset?: number;
  /** Bits that do nothing. */
  unusedMask?: number;
  /** Which register of the panel's display memory this is; the panel then says what each bit lights. */
  memoryIndex?: number;
  /** For each bit from bit 0, segments that it affects in other ways: a blink bit, a port pin's segments. */
  segments?: string[][];
  /** For each bit from bit 0, the signal that it drives. */
  pins?: (string | null)[];
  fields?: RegisterField[];
  /** State inside the chip, which no write reaches directly. Its `address` only orders it. */
  internal?: boolean;
  /** It is a display controller's, and is written over a bus. */
  overBus?: boolean;
  /** It holds a character code, or its low `dots` bits are a row of dots. */
  holds?: 'character' | { dots: number };
}

export interface RegisterField {
  name: string;
  lowBit: number;
  bits: number;
  /** What each value means. */
  values?: string[];
  /** The field exists only while `register & mask` equals `value`. */
  when?: { mask: number; value: number };
}
