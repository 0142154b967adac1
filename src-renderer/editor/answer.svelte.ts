import { messageOf } from '../../src-main/trace/errors.ts';
import type { ArgsOf, MethodName, ResultOf } from '../../src-main/workbench/api.ts';
import { call } from '../shell/host.ts';

const TYPING_PAUSE_MS = 120;

export interface Answer<Value> {
  value?: Value;
  error?: string;
  /** The answer is still that to earlier arguments. */
  stale: boolean;
}

/** Like `live`, for input that is often wrong while it is being typed: an error is part of the answer, and no notice. */
export function answerTo<Name extends MethodName>(
  name: Name,
  args: () => ArgsOf<Name> | undefined,
): Readonly<Answer<ResultOf<Name>>> {
  let outcome = $state.raw<Omit<Answer<ResultOf<Name>>, 'stale'>>({});
  let stale = $state(false);

  // As text, so that arguments that are made anew but alike ask nothing.
  const json = $derived(JSON.stringify(args()) as string | undefined);

  $effect(() => {
    const asked = json === undefined ? undefined : (JSON.parse(json) as ArgsOf<Name>);
    stale = asked !== undefined;
    if (asked === undefined) return void (outcome = {});
    const controller = new AbortController();
    const timer = setTimeout(async () => {
      const result = await call(name, asked, { signal: controller.signal }).then(
        (value) => ({ value }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      if (!controller.signal.aborted) [outcome, stale] = [result, false];
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  });

  return {
    get value() {
      return outcome.value;
    },
    get error() {
      return outcome.error;
    },
    get stale() {
      return stale;
    },
  };
}
