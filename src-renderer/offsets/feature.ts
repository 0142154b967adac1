import { bench } from '../shell/bench.svelte.ts';
import { dialogs } from '../shell/dialogs.svelte.ts';
import type { Feature } from '../shell/features.ts';
import type { SessionView } from '../shell/host.ts';
import OffsetsPane from './OffsetsPane.svelte';
import OptionsDialog from './OptionsDialog.svelte';

const isMeasured = (session: SessionView | undefined): boolean => (session?.check.drives.length ?? 0) > 0;

export const feature: Feature = {
  panes: [{ id: 'offsets', title: 'DC offset', order: 20, component: OffsetsPane, when: isMeasured }],
  commands: [
    {
      id: 'check-options',
      title: 'Limit and range of the check…',
      group: 'Tools',
      enabled: () => isMeasured(bench.session),
      run: () => dialogs.open(OptionsDialog, {}),
    },
  ],
};
