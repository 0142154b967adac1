import { untrack } from 'svelte';
import { showError } from './activity.svelte.ts';

export interface Answered<Question, Answer> {
  readonly value: { question: Question; answer: Answer } | undefined;
  /** The answer is still that to an earlier question, so it must not refuse what the user does now. */
  readonly stale: boolean;
}

interface Options<Answer> {
  /** Whether the same question should be asked again, for a better answer. */
  again?: (answer: Answer) => boolean;
  /** Gives up on a question as soon as there is a newer one. */
  cancels?: boolean;
}

/**
 * The latest answer with its question, asked again whenever state that `question` reads changes; undefined while that
 * is. One call is under way at a time, so a dragged cursor builds no queue. Use it while a component starts.
 */
export function answered<Question, Answer>(
  question: () => Question | undefined,
  ask: (question: Question, signal?: AbortSignal) => Promise<Answer>,
  { again, cancels }: Options<Answer> = {},
): Answered<Question, Answer> {
  let value = $state.raw<{ question: Question; answer: Answer }>();
  let stale = $state(false);
  let wanted: Question | undefined;
  let controller: AbortController | undefined;
  let busy = false;

  async function run(): Promise<void> {
    busy = true;
    for (let done: Question | undefined; wanted !== undefined && wanted !== done;) {
      const asked = (done = wanted);
      controller = cancels ? new AbortController() : undefined;
      try {
        const answer = await ask(asked, controller?.signal);
        if (wanted !== undefined) value = { question: asked, answer };
        if (again?.(answer)) done = undefined;
      } catch (error) {
        if (wanted === asked) showError(error);
      }
    }
    busy = stale = false;
  }

  $effect(() => {
    wanted = question();
    stale = wanted !== undefined;
    if (wanted === undefined) value = undefined;
    else if (!busy) untrack(() => void run());
    return () => {
      wanted = undefined;
      controller?.abort();
    };
  });

  return {
    get value() {
      return value;
    },
    get stale() {
      return stale;
    },
  };
}
