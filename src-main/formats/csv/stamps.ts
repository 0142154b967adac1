import { parseStamp } from './cells.ts';

const DAY_MS = 86_400_000;

/** Days since 1970, where the order of day and month is certain: 2026-01-30 and 30.01.2026. */
function dayOf(date: string): number {
  const parts = date.split(/[-/.]/).map(Number);
  const [year, month, day] = /^\d{4}/.test(date) ? parts : parts.toReversed();
  return /^\d{4}|\..*\.\d{4}$/.test(date) ? Date.UTC(year, month - 1, day) / DAY_MS : NaN;
}

/** Reads dates and times of day as seconds from the first, so that nanoseconds survive. */
export class StampReader {
  #first?: { date: string; seconds: number };

  /** Undefined where the cell is no stamp; NaN where the date changes and could be read two ways. */
  read(cell: string): number | undefined {
    const stamp = parseStamp(cell);
    if (!stamp) return undefined;
    const first = (this.#first ??= stamp);
    const days = stamp.date === first.date ? 0 : dayOf(stamp.date) - dayOf(first.date);
    return days * (DAY_MS / 1000) + stamp.seconds - first.seconds + stamp.fraction;
  }
}
