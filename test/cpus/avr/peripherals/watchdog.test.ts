import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { gaps } from '../rig.ts';
import { start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('the watchdog', () => {
  test.for([
    ['atmega328p', 2048 / 128e3],
    ['attiny13', 2048 / 128e3],
    ['atmega8', 16_384 / 1e6],
  ])('resets the %s after its time-out, which frees the pins', ([chip, seconds]) => {
    const bench = start(chip, 'DDRB = 1; wdt_enable(WDTO_60MS)').run(1e5);
    const [[set], [freed]] = bench.changes('PB0');
    expect(Math.abs(freed - set - 4e6 * seconds)).toBeLessThan(20);
    expect(bench.notes[0]).toMatchObject({
      kind: 'event',
      code: 'watchdog-reset',
      fromTick: expect.closeTo(freed, -1),
    });
  });

  test('WDR holds it off, and only the timed sequence stops it', () => {
    const resets = (body) => start('atmega328p', `wdt_enable(WDTO_15MS); ${body}`).run(2e4).notes.length;
    expect(['for (;;) wdt_reset()', 'wdt_disable()', 'WDTCSR = 0'].map(resets)).toEqual([0, 0, 1]);
  });

  test('its interrupt comes again and again in power-down', () => {
    const body = 'DDRB = 1; WDTCR = 0x18; WDTCR = 0x41; MCUCR = 0x30; sei(); for (;;) sleep_cpu()';
    const bench = start('attiny85', body, 'ISR(WDT_vect) { PINB = 1; }').run(140_000);
    expect(
      gaps(
        bench
          .changes('PB0')
          .slice(1)
          .map(([tick]) => tick),
      ),
    ).toEqual([32_000, 32_000, 32_000]);
  });

  test('an XMEGA resets by watchdog or software, but only with the key', () => {
    const flags = (body) =>
      start('atxmega128b3', `if (RST.STATUS == 1) { ${body}; }`).run(1e4).register('RST_STATUS');
    expect(['CCP = 0xd8; WDT.CTRL = 3', 'CCP = 0xd8; RST.CTRL = 1', 'RST.CTRL = 1'].map(flags)).toEqual([
      0x09, 0x21, 0x01,
    ]);
  });
});
