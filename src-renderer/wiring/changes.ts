import type { ArgsOf } from '../../src-main/workbench/api.ts';
import { activity } from '../shell/activity.svelte.ts';
import { bench } from '../shell/bench.svelte.ts';
import { remeasure } from '../shell/running.ts';

export type GlassChange = NonNullable<ArgsOf<'remeasure'>['glass']>;

let changes: Promise<unknown> = Promise.resolve();

/** Changes take turns, and `change` is called when its turn comes, so that quick edits build on each other. */
export function changeGlass(change: () => GlassChange | Promise<GlassChange>): Promise<void> {
  const id = bench.session?.id;
  activity.clearErrors();
  const turn = changes.then(async () => {
    const glass = await change();
    if (bench.session?.id === id) await remeasure({ glass });
  });
  changes = turn.catch(() => {});
  return turn;
}
