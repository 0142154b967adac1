import type { ArgsOf } from '../../src-main/workbench/api.ts';
import { showError } from '../shell/activity.svelte.ts';
import { call } from '../shell/host.ts';

/** Makes a function that keeps work in the library. One write is under way at a time, and the latest value always follows. */
export function keeper(key: ArgsOf<'keepWork'>['key']): (value: unknown) => void {
  let waiting: unknown;
  let writes = Promise.resolve();
  return (value) => {
    const queued = waiting !== undefined;
    waiting = value;
    if (queued) return;
    writes = writes.then(() => {
      const latest = waiting;
      waiting = undefined;
      return call('keepWork', { key, value: latest }).catch(showError);
    });
  };
}
