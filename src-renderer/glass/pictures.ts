import { bench } from '../shell/bench.svelte.ts';

/** Moves the cursor to where the next or the previous picture begins. */
export function stepPicture(by: 1 | -1): void {
  const starts = bench.session?.check.timeline.map(({ from }) => bench.ticks(from)) ?? [];
  const current = starts.findLastIndex((tick) => tick <= bench.cursor);
  const target = starts[Math.max(0, current) + by];
  if (target !== undefined) bench.moveCursor(target);
}
