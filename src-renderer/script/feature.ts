import type { Feature } from '../shell/features.ts';
import DrivePane from './DrivePane.svelte';
import { editing, scriptOf } from './editing.svelte.ts';
import ScriptPane from './ScriptPane.svelte';

export const feature: Feature = {
  panes: [
    {
      id: 'script',
      title: 'Script',
      order: 40,
      component: ScriptPane,
      when: (session) => scriptOf(session) !== undefined,
    },
    {
      id: 'drive',
      title: 'Drive',
      order: 45,
      component: DrivePane,
      when: ({ origin }) =>
        origin.kind === 'simulation' && origin.device === 'generic' && origin.panel.technology === 'lcd',
    },
  ],
  commands: [
    {
      id: 'undo-script',
      title: "Undo the inspector's last change",
      group: 'Run',
      keys: ['Mod+Z'],
      enabled: () => editing.undoable !== undefined,
      run: () => editing.undo(),
    },
  ],
};
