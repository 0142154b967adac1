import { bench } from '../shell/bench.svelte.ts';
import type { Feature } from '../shell/features.ts';
import { stepPicture } from './pictures.ts';

const enabled = (): boolean => bench.panel !== undefined;

export const feature: Feature = {
  commands: [
    {
      id: 'next-picture',
      title: 'Next picture on the glass',
      group: 'Timing',
      keys: ['P'],
      enabled,
      run: () => stepPicture(1),
    },
    {
      id: 'previous-picture',
      title: 'Previous picture on the glass',
      group: 'Timing',
      keys: ['Shift+P'],
      enabled,
      run: () => stepPicture(-1),
    },
  ],
};
