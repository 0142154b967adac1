import { z } from 'zod';

/** What the user knows better. Channels that are not named here are still detected. */
export const correctionsSchema = z.object({
  /** All of them, in the order of the scan. */
  commons: z.array(z.string()).max(256).optional(),
  segmentPins: z.array(z.string()).max(4096).optional(),
  leftOut: z.array(z.string()).max(4096).optional(),
});

export type Corrections = z.output<typeof correctionsSchema>;

export type Role = 'common' | 'segment' | 'none';

export interface ChannelRole {
  name: string;
  role: Role;
  reason: string;
}

export interface Doubt {
  code: string;
  /** `inconclusive` forbids a pass, a `warning` stands among the check's findings, and a `note` only beside the proposal. */
  severity: 'inconclusive' | 'warning' | 'note';
  message: string;
  channels: string[];
  /** Commons that would settle it, if the user agrees. */
  commons?: string[];
}

export interface DetectedDrive {
  /** The N of duty 1/N, which is more than the commons where some were not captured. */
  duty: number;
  /** The b of bias 1/b; 1 is static. */
  bias: number;
  type: 'A' | 'B';
  /** In seconds. */
  balancePeriod: number;
  swingV: number;
}

export interface Detection {
  /** One line: what was found, or why nothing was. */
  summary: string;
  /** In the order of the scan, as far as the waveforms show where it starts. */
  commons: string[];
  segmentPins: string[];
  /** Absent where no commons repeat. */
  drive?: DetectedDrive;
  /** In the trace's order. Of a very wide trace, only the first channels without a role are listed. */
  channels: ChannelRole[];
  doubts: Doubt[];
}
