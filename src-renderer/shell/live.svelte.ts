import type { ArgsOf, MethodName, ResultOf } from '../../src-main/workbench/api.ts';
import { answered } from './answered.svelte.ts';
import { call } from './host.ts';

/** `answered` for one query, where only the answer matters. */
export function live<Name extends MethodName>(
  name: Name,
  args: () => ArgsOf<Name> | undefined,
): { readonly value: ResultOf<Name> | undefined; readonly stale: boolean } {
  const latest = answered(args, (asked) => call(name, asked));
  return {
    get value() {
      return latest.value?.answer;
    },
    get stale() {
      return latest.stale;
    },
  };
}
