import type { BitLink, RegisterField, RegisterSpec, Setup } from '../device.ts';
import { scriptedDevice } from '../script/device.ts';
import { assumed, choice } from '../setting-specs.ts';
import { HexPeripheral } from './peripheral.ts';
import { DIGIT_SHIFT, DIGITS, effectOf, FULL_CONTROL, MODE_SHIFT, MODES } from './word.ts';

const inMode = (mode: number): RegisterField['when'] => ({
  mask: 3 << MODE_SHIFT,
  value: mode << MODE_SHIFT,
});

function fields(side: number, bit13: string): RegisterField[] {
  const override = {
    name: 'OVERRIDE',
    lowBit: 13,
    bits: 1,
    values: [side ? 'digits 5–4' : 'digits 3–0', 'all six'],
  };
  const targets = Array.from({ length: 8 }, (_, digit) =>
    digit >= DIGITS ? 'all six' : `digit ${digit}${side && digit < 4 ? ', ignored' : ''}`,
  );
  const digit = { name: 'DISP_SEG', lowBit: DIGIT_SHIFT, values: targets };
  const fullControl = [
    ...(bit13 === 'override' ? [override, { ...digit, bits: 2 }] : [{ ...digit, bits: 3 }]),
    { name: 'SEG_ENCODE', lowBit: 0, bits: 7 },
  ];
  return [
    { name: 'MODE', lowBit: MODE_SHIFT, bits: 2, values: MODES },
    ...MODES.flatMap((_, mode) =>
      (mode === FULL_CONTROL ? fullControl : [override, { name: 'VALUE', lowBit: 0, bits: 13 }]).map(
        (field) => ({
          ...field,
          when: inMode(mode),
        }),
      ),
    ),
  ];
}

function registers({ settings }: Setup): RegisterSpec[] {
  const words = ['Right four digits', 'Left two digits'].map((label, side) => ({
    name: `HEX${side}`,
    address: 4 + side,
    bits: 16,
    group: 'I/O registers',
    label,
    fields: fields(side, settings.text('bit13')),
  }));
  const latches = Array.from({ length: DIGITS }, (_, digit) => ({
    name: `DIGIT${digit}`,
    // Past the 11 bits of IO_ADDR, since the bus cannot reach a latch.
    address: 0x800 + digit,
    bits: 7,
    group: 'Digit latches',
    memoryIndex: digit,
    internal: true,
  }));
  return [...words, ...latches];
}

/** A bit of a word's value is linked to the strokes that would differ if it were the opposite. */
function links({ panel, settings }: Setup, values: readonly number[]): BitLink[] {
  return [0, 1].flatMap((side) => {
    const strokesOf = (word: number): Map<number, number> =>
      effectOf(side, word, settings.text('bit13')).strokes;
    const word = values[side];
    const now = strokesOf(word);
    return Array.from({ length: word >> MODE_SHIFT === FULL_CONTROL ? 7 : 13 }, (_, flipped) => {
      const other = strokesOf(word ^ (1 << flipped));
      const segments = panel.segments.filter(
        ({ digit = 0, bit = 0 }) => (((now.get(digit) ?? 0) ^ (other.get(digit) ?? 0)) >> bit) & 1,
      );
      return { register: `HEX${side}`, mask: 1 << flipped, segments: segments.map(({ id }) => id) };
    }).filter(({ segments }) => segments.length > 0);
  });
}

export const scompHex = scriptedDevice({
  id: 'scomp-hex',
  title: 'SCOMP hex display',
  summary:
    'Six LED digits behind two 16-bit I/O registers, with hex, decimal, binary and full-control modes.',
  settings: [
    assumed(
      choice(
        'bit13',
        'Bit 13 in full control',
        'digit: the top bit of the digit number. override: write all six digits.',
        ['digit', 'override'],
      ),
    ),
  ],
  examples: [
    {
      name: 'modes',
      title: 'One number in four modes',
      description: 'One number in hex, decimal and binary, with and without override, then full control.',
      file: 'modes.txt',
    },
    {
      name: 'mistakes',
      title: 'An overflow and an ignored write',
      description: 'A value that does not fit and a write that HEX1 ignores; each raises a finding.',
      file: 'mistakes.txt',
    },
  ],
  assumptions: [
    'In full control, bit 13 is the top bit of the digit number, and digits 6 and 7 mean all six. The bit13 setting gives the other reading.',
    'A write takes effect as IO_WRITE rises. The idle bus reads 0, and a logic 1 is 3.3 V.',
    'Leading zeros show, and a value that does not fit keeps its low digits.',
  ],
  registers,
  links,
  target: (setup, cutTick) => new HexPeripheral(setup, registers(setup), cutTick),
});
