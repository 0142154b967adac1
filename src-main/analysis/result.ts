import { z } from 'zod';

// Times here are seconds, since this is what `check --json` prints and what sessions store.

export const checkOptionsSchema = z.object({
  from: z.number().optional(),
  to: z.number().optional(),
  limitMv: z.number().positive().optional(),
  windowSeconds: z.number().positive().optional(),
  /** How far two channels of the instrument may disagree, as the user states it. */
  probeOffsetMv: z.number().nonnegative().optional(),
  /** Correct each channel's gain and offset by the rails, which all pins of a driver share. */
  matchRails: z.boolean().optional(),
  /** The voltage of a 1 on logic channels that do not record it. */
  logicHighV: z.number().positive().optional(),
  /** The RMS voltages up to which the glass is clear and from which it is dark, in place of the panel's. */
  thresholds: z
    .object({ clearV: z.number().nonnegative(), fullV: z.number().positive() })
    .refine(({ clearV, fullV }) => fullV > clearV, 'fullV must be above clearV')
    .optional(),
});

const verdict = z.enum(['pass', 'fail', 'inconclusive', 'not-applicable']);
const span = { from: z.number(), to: z.number() };

const drive = z.object({
  commons: z.array(z.string()),
  /** `static`, or like `1/3`. Null, like the next three, where the commons do not repeat. */
  bias: z.string().nullable(),
  type: z.enum(['A', 'B']).nullable(),
  balancePeriod: z.number().nullable(),
  frameHz: z.number().nullable(),
  swingV: z.number(),
  /** Whole periods in the range, and the length of the window that slides over them. */
  periods: z.number(),
  window: z.number(),
});

const segment = z.object({
  id: z.string(),
  com: z.string().nullable(),
  seg: z.string(),
  /** The signed worst mean over one window. */
  dcMv: z.number(),
  meanDcMv: z.number(),
  worstPeriodDcMv: z.number(),
  uncertaintyMv: z.number(),
  /** Over the range. */
  rmsV: z.number(),
  /** At the end of the range. */
  lit: z.boolean(),
  /** The record cannot tell whether it is lit; `lit` is then false. */
  litUnknown: z.boolean().optional(),
  verdict,
});

const origin = z.object({
  role: z.enum(['write', 'data']),
  phase: z.number(),
  at: z.number(),
  address: z.number().optional(),
  line: z.number().optional(),
  symbol: z.string().optional(),
  text: z.string(),
});

const cause = z.object({
  message: z.string(),
  pins: z.array(z.string()),
  /** One period that shows the fault. */
  ...span,
  /** Phases of that period that fail to cancel their mirror image, for one segment on each pin at fault. */
  phases: z.array(
    z.object({
      ...span,
      number: z.number(),
      mirror: z.number(),
      pin: z.string(),
      segment: z.string(),
      volts: z.number(),
    }),
  ),
  /** What set the pins in those phases, where a device can tell. */
  origins: z.array(origin),
});

/** Program words as they should be. */
const fix = z.object({
  summary: z.string(),
  words: z.array(z.object({ address: z.number(), word: z.number() })),
});

const finding = z.object({
  code: z.string(),
  severity: z.enum(['fail', 'inconclusive', 'warning']),
  message: z.string(),
  ...span,
  segments: z.array(z.string()),
  cause: cause.optional(),
  fix: fix.optional(),
});

const shown = z.object({
  from: z.number(),
  text: z.string(),
  lit: z.array(z.string()),
  /** Cells of which the record cannot tell; never in `lit`. */
  unknown: z.array(z.string()).optional(),
});

const contrast = z.object({ verdict: z.enum(['pass', 'fail', 'not-judged']), summary: z.string() });

const coverage = z.object({
  verdict: z.enum(['whole', 'partial', 'not-judged']),
  summary: z.string(),
  /** Table entries that feed the pins and were not tried. A very long list is cut. */
  unread: z.array(z.object({ address: z.number(), symbol: z.string().optional() })).optional(),
  /** Where there are none: when the last one was first read. */
  coveredAt: z.number().optional(),
});

/** The code of the finding that names a chip's outputs which were taken to have no glass. A pass repeats it. */
export const SPARE_OUTPUTS = 'spare-outputs';

const pending = { verdict: 'not-judged', summary: 'Only DC was checked' } as const;
/** The parts of a result that has only been measured, or was stored before they existed. */
export const NOT_JUDGED = { contrast: pending, coverage: pending };

export const checkResultSchema = z.object({
  /** Of DC. */
  verdict,
  /** One line that backs the verdict. */
  summary: z.string(),
  contrast: contrast.default(pending),
  coverage: coverage.default(pending),
  limitMv: z.number(),
  ...span,
  /** The group of commons with the most segments; `drives` has them all. */
  drive,
  drives: z.array(drive),
  segments: z.array(segment),
  /** Channels that hold SEG − COM already. They have no pins and no picture, so they are not in `segments`. */
  differences: z.array(segment.omit({ com: true, seg: true, lit: true, litUnknown: true })).optional(),
  /** With `matchRails`: a pin's true voltage is taken as gain × recorded + offset. */
  railCorrections: z.array(z.object({ pin: z.string(), gain: z.number(), offsetMv: z.number() })).optional(),
  findings: z.array(finding),
  /** Each change of the picture. A very long list is cut, and `timelineCut` says so. */
  timeline: z.array(shown),
  timelineCut: z.boolean(),
});

/** Worst windowed DC in equal steps over the range, for segments where it varies; null where nothing was measured. */
export const dcHistorySchema = z.array(z.object({ id: z.string(), dcMv: z.array(z.number().nullable()) }));

export type CheckOptions = z.output<typeof checkOptionsSchema>;
export type Verdict = z.output<typeof verdict>;
export type Drive = z.output<typeof drive>;
export type SegmentResult = z.output<typeof segment>;
export type Cause = z.output<typeof cause>;
export type Fix = z.output<typeof fix>;
export type Contrast = z.output<typeof contrast>;
export type Coverage = z.output<typeof coverage>;
export type Finding = z.output<typeof finding>;
export type CheckResult = z.output<typeof checkResultSchema>;
export type DcHistory = z.output<typeof dcHistorySchema>;

/** For each pin of the panel, the signal that carries it. A pin that is not listed goes by its own name. */
export type Wiring = Readonly<Record<string, string>>;

export interface Measurement {
  check: CheckResult;
  history: DcHistory;
  /** For each of `check.drives`, the ticks that cut the trace into periods. */
  boundaries: Float64Array[];
}

/** The glass at one moment: over the balance period that holds it. */
export interface Picture {
  from: number;
  to: number;
  /** In the order of `allSegments(panel)`; NaN for a segment whose pins are not in the trace. */
  rmsV: Float32Array;
  dcMv: Float32Array;
  contrast: Float32Array;
  lit: string[];
  /** Cells of which the record cannot tell; not in `lit`, and their contrast is 0. */
  unknown?: string[];
  text: string;
}
