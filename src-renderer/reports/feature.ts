import { dialogs } from '../shell/dialogs.svelte.ts';
import { flushDocuments } from '../shell/documents.ts';
import type { Feature } from '../shell/features.ts';
import { open } from '../timing/diagram.svelte.ts';
import ReportDialog from './ReportDialog.svelte';
import { startOf } from './start.ts';

export const feature: Feature = {
  commands: [
    {
      id: 'report',
      title: 'Export a report…',
      group: 'Export',
      keys: ['Mod+E'],
      enabled: () => open.diagram !== undefined,
      async run() {
        await flushDocuments();
        const { diagram } = open;
        if (diagram) dialogs.open(ReportDialog, { session: diagram.session, start: startOf(diagram) });
      },
    },
  ],
};
