import { z } from 'zod';
import type { RegisterSpec } from '../../devices/device.ts';
import type { AnnotationBox, AnnotationRow } from '../annotations.ts';
import { query } from '../method.ts';

const session = z.int();

export const decoderMethods = {
  annotationRows: query(z.object({ session }), (): AnnotationRow[] => []),

  /** For each of `rows`, what to draw in `width` pixels: never many more boxes than pixels. */
  annotationBoxes: query(
    z.object({
      session,
      rows: z.array(z.string()),
      fromTick: z.number(),
      toTick: z.number(),
      width: z.int().min(1).max(16_384),
    }),
    ({ rows }): AnnotationBox[][] => rows.map(() => []),
  ),

  /** The nearest annotation after or before `tick` whose value or text fits. */
  findAnnotation: query(
    z.object({ session, text: z.string(), tick: z.number(), direction: z.enum(['next', 'previous']) }),
    (): (AnnotationBox & { row: string }) | null => null,
  ),

  /** Display memory that a decoder has rebuilt from the traffic up to `tick`. */
  decodedRegisters: query(
    z.object({ session, tick: z.number() }),
    (): { specs: RegisterSpec[]; values: number[] } => ({
      specs: [],
      values: [],
    }),
  ),
};
