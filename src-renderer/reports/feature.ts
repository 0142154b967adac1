import { bench } from '../shell/bench.svelte.ts';
import { dialogs } from '../shell/dialogs.svelte.ts';
import { flushDocuments } from '../shell/documents.ts';
import type { Feature } from '../shell/features.ts';
import ReportDialog from './ReportDialog.svelte';

export const feature: Feature = {
  commands: [
    {
      id: 'report',
      title: 'Export a report…',
      group: 'Export',
      keys: ['Mod+E'],
      enabled: () => bench.session !== undefined,
      async run() {
        await flushDocuments();
        if (bench.session) dialogs.open(ReportDialog, { session: bench.session });
      },
    },
  ],
};
