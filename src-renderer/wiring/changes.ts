import type { ArgsOf } from '../../src-main/workbench/api.ts';
import { activity } from '../shell/activity.svelte.ts';
import { bench } from '../shell/bench.svelte.ts';
import { remeasure } from '../shell/running.ts';
import { takeTurns } from '../shell/turns.ts';

export type GlassChange = NonNullable<ArgsOf<'remeasure'>['glass']>;

const changes = takeTurns();

/** Changes take turns, and `change` is called when its turn comes, so that quick edits build on each other. */
export function changeGlass(change: () => GlassChange | Promise<GlassChange>): Promise<void> {
  const id = bench.session?.id;
  activity.clearErrors();
  return changes(async () => {
    const glass = await change();
    if (bench.session?.id === id) await remeasure({ glass });
  });
}
