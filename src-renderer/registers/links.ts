import type { BitLink, RegisterSpec } from '../../src-main/devices/device.ts';

export interface Bit {
  register: string;
  bit: number;
}

export const hasBit = (value: number, bit: number): boolean => ((value >> bit) & 1) === 1;

/** From the top bit down, as they are written. */
export const bitsOf = ({ bits }: Pick<RegisterSpec, 'bits'>): number[] =>
  Array.from({ length: bits }, (_, index) => bits - 1 - index);

/** Finds the segments of a bit, and the bits of segments. */
export class Links {
  readonly #byRegister: Map<string, BitLink[]>;

  constructor(links: readonly BitLink[]) {
    this.#byRegister = Map.groupBy(links, ({ register }) => register);
  }

  segmentsOf({ register, bit }: Bit): string[] {
    const links = this.#byRegister.get(register) ?? [];
    return links.flatMap(({ mask, segments }) => (hasBit(mask, bit) ? segments : []));
  }

  /** For each register that has a say in these segments, the bits that do. */
  masksOf(ids: readonly string[]): Map<string, number> {
    const wanted = new Set(ids);
    const masks = new Map<string, number>();
    for (const [register, links] of wanted.size > 0 ? this.#byRegister : []) {
      const mask = links.reduce(
        (all, link) => (link.segments.some((id) => wanted.has(id)) ? all | link.mask : all),
        0,
      );
      if (mask !== 0) masks.set(register, mask);
    }
    return masks;
  }
}
