import { untrack } from 'svelte';
import type { ArgsOf, MethodName, ResultOf } from '../../src-main/workbench/api.ts';
import { showError } from './activity.svelte.ts';
import { call } from './host.ts';

/**
 * A query's latest answer, asked again whenever state that `args` reads changes; undefined while `args` is. One call is
 * under way at a time, so a dragged cursor builds no queue. Use it while a component starts.
 */
export function live<Name extends MethodName>(
  name: Name,
  args: () => ArgsOf<Name> | undefined,
): { readonly value: ResultOf<Name> | undefined } {
  let value = $state.raw<ResultOf<Name>>();
  let wanted: ArgsOf<Name> | undefined;
  let busy = false;

  async function ask(): Promise<void> {
    busy = true;
    for (let asked: ArgsOf<Name> | undefined; wanted !== undefined && wanted !== asked;) {
      asked = wanted;
      try {
        const answer = await call(name, asked);
        if (wanted !== undefined) value = answer;
      } catch (error) {
        if (wanted === asked) showError(error);
      }
    }
    busy = false;
  }

  $effect(() => {
    wanted = args();
    if (wanted === undefined) value = undefined;
    else if (!busy) untrack(() => void ask());
    return () => (wanted = undefined);
  });

  return {
    get value() {
      return value;
    },
  };
}
