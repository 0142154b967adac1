import { TwoWirePort } from '../../controllers/ports.ts';
import { avr } from '../../cpus/avr/family.ts';
import { builtInPanel } from '../../panel/panel-file.ts';
import { HIGH } from '../../trace/levels.ts';
import { fileOf, loadProgram, type Board } from '../board/board.ts';
import { firmwareDevice } from '../board/device.ts';
import { onChipLcd } from '../board/on-chip-lcd.ts';
import { BusPart } from '../board/part.ts';
import { parsePin, settingError } from '../board/pin-settings.ts';
import { inputsSetting } from '../board/settings.ts';
import { bareWiring } from '../board/wiring.ts';
import type { Device, Setup } from '../device.ts';
import { assumed, choice, quantity, text } from '../setting-specs.ts';
import type { Settings } from '../settings.ts';
import { calendarOf, Rx8900 } from './rx8900.ts';

const CHIP = 'atxmega128b3';
/** The internal oscillator that an XMEGA starts on. */
const CLOCK_HZ = 2e6;
/** Power can come on at any point of a second. This one lets a start-up animation of 1 s end before the clock steps. */
const NOW_AT_SECONDS = 0.125;
/** Where the firmware keeps things in EEPROM. A time is the clock's registers 0 to 7. */
const EEPROM = { setAt: 0, wasSet: 8, launchedAt: 10, wasLaunched: 18, lostTime: 20, bytes: 2048 };

/** The clock's registers 0 to 7. The firmware counts half centuries in the last, which is RAM. */
function timeSetting(settings: Settings, key: string): number[] {
  const typed = settings.text(key);
  const [, date, clock = '00:00', seconds = ':00'] =
    /^(20\d\d-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?)?Z?$/i.exec(typed) ?? [];
  const iso = `${date}T${clock}${seconds}.000Z`;
  const time = new Date(iso);
  if (Number.isNaN(time.getTime()) || time.toISOString() !== iso)
    throw settingError(key, `"${typed}" is not a time from 2000 to 2099; write it like 2025-08-15T05:26:04`);
  return [...calendarOf(time), Number(time.getUTCFullYear() >= 2050)];
}

function eepromOf(settings: Settings): Uint8Array {
  const wasLaunched = settings.text('launched').toLowerCase() !== 'never';
  const time = timeSetting(settings, wasLaunched ? 'launched' : 'now');
  const eeprom = new Uint8Array(EEPROM.bytes).fill(0xff);
  eeprom.set(time, EEPROM.setAt);
  if (wasLaunched) eeprom.set(time, EEPROM.launchedAt);
  eeprom[EEPROM.wasSet] = 1;
  eeprom[EEPROM.wasLaunched] = Number(wasLaunched);
  eeprom[EEPROM.lostTime] = 0;
  return eeprom;
}

function build({ settings, panel, source }: Setup): Board {
  const program = loadProgram(avr, CHIP, source);
  const { chip } = program;
  const [sda, scl, fout] = ['PC0', 'PC1', 'PB2'].map((name) => parsePin(chip.ports, name, 'inputs'));
  const now = timeSetting(settings, 'now');
  return {
    program,
    wiring: bareWiring(settings, { chip, ports: chip.ports }),
    clockHz: CLOCK_HZ,
    eeprom: eepromOf(settings),
    checkpoints: 'checkpoints',
    unusedPinsLast: true,
    display:
      chip.lcd &&
      onChipLcd(program, chip.lcd, panel, settings.text('latch') === 'frame' ? 'frame' : 'period'),
    parts() {
      const clock = new Rx8900(fout, CLOCK_HZ, now, NOW_AT_SECONDS * CLOCK_HZ);
      return [new BusPart(new TwoWirePort(clock), [scl, sda], HIGH), clock];
    },
  };
}

export const xmega12Firmware: Device = {
  id: 'xmega12-firmware',
  title: 'ATxmega, 12 digits, with firmware',
  summary: 'Firmware on the ATxmega128B3 behind the twelve digits, with its RX8900 clock and its EEPROM.',
  input: 'firmware',
  settings: [
    text('launched', 'Launched', 'The launch time in EEPROM, or "never"', '2025-08-15T05:26:04'),
    text('now', 'Now', "The RX8900's time at power-on", '2026-12-20T06:38:00'),
    assumed({
      ...quantity('vdd', 'Supply', "The battery's voltage", 'V', [1.6, '3V', 3.6]),
      varies: 'supply',
    }),
    assumed(
      choice(
        'latch',
        'Latch',
        'When the low-power waveform takes up a new picture: each balance period, or each frame',
        ['period', 'frame'],
      ),
    ),
    inputsSetting('PB', 'PC'),
  ],
  examples: [
    {
      name: 'clock',
      title: 'Date and time from an I²C clock',
      description: 'Reads the RX8900 over bit-banged I²C each second, and sleeps in between.',
      file: 'clock.hex',
      seconds: 5,
    },
  ],
  assumptions: [
    'The RX8900 has kept time on its battery, gives 1 Hz on FOUT whatever FOE is, and first steps 1.125 s after power-on.',
    'With the low-power waveform, the LCD controller latches its memory once a balance period. Its clock is at its nominal rate.',
    'The glass is clear up to 1.1 V RMS and has full contrast from 1.7 V.',
  ],
  panel: () => builtInPanel('xmega12'),
  identify(source) {
    const identity = avr.identify(fileOf(source));
    return identity && (identity.chip ?? CHIP) === CHIP ? { stated: {}, unstated: [] } : undefined;
  },
  ...firmwareDevice(build),
};
