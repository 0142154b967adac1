import type { Signal, SignalInfo } from '../trace/signal.ts';

export type Sampling = NonNullable<SignalInfo['sampling']>;

/** What Glassbench knows about a signal and VCD and .sr have no field for. Other programs skip it. */
export interface SignalNote extends Pick<SignalInfo, 'name' | 'unit' | 'highV' | 'linear'> {
  /** Present where the signal was sampled; without it, the times of its changes are exact. */
  sampling?: Sampling;
}

export interface ExportNotes {
  ticksPerSecond: number;
  startTick: number;
  /** From one sample of a sigrok session to the next; 1 by default. */
  stepTicks?: number;
  /** In the order in which the file declares them. */
  signals: SignalNote[];
}

/** A sampled signal's note starts at its first sample from `fromTick` on. */
export function noteOf(signal: Signal, fromTick: number): SignalNote {
  const { name, unit, highV, linear, sampling } = signal.info;
  if (!sampling) return { name, unit, highV, linear };
  const skipped = Math.max(0, Math.ceil((fromTick - sampling.firstTick) / sampling.stepTicks));
  return {
    name,
    unit,
    sampling: { ...sampling, firstTick: sampling.firstTick + skipped * sampling.stepTicks },
  };
}

/** Notes that are damaged are passed over; the file is whole without them. */
export async function parseExportNotes(json: string): Promise<ExportNotes | undefined> {
  const { z } = await import('zod');
  const schema = z.object({
    ticksPerSecond: z.number().min(1e-6).max(1e24),
    startTick: z.int(),
    stepTicks: z.int().positive().optional(),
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
