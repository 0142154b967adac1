import { bench } from '../shell/bench.svelte.ts';
import type { Feature } from '../shell/features.ts';
import SweepPane from './SweepPane.svelte';
import { canSweep, sweeps } from './sweeps.svelte.ts';

export const feature: Feature = {
  panes: [{ id: 'sweep', title: 'Sweep', order: 70, component: SweepPane, when: canSweep }],
  commands: [
    {
      id: 'sweep',
      title: 'Sweep the tolerances',
      group: 'Tools',
      enabled: () => bench.session !== undefined && canSweep(bench.session),
      run: () => {
        bench.pane = 'sweep';
        return bench.session && sweeps.run(bench.session);
      },
    },
  ],
};
