import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { proposeControllers } from '../../src-main/controllers/propose.ts';
import { readCapture } from '../../src-main/formats/capture.ts';
import { Signal } from '../../src-main/trace/signal.ts';
import { Trace } from '../../src-main/trace/trace.ts';
import { binary } from '../decoders/wires.ts';
import { needs, shared } from '../support/needs.ts';
import { holtek, HOLTEK_SET_UP, i2c, threeWire } from './buses.ts';

/** With its channels called D0, D1 and so on. */
function proposed(trace) {
  const signals = trace.signals.map(
    (signal, index) =>
      new Signal({ ...signal.info, name: `D${index}` }, signal.count, {
        chunk: (at) => signal.chunk(at),
        labels: () => [],
      }),
  );
  return proposeControllers(new Trace({ ...trace, signals })).map(({ spec }) => spec);
}

test.for([
  ['captures/vcd/ht1621_power_on_derived.vcd', 'ht1621:cs=D2:wr=D1:data=D0'],
  ['cases/ht1622-upper-addresses.vcd', 'ht1622:cs=D0:wr=D1:data=D2'],
  ['cases/pcf8576-ram.vcd', 'pcf8576:scl=D0:sda=D1'],
  ['cases/tm1637-1234.vcd', 'tm1637:clk=D0:dio=D1'],
  ['cases/tm1638-1234.vcd', 'tm1638:stb=D0:clk=D1:dio=D2'],
  ['cases/hd44780-backpack-data-on-p0-p3.vcd', 'i2c:scl=D0:sda=D1,hd44780'],
  ['captures/sr/lcd_hd44780-reset-init-hello.sr', 'hd44780:rs=D1:e=D3:d4=D4:d5=D5:d6=D6:d7=D7'],
  ['captures/sr/lcd_hd44780-shiftcursor.sr', 'hd44780:rs=D0:e=D1:d4=D2:d5=D3:d6=D4:d7=D5'],
])('%s is taken for %s', async ([file, spec], context) => {
  needs(context, 'shared');
  expect(proposed(await readCapture(shared(file)))).toEqual([spec]);
});

test('real traffic of other chips gets no proposal', async (context) => {
  needs(context, 'shared');
  for (const file of readdirSync(shared('captures/sr')).filter((name) => /^(i2c|spi|led)_/.test(name)))
    expect([file, proposed(await readCapture(shared(`captures/sr/${file}`)))]).toEqual([file, []]);
});

test('a line that falls and stays low is no chip select', () => {
  const whole = threeWire([holtek.write(0, 1, 7, 0, 12)]).trace();
  const [select, ...others] = whole.signals;
  const stuck = new Signal(select.info, select.count - 1, {
    chunk: () => ({ ticks: select.chunk(0).ticks.slice(0, -1), values: select.chunk(0).values.slice(0, -1) }),
  });
  expect(proposed(whole)).toEqual(['ht1621:cs=D0:wr=D1:data=D2']);
  expect(proposed(new Trace({ ...whole, signals: [stuck, ...others] }))).toEqual([]);
});

test('a running meter is found from its refreshes alone, also where the capture starts in mid-frame', () => {
  const frames = ['0110 1', ...[1, 2, 3].map((value) => holtek.write(0, value, 7, 0, 12))];
  expect(proposed(threeWire(frames).trace())).toEqual(['ht1621:cs=D0:wr=D1:data=D2']);
});

test('a driver that clears 64 addresses of an HT1621 is not taken for an HT1622', () => {
  expect(proposed(threeWire([...HOLTEK_SET_UP, holtek.write(0, ...Array(64).fill(0))]).trace())[0]).toMatch(
    /^ht1621:/,
  );
});

test('a MAX7219 is found by its registers, and a sensor at the address of a PCF8576 is left alone', () => {
  const words = [0x09ff, 0x0b03, 0x0c01, 0x0101, 0x0202].map((word) => binary(word, 16));
  expect(proposed(threeWire(words).trace())).toEqual(['max7219:load=D0:clk=D1:din=D2']);
  expect(proposed(i2c(Array(4).fill([0x70, 0xac, 0x33, 0x00])).trace())).toEqual([]);
});
