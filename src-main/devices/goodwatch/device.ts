import { lcdVoltage, scriptedDevice } from '../script/device.ts';
import { assumed, choice, quantity } from '../setting-specs.ts';
import { KEYPAD } from './apps.ts';
import { REGISTERS } from './lcd-b.ts';
import { Watch } from './watch.ts';

export const goodwatch = scriptedDevice({
  id: 'goodwatch',
  title: 'GoodWatch',
  summary:
    "Casio 3208 glass on a CC430's LCD_B: 3 commons, 1/2 bias, two memories, a clock and a calculator.",
  keypad: KEYPAD,
  settings: [
    lcdVoltage('3.44V'),
    assumed(quantity('blink', 'Blink rate', 'Half of each cycle is dark.', 'Hz', [0.1, '1Hz', 32])),
    choice('buffering', 'Buffering', 'Whether applications draw behind lcdbm or straight onto the glass.', [
      'double',
      'none',
    ]),
  ],
  examples: [
    {
      name: 'clock',
      title: 'A clock passes midnight',
      description: 'The clock passes midnight. Double buffering keeps every frame whole.',
      file: 'clock.txt',
    },
    {
      name: 'torn',
      title: 'Frames tear without double buffering',
      description: 'The same clock without double buffering: some frames show half a picture.',
      file: 'clock.txt',
      settings: { buffering: 'none' },
    },
    {
      name: 'rpn',
      title: 'A calculator driven by its keypad',
      description: 'Works out (12 + 30) / 8. Add your own presses from the keypad.',
      file: 'rpn.txt',
    },
    {
      name: 'blink',
      title: 'Three ways to blink',
      description: 'The second memory, the three blink modes and a clear.',
      file: 'blink.txt',
    },
  ],
  assumptions: [
    'A write takes 4 µs, and the controller latches its memory as each frame starts.',
    'Blinking runs at the blink setting from the start of the run; the clock bits of LCDBBLKCTL are not modelled.',
    'An application takes 1 ms to work out each digit. The clock and the calculator are our own.',
    'The glass is clear up to 1.5 V RMS and has full contrast from 2.35 V. The places of the symbols are approximate.',
  ],
  registers: () => REGISTERS,
  target: (setup, cutTick) => new Watch(setup, cutTick),
});
