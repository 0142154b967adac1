import { bench } from '../shell/bench.svelte.ts';
import { dialogs } from '../shell/dialogs.svelte.ts';
import type { Feature } from '../shell/features.ts';
import { call } from '../shell/host.ts';
import CodeDialog from './CodeDialog.svelte';
import { openEditor } from './opening.ts';

const hasGlass = (): boolean => bench.panel !== undefined;

export const feature: Feature = {
  commands: [
    { id: 'panel-editor', title: 'Panel editor…', group: 'Tools', run: () => openEditor() },
    {
      id: 'edit-glass',
      title: 'Edit this glass…',
      group: 'Tools',
      enabled: hasGlass,
      run: () => openEditor(bench.panel),
    },
    {
      id: 'export-code',
      title: "Export the glass's map as code…",
      group: 'Export',
      enabled: hasGlass,
      run: () => bench.panel && dialogs.open(CodeDialog, { panel: bench.panel }),
    },
  ],
  openers: { panel: async (path) => openEditor(await call('panel', { panel: path })) },
};
