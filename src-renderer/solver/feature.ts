import { editor } from '../editor/editor.svelte.ts';
import { dialogs } from '../shell/dialogs.svelte.ts';
import type { Feature } from '../shell/features.ts';
import MapSolver from './MapSolver.svelte';
import SolverPane from './SolverPane.svelte';
import { restoreWork, work } from './work.svelte.ts';

async function openSolver(): Promise<void> {
  await Promise.all([restoreWork(), editor.restore()]);
  // From within the editor, it is that panel's map which is sought.
  if (dialogs.stack.length > 0) work.glass = 'editor';
  dialogs.open(MapSolver, {});
}

export const feature: Feature = {
  panes: [
    {
      id: 'solver',
      title: 'Solver',
      order: 80,
      component: SolverPane,
      when: ({ origin }) => origin.kind === 'capture',
    },
  ],
  commands: [{ id: 'map-solver', title: 'Map solver…', group: 'Tools', run: openSolver }],
};
