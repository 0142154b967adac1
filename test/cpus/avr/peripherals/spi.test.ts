import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { gaps } from '../rig.ts';
import { isHigh, levelAt, start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('SPI', () => {
  const sampled = (bench, data, clock, level) =>
    bench
      .ticksOf(clock, level)
      .slice(-8)
      .map((tick) => levelAt(bench, data, tick - 1))
      .join('');

  test.for([
    [0x50, 1, '11000101', 4],
    [0x55, 0, '11000101', 16],
    [0x7a, 0, '10100011', 64],
    [0x5c, 1, '11000101', 4],
  ])('with SPCR %i, data is steady at the sampling edge', ([control, edge, bits, period]) => {
    const react = (pin, level, bench) => pin === 'PB3' && bench.setInput('PB4', 5 - 5 * isHigh(level));
    const body = `DDRB = 0x2c; SPCR = ${control}; SPDR = 0xc5; while (!(SPSR & 128)); GPIOR0 = SPDR; GPIOR1 = SPSR`;
    const bench = start('atmega328p', body, '', { react }).run(1000);
    expect(sampled(bench, 'PB3', 'PB5', edge)).toBe(bits);
    expect(new Set(gaps(bench.ticksOf('PB5', edge).slice(-8)))).toEqual(new Set([period]));
    expect([bench.register('GPIOR0'), bench.register('GPIOR1')]).toEqual([0x3a, 0]);
  });

  test("an ATtiny's USI shifts a byte out in sixteen strobes", () => {
    const bench = start(
      'attiny85',
      'DDRB = 6; USICR = 0x1a; USIDR = 0xc5; USISR = 64; while (!(USISR & 64)) USICR = 0x1b',
    ).run(500);
    expect([bench.ticksOf('PB2', 1).length, sampled(bench, 'PB1', 'PB2', 1)]).toEqual([8, '11000101']);
  });
});
