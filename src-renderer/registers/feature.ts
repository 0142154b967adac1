import { proposed } from '../controllers/watch.svelte.ts';
import { savedStacks } from '../decoders/stacks.ts';
import type { Feature } from '../shell/features.ts';
import MapPane from './MapPane.svelte';
import RegistersPane from './RegistersPane.svelte';

export const feature: Feature = {
  panes: [
    {
      id: 'registers',
      title: 'Registers',
      order: 10,
      component: RegistersPane,
      when: (session) =>
        session.registers.length > 0 || (savedStacks(session).length > 0 && proposed.controllers.length > 0),
    },
    { id: 'map', title: 'Map', order: 60, component: MapPane, when: ({ glass }) => Boolean(glass.panel) },
  ],
  gestures: [
    { gesture: 'Click a bit or a segment', does: 'Select it; with Edit on in the Registers pane, toggle it' },
  ],
};
