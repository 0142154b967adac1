// A host updates a display over several writes. The states between those are too short to be seen, so the glass
// follows only the states in which the memory settles.
import { clamp } from '../trace/numbers.ts';
import type { TimeBase } from '../trace/trace.ts';
import type { Model } from './controller.ts';
import { applyStore, changes, Memory, registerOf, type History } from './memory.ts';

export type Stores = Pick<History, 'toTick' | 'words'>;

/** Glass takes longer than this to respond, and no host pauses for longer than the second within one update. */
const [INVISIBLE_SECONDS, LONGEST_UPDATE_SECONDS] = [10e-3, 0.1];
/** A record of a few milliseconds still shows each of its pictures. */
const SHORTEST_SHARE = 0.01;
/** Pauses between updates differ a little, with the digits that change. */
const SAME_PAUSE = 0.9;
const SAMPLED_STORES = 4096;

/** Twice the time that the host would take to write all the memory that it uses. */
function settlingTicks(
  { toTick, words }: Stores,
  model: Model,
  { ticksPerSecond, startTick, endTick }: TimeBase,
): number {
  const sampled = [...words.subarray(0, SAMPLED_STORES).keys()].filter(
    (at) => !model.registers[registerOf(words[at])].internal,
  );
  const gaps = sampled
    .slice(1)
    .map((at, index) => toTick[at] - toTick[sampled[index]])
    .filter((gap) => gap > 0)
    .sort((a, b) => a - b);
  const used = new Set(sampled.map((at) => registerOf(words[at]))).size;
  const least = Math.min(INVISIBLE_SECONDS * ticksPerSecond, (endTick - startTick) * SHORTEST_SHARE);
  const storesAtOnce = sampled.length / (gaps.length + 1) || 1;
  return clamp(
    (2 * used * (gaps[gaps.length >> 2] ?? 0)) / storesAtOnce,
    least,
    LONGEST_UPDATE_SECONDS * ticksPerSecond,
  );
}

/** The tick of each store that changes the memory; NaN for the others. */
function changeTicks({ toTick, words }: Stores, model: Model): Float64Array {
  const memory = new Memory(model.registers);
  return toTick.map((tick, at) => {
    const isChange = changes(memory, words[at]) && !model.counters?.includes(registerOf(words[at]));
    applyStore(memory, words[at]);
    return isChange ? tick : NaN;
  });
}

/** The widest pause between changes from `from` until `untilTick`; undefined where the memory settles before that. */
function widestPause(
  ticks: Float64Array,
  from: number,
  untilTick: number,
  settling: number,
): number | undefined {
  let [last, widest] = [ticks[from], 0];
  for (let at = from + 1; at < ticks.length && widest < settling; at++) {
    if (Number.isNaN(ticks[at])) continue;
    [last, widest] = [ticks[at], Math.max(widest, ticks[at] - last)];
    if (last > untilTick && widest < settling) return widest;
  }
  return undefined;
}

/** Each settled state, from the tick of its last write until the next state's. The one Memory is changed between them. */
export function* settledStates(
  stores: Stores,
  model: Model,
  time: TimeBase,
): Generator<{ memory: Memory; fromTick: number }> {
  const memory = new Memory(model.registers);
  const ticks = changeTicks(stores, model);
  const settling = settlingTicks(stores, model, time);
  const longest = LONGEST_UPDATE_SECONDS * time.ticksPerSecond;
  let [changedTick, lookedTick, surveyedTick] = [time.startTick, -Infinity, -Infinity];
  // Memory that never rests is looked at in its widest pauses, which lie between its updates.
  let pause = Infinity;
  for (let at = 0; at < ticks.length; at++) {
    const tick = ticks[at];
    if (!Number.isNaN(tick)) {
      const gap = tick - changedTick;
      const settled = gap >= settling || lookedTick === -Infinity;
      if (gap > 0 && (settled || (gap >= SAME_PAUSE * pause && tick - lookedTick >= settling))) {
        yield { memory, fromTick: changedTick };
        lookedTick = tick;
      }
      if (settled || tick > surveyedTick) {
        surveyedTick = tick + longest;
        pause = widestPause(ticks, at, surveyedTick, settling) ?? (settled ? Infinity : pause);
      }
      changedTick = tick;
    }
    applyStore(memory, stores.words[at]);
  }
  yield { memory, fromTick: changedTick };
}
