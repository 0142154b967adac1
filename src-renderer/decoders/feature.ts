import { bench } from '../shell/bench.svelte.ts';
import type { Feature } from '../shell/features.ts';
import DecodersPane from './DecodersPane.svelte';
import { editStack } from './editing.ts';
import { exportTable, savedStacks } from './stacks.ts';

export const feature: Feature = {
  panes: [{ id: 'decoders', title: 'Decoders', order: 70, component: DecodersPane }],
  commands: [
    {
      id: 'add-decoder',
      title: 'Add a decoder…',
      group: 'Tools',
      enabled: () => bench.session !== undefined,
      run: () => editStack(),
    },
    {
      id: 'export-decoded',
      title: 'Export the decoded table as CSV…',
      group: 'Export',
      enabled: () => bench.session !== undefined && savedStacks(bench.session).length > 0,
      run: () => bench.session && exportTable(bench.session, {}),
    },
  ],
};
