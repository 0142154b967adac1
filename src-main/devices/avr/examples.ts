import type { Example } from '../device.ts';

const TRI_STATE = { panel: 'tri-state.json', seconds: 12, settings: { clock: '8MHz', vdd: '3V' } };

export const EXAMPLES: readonly Example[] = [
  {
    name: 'static-digit',
    title: 'A static digit on an Arduino',
    description: 'Counts on a digit whose common and segments hang on the pins D2 to D9 of an Uno.',
    file: 'static-digit.elf',
    panel: 'static-digit.json',
    seconds: 11,
    settings: { clock: '16MHz' },
  },
  {
    name: 'tri-state',
    title: 'Multiplexing with tri-state pins',
    description: 'Four digits on four commons that float to their dividers, scanned by a timer interrupt.',
    file: 'tri-state.elf',
    ...TRI_STATE,
  },
  {
    name: 'tri-state-fault',
    title: 'DC from pull-ups left on',
    description:
      'An idle common keeps its pull-up after its high phase. It reads the same, with DC on every segment.',
    file: 'tri-state-fault.elf',
    ...TRI_STATE,
  },
  {
    name: 'butterfly',
    title: 'Text scrolling on 14 segments',
    description: "Scrolls text over six 14-segment characters on the ATmega169P's LCD controller.",
    file: 'butterfly.elf',
    panel: 'butterfly.json',
    seconds: 6,
    settings: { clock: '1MHz', vdd: '3V' },
  },
];
