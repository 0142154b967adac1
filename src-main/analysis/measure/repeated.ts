import { lastAtOrBelow } from '../../trace/chunk.ts';
import type { Signal } from '../../trace/signal.ts';
import type { Pin } from '../drive/pins.ts';
import { isEdgeList, patternOf, repeatsUntil } from '../drive/repeats.ts';
import { integrate, newIntegrals, type Integrals } from './integrate.ts';

/** From stretch `starts[i]` on, up to the next of them, a pin does `patterns[i]` in every stretch. The last start is the end. */
interface Runs {
  starts: number[];
  patterns: number[];
}

/** A pin with more different stretches than this has jitter, and is integrated as it is. */
const MAX_PATTERNS = 256;
/** With fewer stretches there is nothing to save. */
const MIN_STRETCHES = 200;

/** For each stretch, the first later one that has another length. */
function evenUntil(boundaries: Float64Array): Int32Array {
  const count = boundaries.length - 1;
  const until = new Int32Array(count).fill(count);
  for (let i = count - 2; i >= 0; i--)
    until[i] =
      boundaries[i + 2] - boundaries[i + 1] === boundaries[i + 1] - boundaries[i] ? until[i + 1] : i + 1;
  return until;
}

function findRuns(signal: Signal, boundaries: Float64Array, even: Int32Array): Runs | undefined {
  if (!isEdgeList(signal)) return undefined;
  const known = new Map<string, number>();
  const runs: Runs = { starts: [], patterns: [] };
  for (let i = 0; i < even.length;) {
    const fromTick = boundaries[i];
    const toTick = boundaries[i + 1];
    const pattern = patternOf(signal, { fromTick, toTick });
    if (!known.has(pattern)) known.set(pattern, known.size);
    if (known.size > MAX_PATTERNS) return undefined;
    runs.starts.push(i);
    runs.patterns.push(known.get(pattern) ?? 0);
    const alike = { fromTick: toTick, toTick: boundaries[even[i]] };
    i = even[i] > i + 1 ? lastAtOrBelow(boundaries, repeatsUntil(signal, alike, toTick - fromTick)) : i + 1;
  }
  runs.starts.push(even.length);
  return runs;
}

/**
 * Makes a function that integrates a crossing over these stretches, working out each different one only once. Its
 * result is overwritten by the next call.
 */
export function integratorOf(boundaries: Float64Array): (seg: Pin, com: Pin) => Integrals {
  const count = Math.max(0, boundaries.length - 1);
  const into = newIntegrals(count);
  const even = count >= MIN_STRETCHES ? evenUntil(boundaries) : undefined;
  const known = new Map<Signal, Runs | undefined>();
  const runsOf = ({ signal }: Pin): Runs | undefined => {
    if (even && !known.has(signal)) known.set(signal, findRuns(signal, boundaries, even));
    return known.get(signal);
  };

  return (seg, com) => {
    const comRuns = runsOf(com);
    const segRuns = comRuns && runsOf(seg);
    if (!comRuns || !segRuns) return integrate(seg, com, boundaries, into);
    const stretches = new Map<number, Integrals>();
    const changes: number[] = [];
    for (let from = 0, s = 0, c = 0; from < count;) {
      const segEnd = segRuns.starts[s + 1];
      const comEnd = comRuns.starts[c + 1];
      const to = Math.min(segEnd, comEnd);
      const key = segRuns.patterns[s] * MAX_PATTERNS + comRuns.patterns[c];
      const one = stretches.get(key) ?? integrate(seg, com, boundaries.subarray(from, from + 2));
      stretches.set(key, one);
      into.volts.fill(one.volts[0], from, to);
      into.squares.fill(one.squares[0], from, to);
      into.floatingTicks.fill(one.floatingTicks[0], from, to);
      changes.push(from);
      if (segEnd === to) s++;
      if (comEnd === to) c++;
      from = to;
    }
    return { ...into, changes };
  };
}

/** Calls `visit` for each run of stretches whose integrals are equal, which without `changes` is each stretch. */
export function forEachRun(
  { volts, changes }: Integrals,
  visit: (first: number, count: number) => void,
): void {
  if (changes) changes.forEach((first, i) => visit(first, (changes[i + 1] ?? volts.length) - first));
  else for (let i = 0; i < volts.length; i++) visit(i, 1);
}
