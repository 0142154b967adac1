import type { Feature } from '../shell/features.ts';
import MapPane from './MapPane.svelte';
import RegistersPane from './RegistersPane.svelte';

export const feature: Feature = {
  panes: [
    { id: 'registers', title: 'Registers', order: 10, component: RegistersPane },
    { id: 'map', title: 'Map', order: 60, component: MapPane, when: ({ glass }) => Boolean(glass.panel) },
  ],
  gestures: [
    { gesture: 'Click a bit or a segment', does: 'Toggles it, while the Registers pane of a script is open' },
  ],
};
