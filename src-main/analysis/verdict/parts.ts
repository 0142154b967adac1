import { VERDICT_TONES } from '../colours.ts';
import {
  SPARE_OUTPUTS,
  type CheckResult,
  type Contrast,
  type Coverage,
  type Finding,
  type Verdict,
} from '../result.ts';

/** The parts of the verdict beside DC. */
export const PARTS = ['contrast', 'coverage'] as const;
export type Part = (typeof PARTS)[number];
export type Parts = Pick<CheckResult, 'verdict' | 'summary' | Part>;
type PartVerdict = Contrast['verdict'] | Coverage['verdict'];

const TONES = { ...VERDICT_TONES, whole: 'pass', partial: 'warn', 'not-judged': 'plain' } as const;

export const NOTHING_LIT = 'No segment was ever lit; check a run or a record that shows a picture';

export const notJudged = (summary: string): { verdict: 'not-judged'; summary: string } => ({
  verdict: 'not-judged',
  summary,
});

/** What a part counts as where the user requires it. */
export const AS_REQUIRED: Record<PartVerdict, Verdict> = {
  pass: 'pass',
  whole: 'pass',
  fail: 'fail',
  partial: 'inconclusive',
  'not-judged': 'inconclusive',
};

export interface ShownPart {
  title: string;
  /** The verdict, in running text. */
  word: string;
  summary: string;
  tone: (typeof TONES)[keyof typeof TONES];
}

export function partsOf(check: Parts): ShownPart[] {
  const { contrast, coverage } = check;
  return Object.entries({ DC: check, Contrast: contrast, Coverage: coverage }).map(
    ([title, { verdict, summary }]) => ({
      title,
      word: verdict.replace('-', ' '),
      summary,
      tone: TONES[verdict],
    }),
  );
}

/** A DC pass stands only as far as the findings about the set-up let it, and says what they assume. */
export function withDoubts(check: CheckResult, setUp: readonly Finding[]): CheckResult {
  if (check.verdict !== 'pass') return check;
  const doubt = setUp.find(({ severity }) => severity === 'inconclusive');
  if (doubt) return { ...check, verdict: 'inconclusive', summary: doubt.message };
  const spare = setUp.find(({ code }) => code === SPARE_OUTPUTS);
  return spare ? { ...check, summary: `${check.summary}; ${spare.message}` } : check;
}

/** The verdict that leads. It is a pass only if nothing that was judged failed. */
export function overallVerdict<Dc extends string>(dc: Dc, contrast: Contrast['verdict']): Dc | 'fail' {
  return contrast === 'fail' ? 'fail' : dc;
}

/** The verdict that leads, with its grounds and the part that they come from. */
export function headlineOf({ verdict: dc, summary, contrast }: Omit<Parts, 'coverage'>): {
  verdict: Verdict;
  summary: string;
} {
  const verdict = overallVerdict(dc, contrast.verdict);
  if (verdict !== dc) return { verdict, summary: contrast.summary };
  return {
    verdict,
    summary:
      dc === 'pass' && contrast.summary === NOTHING_LIT ? `${summary}, but nothing was ever lit` : summary,
  };
}

/** A finding's severity is that for DC. It is shown as a failure too where it fails the contrast. */
export function shownSeverity(
  { severity, message }: Finding,
  { contrast }: Pick<CheckResult, 'contrast'>,
): Finding['severity'] {
  return contrast.verdict === 'fail' && contrast.summary.includes(message) ? 'fail' : severity;
}

/** DC and the required parts together, which decide the exit code. */
export function requiredVerdict(check: CheckResult, required: readonly Part[]): Verdict {
  const verdicts = [check.verdict, ...required.map((part) => AS_REQUIRED[check[part].verdict])];
  return (['fail', 'inconclusive'] as const).find((worst) => verdicts.includes(worst)) ?? check.verdict;
}
