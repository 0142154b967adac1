import { z } from 'zod';
import type { LabelledRow } from '../decoders/table.ts';
import type { Device, RegisterSpec, Run } from '../devices/device.ts';
import type { Picture } from '../glass/result.ts';
import type { Session } from '../sessions/session.ts';
import type { Progress } from '../trace/progress.ts';
import { PAPERS, SECTION_IDS, type Paper } from './pure/choices.ts';

/** What the user chooses. Times are seconds. None of it changes the verdict. */
export const reportChoicesSchema = z.object({
  /** The range of the waveforms and the decoded traffic. */
  viewFrom: z.number().optional(),
  viewTo: z.number().optional(),
  /** The moment at which the glass and the registers are shown. */
  at: z.number().optional(),
  /** Signals by name and segments by id; `segment:ID` settles a clash. */
  rows: z.array(z.string()).optional(),
  sections: z.array(z.enum(SECTION_IDS)).default(SECTION_IDS),
  /** Long tables are given whole. */
  all: z.boolean().default(false),
  paper: z.enum(Object.keys(PAPERS) as Paper[]).default('a4'),
});

export type ReportChoices = z.output<typeof reportChoicesSchema>;

export interface DecodedStack {
  spec: string;
  rows: LabelledRow[];
  /** What the decoders assumed, or why they could not run. */
  notes: string[];
}

/** All that a report is made from. */
export interface Subject {
  session: Session;
  simulation?: { device: Device; run: Run };
  registersAt(tick: number): { specs: RegisterSpec[]; values: number[] };
  pictureAt(tick: number): Picture | null;
  decoded: DecodedStack[];
  choices: ReportChoices;
  progress: Progress;
}
