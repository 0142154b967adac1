import type { CheckResult } from '../result.ts';

/** Nobody reads a picture that is gone sooner. */
const READABLE_SECONDS = 0.1;

export type SteadyPicture = CheckResult['timeline'][number] & {
  /** The middle of the time for which it shows. */
  at: number;
};

/** The pictures of a capture, without the torn ones that show while the display is being rewritten. */
export function steadyPictures({ timeline, timelineCut, to }: CheckResult): SteadyPicture[] {
  const whole = timelineCut ? timeline.slice(0, -1) : timeline;
  const lengths = whole.map(({ from }, index) => (timeline.at(index + 1)?.from ?? to) - from);
  const minSeconds = Math.min(READABLE_SECONDS, Math.max(...lengths) / 3);
  return whole.flatMap((picture, index) =>
    lengths[index] >= minSeconds ? { ...picture, at: picture.from + lengths[index] / 2 } : [],
  );
}

/**
 * The timeline without the single periods in which one picture gives way to the next. In those, the commons that were
 * scanned first still show the old picture, so each segment is as it was before or as it is after.
 */
export function untornPictures({ timeline, drive }: CheckResult): CheckResult['timeline'] {
  return timeline.filter(({ from, lit }, index) => {
    const [before, after] = [timeline[index - 1], timeline[index + 1]];
    if (!before || !after || Math.round((after.from - from) / (drive.balancePeriod ?? 0)) > 1) return true;
    const [old, own, next] = [new Set(before.lit), new Set(lit), new Set(after.lit)];
    return (
      lit.some((id) => !old.has(id) && !next.has(id)) || before.lit.some((id) => next.has(id) && !own.has(id))
    );
  });
}

export const countDifferent = (pictures: readonly { lit: readonly unknown[] }[]): number =>
  new Set(pictures.map(({ lit }) => JSON.stringify(lit))).size;
