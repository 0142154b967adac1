import type { Trace } from '../../trace/trace.ts';
import { textReader } from '../fonts.ts';
import type { Panel } from '../panel.ts';
import type { CheckResult } from '../result.ts';
import { MOST_TOGGLES } from './appearance.ts';

const MOST_ENTRIES = 1000;
const MOST_IDS = 100_000;

/** Joins each segment's toggles into a list of pictures, starting with the one at `fromTick`. */
export function buildTimeline(
  trace: Trace,
  panel: Panel,
  fromTick: number,
  segments: { id: string; toggles: number[] }[],
): Pick<CheckResult, 'timeline' | 'timelineCut'> {
  const knownUntil = Math.min(...segments.map(({ toggles }) => toggles[MOST_TOGGLES - 1] ?? Infinity));
  const toggled = new Map<number, string[]>(segments.length > 0 ? [[fromTick, []]] : []);
  for (const { id, toggles } of segments) {
    for (const tick of toggles) if (!toggled.get(tick)?.push(id)) toggled.set(tick, [id]);
  }
  const read = textReader(panel);
  const lit = new Set<string>();
  const timeline: CheckResult['timeline'] = [];
  let ids = 0;
  for (const [tick, changed] of [...toggled].sort(([a], [b]) => a - b)) {
    if (tick >= knownUntil || timeline.length === MOST_ENTRIES || ids > MOST_IDS)
      return { timeline, timelineCut: true };
    for (const id of changed) if (!lit.delete(id)) lit.add(id);
    timeline.push({
      from: trace.seconds(tick),
      text: read(lit),
      lit: segments.map(({ id }) => id).filter((id) => lit.has(id)),
    });
    ids += lit.size;
  }
  return { timeline, timelineCut: false };
}
