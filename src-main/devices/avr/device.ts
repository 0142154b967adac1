import { isDetectedGrid } from '../../analysis/detect/grid.ts';
import { avr as family } from '../../cpus/avr/family.ts';
import { pinNamed } from '../../cpus/pins.ts';
import { InputError } from '../../trace/errors.ts';
import { formatList, formatQuantity, parseQuantity } from '../../trace/units.ts';
import { fileOf, loadProgram, type Board } from '../board/board.ts';
import { controllerGlass } from '../board/controller.ts';
import { firmwareDevice } from '../board/device.ts';
import { gridWiring, wiringFinder } from '../board/found-wiring.ts';
import { onChipLcd } from '../board/on-chip-lcd.ts';
import { entriesOf, settingError } from '../board/pin-settings.ts';
import { wiringSettings } from '../board/settings.ts';
import { bareWiring, wire } from '../board/wiring.ts';
import type { Device, Setup } from '../device.ts';
import { choice, quantity, text } from '../setting-specs.ts';
import { EXAMPLES } from './examples.ts';

const AUTO = 'auto';
const CHIP_NAMES = family.chips.map(({ name }) => name);
const CLOCK_HZ = { min: 16e3, max: 32e6 };

/** What a chip usually runs at, and why. The first that fits counts. */
const USUAL_CLOCKS: readonly [RegExp, number, string][] = [
  [/^atmega(168|328|2560)/, 16e6, 'as on an Arduino'],
  [/^atxmega/, 2e6, 'as after reset'],
  [/^attiny13/, 1.2e6, 'as from the factory'],
  [/./, 1e6, 'as from the factory'],
];

function chipOf({ settings, source }: Setup): string {
  const set = settings.text('chip');
  if (set !== AUTO) return set;
  const identity = family.identify(fileOf(source));
  const chip = identity?.chip;
  if (chip !== undefined && CHIP_NAMES.includes(chip)) return chip;
  // A file that cannot be read has a better message than a question about its chip.
  if (!identity) loadProgram(family, CHIP_NAMES[0], source);
  const known = formatList(CHIP_NAMES, CHIP_NAMES.length);
  const reason =
    chip === undefined
      ? `${identity ? 'the file does not say which chip it is for;' : 'this does not look like AVR code; if it is,'} set chip to one of ${known}`
      : `this firmware is for the ${chip}, which is not modelled; there are ${known}`;
  const hint =
    chip === undefined ? '. An Arduino Uno or Nano is --set chip=atmega328p, and a Mega atmega2560' : '';
  throw new InputError(`${source.name}: ${reason}${hint}`, { file: source.name, reason, option: 'chip' });
}

function clockOf({ settings, source }: Setup, chip: string): { clockHz: number; warnings: string[] } {
  const typed = settings.text('clock');
  if (typed !== '' && typed.toLowerCase() !== AUTO) {
    // F_CPU is often pasted as it stands in a makefile.
    const clockHz = parseQuantity(typed.replace(/(?<=\d)u?l$/i, ''), 'Hz', 'setting clock', true);
    if (clockHz >= CLOCK_HZ.min && clockHz <= CLOCK_HZ.max) return { clockHz, warnings: [] };
    const [min, max] = [CLOCK_HZ.min, CLOCK_HZ.max].map((limit) => formatQuantity(limit, 'Hz'));
    throw settingError('clock', `${typed} is outside ${min} to ${max}`);
  }
  const stated = family.identify(fileOf(source))?.clockHz;
  if (stated !== undefined) return { clockHz: stated, warnings: [] };
  const [, clockHz, why] = USUAL_CLOCKS.find(([chips]) => chips.test(chip)) ?? USUAL_CLOCKS[0];
  const warning =
    `The file does not state its clock, so ${formatQuantity(clockHz, 'Hz')} is assumed, ${why}. ` +
    'Every time and frame rate depends on it; the setting "clock" changes it.';
  return { clockHz, warnings: [warning] };
}

/** Where the glass hangs: on port pins, on the chip's LCD controller, or where the run will show. */
function glassOf(
  { settings, panel }: Setup,
  program: Board['program'],
): Pick<Board, 'wiring' | 'display' | 'findWiring'> {
  const { chip } = program;
  const socket = { board: 'an AVR', chip, ports: chip.ports };
  const bare = bareWiring(settings, socket);
  const display = chip.lcd && onChipLcd(program, chip.lcd, panel);
  const pins = [...panel.commons, ...panel.segmentPins];
  if (pins.length === 0) return { wiring: bare, display, findWiring: wiringFinder(bare, settings) };
  const grid = isDetectedGrid(panel) ? gridWiring(bare, settings, panel) : undefined;
  if (grid) return { wiring: grid };
  const onPorts =
    pins.some((name) => pinNamed(chip.ports, name) !== undefined) ||
    ['commons', 'segments'].some((key) => entriesOf(settings, key).length > 0);
  return display && !onPorts ? { wiring: bare, display } : { wiring: wire(panel, settings, socket) };
}

function build(setup: Setup): Board {
  const chip = chipOf(setup);
  const program = loadProgram(family, chip, setup.source);
  const { clockHz, warnings } = clockOf(setup, chip);
  return {
    program,
    clockHz,
    warnings,
    checkpoints: 'checkpoints',
    unusedPinsLast: true,
    ...(controllerGlass(setup, program) ?? glassOf(setup, program)),
  };
}

export const avr: Device = {
  id: 'avr',
  title: 'AVR or Arduino',
  summary: 'Your hex or ELF file on a cycle-exact ATmega, ATtiny or XMEGA. The glass is found from the pins.',
  input: 'firmware',
  settings: [
    choice('chip', 'Chip', "As avr-gcc's -mmcu names it. An ELF file states it", [AUTO, ...CHIP_NAMES]),
    text(
      'clock',
      'Clock',
      'The oscillator, like 16MHz, before any prescaler that the firmware sets. With auto, a run says what it assumed',
      AUTO,
    ),
    {
      ...quantity('vdd', 'Supply', 'The voltage of a pin that is high', 'V', [1.6, '5V', 5.5]),
      varies: 'supply',
    },
    ...wiringSettings('PC', 'PD'),
  ],
  takesPanel: true,
  examples: EXAMPLES,
  assumptions: [
    'The divider resistors are 10 kΩ unless set, and a pull-up is 35 kΩ.',
    'Pins are ideal and the glass draws no current, so every voltage settles at once.',
    'Oscillators run at their nominal rates.',
  ],

  identify(source) {
    const identity = family.identify(fileOf(source));
    if (!identity) return undefined;
    const { chip } = identity;
    return {
      stated: { ...(chip && CHIP_NAMES.includes(chip) && { chip }) },
      unstated: chip ? [] : ['chip', 'clock'],
    };
  },
  ...firmwareDevice(build),
};
