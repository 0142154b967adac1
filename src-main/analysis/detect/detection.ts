import { z } from 'zod';

const names = z.array(z.string());

/** What the user knows better. Channels that are not named here are still detected. */
export const correctionsSchema = z.object({
  /** All of them, in the order of the scan. */
  commons: names.max(256).optional(),
  segmentPins: names.max(4096).optional(),
  leftOut: names.max(4096).optional(),
});

const channel = z.object({
  name: z.string(),
  role: z.enum(['common', 'segment', 'none']),
  reason: z.string(),
});

const doubt = z.object({
  code: z.string(),
  /** `inconclusive` forbids a pass, a `warning` stands among the check's findings, and a `note` only beside the proposal. */
  severity: z.enum(['inconclusive', 'warning', 'note']),
  message: z.string(),
  channels: names,
  /** Commons that would settle it, if the user agrees. */
  commons: names.optional(),
});

const drive = z.object({
  /** The N of duty 1/N, which is more than the commons where some were not captured. */
  duty: z.number(),
  /** The b of bias 1/b; 1 is static. */
  bias: z.number(),
  type: z.enum(['A', 'B']),
  /** In seconds. */
  balancePeriod: z.number(),
  swingV: z.number(),
  /** The RMS voltages that lit and dark cells were seen to have, which dead time and slow edges lower. */
  rms: z.object({ onV: z.number(), offV: z.number() }).optional(),
});

/** An output of a simulated chip that was left out of the glass. `tie` is what suggests that it has glass even so. */
export const spareOutputSchema = z.object({ name: z.string(), tie: z.string().optional() });

export const detectionSchema = z.object({
  /** One line: what was found, or why nothing was. */
  summary: z.string(),
  /** In the order of the scan, as far as the waveforms show where it starts. */
  commons: names,
  segmentPins: names,
  /** Channels that hold SEG − COM already, where no pins were recorded. */
  differences: names.optional(),
  /** Absent where no commons repeat. */
  drive: drive.optional(),
  /** In the trace's order. Of a very wide trace, only the first channels without a role are listed. */
  channels: z.array(channel),
  doubts: z.array(doubt),
});

export type Corrections = z.output<typeof correctionsSchema>;
export type SpareOutput = z.output<typeof spareOutputSchema>;
export type ChannelRole = z.output<typeof channel>;
export type Role = ChannelRole['role'];
export type Doubt = z.output<typeof doubt>;
export type DetectedDrive = z.output<typeof drive>;
export type Detection = z.output<typeof detectionSchema>;
