import { z } from 'zod';
import type { GlassSetup } from '../sessions/session.ts';
import type { Trace } from '../trace/trace.ts';
import { panelChoiceSchema, resolvePanel } from './panel-choice.ts';

/** What the user says about the glass. Whatever is left out is kept from the session, or detected. */
export const glassRequestSchema = z
  .object({
    panel: panelChoiceSchema,
    commons: z.array(z.string()),
    wiring: z.record(z.string(), z.string()),
  })
  .partial();

export type GlassRequest = z.output<typeof glassRequestSchema>;

/** `current` is the session's set-up, where it has one. */
export const setUpGlass: (
  trace: Trace,
  request: GlassRequest,
  current: GlassSetup | undefined,
  progress: (fraction: number) => void,
) => GlassSetup | Promise<GlassSetup> = (_trace, request, current) => {
  if (request.panel !== undefined) {
    return { panel: resolvePanel(request.panel), wiring: request.wiring ?? {}, from: 'user', findings: [] };
  }
  return current ?? { panel: null, wiring: {}, from: 'detection', findings: [] };
};
