import type { SignalInfo } from '../trace/signal.ts';

/** What Glassbench knows about a signal and VCD and .sr have no field for. Other programs skip it. */
export interface SignalNote extends Pick<SignalInfo, 'name' | 'unit' | 'highV' | 'linear'> {
  /** Present where the signal was sampled; without it, the times of its changes are exact. */
  sampling?: { firstTick: number; stepTicks: number };
}

export interface ExportNotes {
  ticksPerSecond: number;
  startTick: number;
  /** In the order in which the file declares them. */
  signals: SignalNote[];
}

/** Notes that are damaged are passed over; the file is whole without them. */
export async function parseExportNotes(json: string): Promise<ExportNotes | undefined> {
  const { z } = await import('zod');
  const schema = z.object({
    ticksPerSecond: z.number().min(1e-6).max(1e24),
    startTick: z.int(),
    signals: z.array(
      z.object({
        name: z.string().min(1),
        unit: z.string().optional(),
        highV: z.number().optional(),
        linear: z.boolean().optional(),
        sampling: z.object({ firstTick: z.int(), stepTicks: z.int().positive() }).optional(),
      }),
    ),
  });
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
