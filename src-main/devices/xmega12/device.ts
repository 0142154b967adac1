import type { DriveGenerator } from '../../controllers/drive-generator.ts';
import type { RegisterSpec, Setup } from '../device.ts';
import { lcdVoltage, scriptedDevice } from '../script/device.ts';
import { driveAt } from '../script/lcd-target.ts';
import { MappedLcd, typeBStartTick } from '../script/mapped-lcd.ts';
import { quantity } from '../setting-specs.ts';

const REGISTERS_PER_COMMON = 4;

const REGISTERS: RegisterSpec[] = Array.from({ length: 16 }, (_, address) => {
  const firstPin = 8 * (address % REGISTERS_PER_COMMON);
  // The controller has 25 segment pins, so the last register of each common holds one bit.
  const isLast = firstPin === 24;
  return {
    name: `DATA${address}`,
    address,
    bits: 8,
    group: 'Display memory',
    label: `COM${Math.floor(address / REGISTERS_PER_COMMON)}, SEG${isLast ? '' : `${firstPin + 7}–`}${firstPin}`,
    unusedMask: isLast ? 0xfe : 0,
    memoryIndex: address,
  };
});

function drive({ settings, panel: { commons, segmentPins } }: Setup): DriveGenerator {
  const swingV = settings.number('vlcd');
  const frameHz = settings.number('frame');
  return driveAt(frameHz, {
    startTick: typeBStartTick(frameHz),
    commons,
    segmentPins,
    bias: 3,
    type: 'B',
    swingV,
  });
}

export const xmega12 = scriptedDevice({
  id: 'xmega12',
  title: 'ATxmega, 12 digits',
  summary: "Twelve digits, mounted upside down, on an ATxmega's LCD controller: 4 commons, 1/3 bias, type B.",
  withFirmware: 'xmega12-firmware',
  settings: [
    lcdVoltage('3V'),
    quantity('frame', 'Frame rate', 'Two frames make a balance period.', 'Hz', [4, '32Hz', 500]),
  ],
  examples: [
    {
      name: 'counter',
      title: 'Counting in step with the frames',
      description: 'Counts 0 to 12 beside a full battery, in step with the frames.',
      file: 'counter.txt',
    },
    {
      name: 'walk',
      title: 'Each bit lit in turn',
      description: 'Lights one bit at a time, then the symbols, then everything.',
      file: 'walk.txt',
    },
    {
      name: 'split-period',
      title: 'DC from writes between frames',
      description: 'Flashes a digit between the two frames of each period, which puts DC on the glass.',
      file: 'split-period.txt',
    },
  ],
  assumptions: [
    'A write takes 1 µs, and the controller latches its memory as each frame starts.',
    'The glass is clear up to 1.1 V RMS and has full contrast from 1.7 V.',
    'Each point and colon lies to the left of the digit whose pin it shares. The battery is drawn from its description.',
  ],
  registers: () => REGISTERS,
  target: (setup, cutTick) =>
    new MappedLcd(setup.panel, REGISTERS, cutTick, drive(setup), (com, seg) => ({
      register: REGISTERS_PER_COMMON * com + Math.floor(seg / 8),
      bit: seg % 8,
    })),
});
