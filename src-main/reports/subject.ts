import { z } from 'zod';
import type { ControllerState } from '../decoders/decoder.ts';
import type { LabelledRow } from '../decoders/table.ts';
import type { Device, RegisterSpec, Run } from '../devices/device.ts';
import type { Crossing } from '../analysis/drive/pins.ts';
import type { Picture } from '../analysis/result.ts';
import type { Session } from '../sessions/session.ts';
import type { Stretch } from '../trace/edges.ts';
import type { Progress } from '../trace/progress.ts';
import type { Signal } from '../trace/signal.ts';
import type { BoxSource } from './figures/lanes.ts';
import { PAPERS, SECTION_IDS, type Paper } from './choices.ts';

/** What the user chooses. Times are seconds. None of it changes the verdict. */
export const reportChoicesSchema = z.object({
  /** The range of the waveforms and the decoded traffic. */
  viewFrom: z.number().optional(),
  viewTo: z.number().optional(),
  /** The moment at which the glass and the registers are shown. */
  at: z.number().optional(),
  /** Signals by name and segments by id, or the timing diagram's keys, such as `segment:6A`. */
  rows: z.array(z.string()).optional(),
  sections: z.array(z.enum(SECTION_IDS)).default(SECTION_IDS),
  /** Long tables are given whole. */
  all: z.boolean().default(false),
  paper: z.enum(Object.keys(PAPERS) as Paper[]).default('a4'),
});

export type ReportChoices = z.output<typeof reportChoicesSchema>;

export interface Traffic {
  spec: string;
  rows: LabelledRow[];
  /** How the input was read, or why it could not be. */
  notes: string[];
  chipAt?: (tick: number) => ControllerState;
}

/** A row of the waveforms. `colour` counts in `SERIES`. */
export type WaveRow = { name: string } & (
  { signal: Signal; colour?: number } | { crossing: Crossing } | { boxes: BoxSource }
);

/** A kept measurement. It has no figures where the session no longer has its row or its range. */
export interface MeasuredRange extends Stretch {
  name: string;
  row: string;
  figures?: string[];
}

/** All that a report is made from. */
export interface Subject {
  session: Session;
  simulation?: { device: Device; run: Run };
  crossings: ReadonlyMap<string, Crossing>;
  registersAt(tick: number): { specs: RegisterSpec[]; values: number[] };
  pictureAt(tick: number): Picture | null;
  measurements(progress: Progress): MeasuredRange[];
  rows: WaveRow[];
  /** How many rows were left out to keep the report short. */
  rowsLeftOut: number;
  decoded: Traffic[];
  choices: ReportChoices;
  progress: Progress;
}
