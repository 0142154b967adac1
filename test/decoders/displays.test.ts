import { describe, expect, test } from 'vitest';
import { readCapture } from '../../src-main/formats/capture.ts';
import { needs, shared } from '../support/needs.ts';
import { annotate, binary, bytesOf, inspect, lsbFirst, texts, values, Wires } from './wires.ts';

/** Steps are instruction bytes, or text to write. */
const bytesFor = (steps) =>
  steps.flatMap((step) => (typeof step === 'string' ? bytesOf(step).map((byte) => [1, byte]) : [[0, step]]));

const nibblesFor = (steps) =>
  bytesFor(steps).flatMap(([rs, byte]) => [
    [rs, byte >> 4],
    [rs, byte & 15],
  ]);

const WAKE_UP = [
  [0, 3],
  [0, 3],
  [0, 3],
  [0, 2],
];

function onPins(transfers, bits) {
  const data = (value) =>
    Object.fromEntries([...lsbFirst(value, bits)].map((bit, i) => [`D${8 - bits + i}`, Number(bit)]));
  const wires = new Wires({ RS: 0, RW: 0, E: 0, ...data(0) });
  for (const [RS, value, RW = 0] of transfers)
    wires
      .set({ RS, RW, ...data(value) })
      .set({ E: 1 })
      .set({ E: 0, ...data(0) });
  return wires.trace();
}

const finalScreen = (trace, spec = 'hd44780') => inspect(trace, spec)(trace.endTick).screen;
const linesOf = (screen) => screen.text.split('\n').map((line) => line.trimEnd());
const shown = (steps, spec) => linesOf(finalScreen(onPins(bytesFor(steps), 8), spec));

describe('HD44780', () => {
  test.for([
    ['reset-init-hello', ['Hello LCD', 'counter 0x0']],
    ['shiftcursor', ['hello, world!', 'Hello, World?']],
    ['customcharacter', ['I ⓪ Arduino! ①']],
  ])('the capture %s shows its texts', async ([name, wanted], context) => {
    needs(context, 'shared');
    const trace = await readCapture(shared(`captures/sr/lcd_hd44780-${name}.sr`));
    const stateAt = inspect(trace, 'hd44780');
    const seen = annotate(trace, 'hd44780', 'data-write').flatMap(({ toTick }) =>
      linesOf(stateAt(toTick).screen),
    );
    expect(seen).toEqual(expect.arrayContaining(wanted));
    expect(annotate(trace, 'hd44780', 'warnings')).toEqual([]);
  });

  test("follows the datasheet's example for two lines, with a display shift", () => {
    const start = [0x38, 0x0e, 0x06, 'HITACHI', 0xc0, 'MICROCO'];
    expect(shown(start, 'hd44780:columns=8')).toEqual(['HITACHI', 'MICROCO']);
    expect(shown([...start, 0x07, 'M'], 'hd44780:columns=8')).toEqual(['ITACHI', 'ICROCOM']);
    expect(shown([...start, 0x07, 'M', 0x02], 'hd44780:columns=8')).toEqual(['HITACHI', 'MICROCOM']);
  });

  test('runs from the 40th character into line 2, which a module with four lines shows as line 1, 3, 2', () => {
    const text = ['a', 'b', 'c', 'd'].map((letter) => letter.repeat(20));
    expect(shown([0x38, text.join('')], 'hd44780:columns=20:lines=4')).toEqual(
      [0, 2, 1, 3].map((line) => text[line]),
    );
    expect(shown([0x38, 0xa8, 'x'])).toEqual(['', 'x']);
  });

  test('writes backwards until a clear, and drives no second line in one-line mode', () => {
    expect(shown([0x38, 0x04, 0x82, 'abc'])).toEqual(['cba', '']);
    expect(shown([0x38, 0x04, 'old', 0x01, 'abc', 0x1c])).toEqual([' abc', '']);
    expect(shown([0x30, 0xc0, 'hidden'])).toEqual(['', '']);
  });

  test('draws CGRAM characters, and shows the cursor and the display switch', () => {
    const heart = [0, 10, 31, 31, 14, 4, 0, 0];
    const screen = finalScreen(
      onPins(bytesFor([0x38, 0x48, String.fromCharCode(...heart), 0x80, '\x09\x5c\xb1', 0x0a]), 8),
    );
    expect(screen.lines[0][0].dots).toEqual(heart);
    expect(screen.text.slice(0, 3)).toBe('①¥ｱ');
    expect(screen).toMatchObject({
      on: false,
      cursor: { line: 0, column: 3, underline: true, blink: false },
    });
  });

  test('pairs nibbles after a wake-up, after the internal reset, and from any point of a running bus', () => {
    const nibbles = nibblesFor([0x28, 0x80, 'Hello', 0xc0, 'world']);
    for (const transfers of [
      [...WAKE_UP, ...nibbles],
      [[0, 2], ...nibbles],
      nibbles,
      nibbles.slice(1),
      nibbles.slice(2),
    ]) {
      expect(linesOf(finalScreen(onPins(transfers, 4)))).toEqual(['Hello', 'world']);
    }
  });

  test('warns of a lost pulse, and recovers at the next change of RS', () => {
    const trace = onPins(
      [...WAKE_UP, ...nibblesFor([0x28, 'ab']).slice(0, -1), ...nibblesFor([0xc0, 'cd'])],
      4,
    );
    expect(texts(trace, 'hd44780', 'warnings')).toHaveLength(1);
    expect(linesOf(finalScreen(trace))).toEqual(['a', 'cd']);
  });

  test('steps the address on a data read, but not on a read of the busy flag', () => {
    const trace = onPins(
      [
        [0, 0x38],
        [0, 0x80, 1],
        [1, 0x20, 1],
        [1, 0x41],
      ],
      8,
    );
    expect(texts(trace, 'hd44780', 'status')).toEqual(['Busy, address 0x00']);
    expect(linesOf(finalScreen(trace))[0]).toBe(' A');
  });

  test('stacks on I2C through a PCF8574, and skips other chips', () => {
    const wires = new Wires({ SCL: 1, SDA: 1 });
    for (const [rs, nibble] of [...WAKE_UP, ...nibblesFor([0x28, 'I2C'])]) {
      const port = (nibble << 4) | 8 | rs;
      wires.i2c([0x27 * 2, port | 4, port]).i2c([0x68 * 2, 0x45, 0x41]);
    }
    expect(linesOf(finalScreen(wires.trace(), 'i2c,hd44780'))[0]).toBe('I2C');
    expect(linesOf(finalScreen(wires.trace(), 'i2c,hd44780:address=0x3f'))[0]).toBe('');
  });

  test('gives the screen at any moment of a long capture, in any order', () => {
    const trace = onPins(
      bytesFor(Array.from({ length: 2000 }, (_, n) => [0x80, String(n).padEnd(4)]).flat()),
      8,
    );
    const [stateAt, homes] = [inspect(trace, 'hd44780'), annotate(trace, 'hd44780', 'instruction')];
    for (const n of [1999, 3, 820, 1639, 819])
      expect(linesOf(stateAt(homes[n].fromTick).screen)[0]).toBe(`${n - 1}`);
  });
});

describe('HT1621', () => {
  /** Each frame is its bits, with the letters l and h for a 0 and a 1 that RD clocks out. */
  function frames(...list) {
    const wires = new Wires({ CS: 1, WR: 1, RD: 1, DATA: 1 });
    for (const frame of list) {
      wires.set({ CS: 0 });
      for (const bit of frame.replaceAll(' ', '')) {
        const clock = 'lh'.includes(bit) ? 'RD' : 'WR';
        wires.set({ [clock]: 0, DATA: Number('1h'.includes(bit)) }).set({ [clock]: 1 });
      }
      wires.set({ CS: 1 });
    }
    return wires.trace();
  }
  const memory = (trace, tick = trace.endTick) =>
    inspect(trace, 'ht1621')(tick).registers.map(({ value }) => value);

  test('the capture holds its six commands, then clears and sets all 32 addresses', async (context) => {
    needs(context, 'shared');
    const trace = await readCapture(shared('captures/vcd/ht1621_power_on_derived.vcd'));
    const commands = ['000110000', '001010010', '000000000', '000001010', '000000010', '000000110'];
    expect(values(trace, 'ht1621', 'command')).toEqual(commands.map((bits) => parseInt(bits, 2) >> 1));
    expect(annotate(trace, 'ht1621', 'mode')).toHaveLength(70);
    const writes = annotate(trace, 'ht1621', 'data-write');
    expect(memory(trace, writes[0].fromTick - 1)).toEqual(Array(32).fill(null));
    expect(memory(trace, writes[31].toTick)).toEqual(Array(32).fill(0));
    expect(memory(trace)).toEqual(Array(32).fill(15));
    expect(inspect(trace, 'ht1621')(trace.endTick).facts.map(({ value }) => value)).toEqual([
      'on',
      'on',
      'RC',
      '1/3',
      '4',
    ]);
  });

  test('takes commands one after another, whatever their ignored bits', () => {
    const trace = frames('100 0010 0110 1 0000 0011 0 0000 1111 0 1011 1101 1 1111 1111 0');
    expect(annotate(trace, 'ht1621', 'command').map(({ labels }) => labels[1])).toEqual([
      'BIAS 1/2',
      'LCD ON',
      'CLR WDT',
      'F32',
      'Unknown command',
    ]);
    expect(texts(trace, 'ht1621', 'command')[0]).toBe('BIAS 1/2: 3 commons');
  });

  test('stores successive nibbles with D0 first, and steps once in read-modify-write', () => {
    expect(memory(frames(`101 ${binary(1, 6)} 1000 0011`)).slice(0, 4)).toEqual([null, 0b0001, 0b1100, null]);
    expect(memory(frames(`101 ${binary(0, 6)} hlll 1100 llll 0001`)).slice(0, 3)).toEqual([
      0b0011,
      0b1000,
      null,
    ]);
    expect(memory(frames(`110 ${binary(0, 6)} hlll lhll`)).slice(0, 3)).toEqual([1, 2, null]);
  });

  test('warns of a bad mode, left-over bits and an address beyond the memory', () => {
    expect(
      texts(frames('011 0000', '101 000000 11', `101 ${binary(31, 6)} 1111 1111`), 'ht1621', 'warnings'),
    ).toEqual(['011 is not a mode', '2 bits left over', 'Address 32 is beyond the memory']);
  });
});
