import { hasWideIcons, matrixLinks } from '../../controllers/hd66727/matrix.ts';
import { OPCODES_SETTING } from '../../controllers/hd66727/opcodes.ts';
import { REGISTERS, WIDE_ICON_REGISTERS } from '../../controllers/hd66727/registers.ts';
import { scriptedDevice } from '../script/device.ts';
import { assumed, choice, integer, quantity } from '../setting-specs.ts';
import { Hd66727Board } from './target.ts';

export const hd66727 = scriptedDevice({
  id: 'hd66727',
  title: 'Hitachi HD66727',
  summary:
    'A dot-matrix controller: 4 lines of 12 characters, 40 icon segments and 12 annunciators, on I2C or a clocked serial bus.',
  settings: [
    choice('bus', 'Bus', 'I2C, or clocked serial with CS.', ['i2c', 'serial']),
    integer('id', 'ID pins', 'ID1 and ID0 as a number. The serial bus has only ID0.', [0, 0, 3]),
    assumed(quantity('clock', 'Bus clock', 'The frequency of SCL.', 'Hz', [1e3, '100kHz', 5e6])),
    assumed({
      ...quantity('vcc', 'VCC', 'The logic supply, and the swing of the annunciators.', 'V', [1, '3V', 6]),
      varies: 'supply',
    }),
    assumed(quantity('vlcd', 'LCD voltage', 'The swing of the matrix.', 'V', [1, '6V', 15])),
    {
      key: 'bias',
      label: 'Bias',
      help: 'Of the matrix, whose duty is 1/34.',
      type: 'choice',
      choices: ['1/4', '1/5', '1/6', '1/7', '1/8'],
      default: '1/6',
      assumed: true,
    },
    assumed(quantity('frame', 'Frame rate', 'It also times the blinking.', 'Hz', [10, '70Hz', 500])),
    OPCODES_SETTING,
  ],
  examples: [
    {
      name: 'pager',
      title: 'Text, icons and a custom glyph',
      description: 'Text, a CGRAM glyph, icons, blinking annunciators and an LED, over I2C.',
      file: 'pager.txt',
    },
    {
      name: 'mirror',
      title: 'Text mirrored by the scan direction',
      description: 'One picture under each setting of CMS and SGS, over the clocked serial bus.',
      file: 'mirror.txt',
      settings: { bus: 'serial' },
    },
  ],
  assumptions: [
    'The address-set opcodes on the bus, and the layout of DDRAM and the icon memory, are not from the datasheet.',
    'The 40 icon segments lie on SEG1 to SEG20, half on COMS1 and half on COMS2. SGS mirrors them within those pins.',
    'The matrix has duty 1/34, bias 1/6, type B drive at 6 V and 70 frames a second. Memory is latched as each frame starts.',
    'Annunciators swing by VCC, a lit one in antiphase with ACOM. Blinking counts frames from the start of the run.',
    'CMS changes which row each COM pin shows; the pins keep their order in time.',
    'The serial clock idles high, and data is taken as it rises.',
    'The font (ASCII), the annunciator symbols and the thresholds of the glass are our own.',
  ],
  registers: ({ panel }) => (hasWideIcons(panel) ? WIDE_ICON_REGISTERS : REGISTERS),
  links: ({ panel }, values) => matrixLinks(panel, values),
  target: (setup, cutTick) => new Hd66727Board(setup, REGISTERS, cutTick),
});
