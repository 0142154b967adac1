import { pic16c5x } from '../../cpus/pic16c5x/family.ts';
import { emptyPanel } from '../../panel/editing/templates.ts';
import { builtInPanel } from '../../panel/panel-file.ts';
import { fileOf, loadProgram } from '../board/board.ts';
import { controllerGlass } from '../board/controller.ts';
import { firmwareDevice } from '../board/device.ts';
import { controllerSpec } from '../board/settings.ts';
import type { Device } from '../device.ts';
import { SETTINGS, wirePic } from './circuit.ts';

export const CHECKPOINTS = 'pic-checkpoints';

export const an563: Device = {
  id: 'an563',
  title: 'PIC16C5x board (AN563)',
  summary:
    'Your firmware on a cycle-exact PIC16C5x that drives four digits on two commons, or your own glass.',
  input: 'firmware',
  settings: SETTINGS,
  takesPanel: true,
  examples: [
    {
      name: 'counter',
      title: 'A counter with balanced drive',
      description: 'Counts from 0000 to 0007 with balanced drive.',
      file: 'counter.lst',
      seconds: 9,
    },
    {
      name: 'numeral-6-fault',
      title: 'DC from a faulty numeral 6',
      description: 'Two wrong table entries put DC on the glass while a 6 shows, and it still reads 6.',
      file: 'numeral-6-fault.lst',
      seconds: 9,
    },
  ],
  assumptions: [
    'The divider resistors are 10 kΩ unless set; the application note gives no values.',
    'The built-in glass reaches full contrast at 3.5 V RMS.',
    'Pins are ideal and the glass draws no current, so every voltage settles at once.',
    'W, memory and the port latches hold 0 at power-on, and an input that nothing holds reads 0.',
    'The watchdog runs at its nominal 18 ms, and a reset takes no time.',
  ],

  panel: () => builtInPanel('an563'),
  // The built-in glass hangs on the ports, so it cannot be behind a controller.
  panelFor: (settings, own) =>
    own ?? (controllerSpec(settings) ? emptyPanel('No glass') : builtInPanel('an563')),
  identify(source) {
    const identity = pic16c5x.identify(fileOf(source));
    return identity && { stated: { ...(identity.chip && { chip: identity.chip }) }, unstated: [] };
  },
  ...firmwareDevice((setup) => {
    const { settings, panel, source } = setup;
    const program = loadProgram(pic16c5x, settings.text('chip'), source);
    const glass = controllerGlass(setup, program) ?? { wiring: wirePic(panel, settings) };
    return { program, clockHz: settings.number('clock'), checkpoints: CHECKPOINTS, ...glass };
  }),
};
