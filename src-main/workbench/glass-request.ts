import { z } from 'zod';
import { correctionsSchema } from '../analysis/detect/detection.ts';

/** A device's name, a file's path, or the panel itself. */
export const panelChoiceSchema = z.union([z.string(), z.record(z.string(), z.unknown())]);

/**
 * What the user says about the glass. Whatever is left out is kept from the session, or detected. With a panel, `commons`
 * and `segmentPins` go to its pins in order; without one they correct detection, and an empty list undoes that.
 */
export const glassRequestSchema = correctionsSchema.extend({
  /** Null goes back to the detected grid. */
  panel: panelChoiceSchema.nullable().optional(),
  /** For each pin of the panel, its channel; '' for none. */
  wiring: z.record(z.string(), z.string()).optional(),
  /** The decoder of the controller that the glass lies behind, or `auto`; null for none. */
  controller: z.string().max(10_000).nullable().optional(),
  /** Glass on the recorded pins comes before that behind `controller`. */
  pinsFirst: z.literal(true).optional(),
});

export type GlassRequest = z.output<typeof glassRequestSchema>;
