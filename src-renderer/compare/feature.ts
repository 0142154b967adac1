import { bench } from '../shell/bench.svelte.ts';
import { dialogs } from '../shell/dialogs.svelte.ts';
import type { Feature } from '../shell/features.ts';
import { call } from '../shell/host.ts';
import CompareDialog from './CompareDialog.svelte';

export const feature: Feature = {
  commands: [
    {
      id: 'compare',
      title: 'Compare two sessions…',
      group: 'Tools',
      run: async () =>
        dialogs.open(CompareDialog, { entries: await call('sessions', {}), current: bench.session?.id }),
    },
  ],
};
