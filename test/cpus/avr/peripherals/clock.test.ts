import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { gaps } from '../rig.ts';
import { start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('the clock', () => {
  const PULSE = (port) => `${port} = 1; __builtin_avr_delay_cycles(1000); ${port} = 0`;

  test('the prescaler needs its timed sequence', () => {
    const width = (setUp) =>
      gaps(
        start('attiny85', `DDRB = 1; ${setUp}; ${PULSE('PORTB')}`)
          .run(1e4)
          .changes('PB0')
          .map(([tick]) => tick),
      ).at(-1);
    expect([width('CLKPR = 128; CLKPR = 3'), width('CLKPR = 3')]).toEqual([8 * 1001, 1001]);
  });

  test('a clock that looks already divided is questioned when the firmware sets the prescaler', () => {
    const findings = (clockHz) =>
      start('atmega169p', 'CLKPR = 128; CLKPR = 2', '', { clockHz })
        .run(1000)
        .notes.filter(({ kind }) => kind === 'finding');
    expect(findings(8e6)).toEqual([]);
    expect(findings(2e6)).toMatchObject([
      { code: 'clock-prescaled', message: expect.stringContaining('runs at 500 kHz') },
    ]);
  });

  test('an XMEGA on its 32 MHz oscillator runs 16 cycles a tick', () => {
    const body = `OSC.CTRL |= 2; while (!(OSC.STATUS & 2)); CCP = 0xd8; CLK.CTRL = 1; PORTB.DIR = 1; ${PULSE('PORTB.OUT')}`;
    const [width] = gaps(
      start('atxmega128b3', body, '', { clockHz: 2e6 })
        .run(1000)
        .changes('PB0')
        .slice(1)
        .map(([tick]) => tick),
    );
    expect(Math.abs(width - 1002 / 16)).toBeLessThan(1);
  });

  test('a loop that calibrates OSCCAL against the watch crystal ends, with a finding', () => {
    const body = `ASSR = 8; OCR2A = 200; TCCR2A = 1; TCCR1B = 1;
      for (;;) { TIFR2 = 255; TCNT1 = 0; TCNT2 = 0; while (!(TIFR2 & 2)); uint16_t count = TCNT1;
        if (count > 6350) OSCCAL--; else if (count < 6250) OSCCAL++; else break; } DDRB = 1`;
    const bench = start('atmega169p', body).run(2e5);
    expect([bench.level('PB0'), bench.notes.map(({ message }) => message)]).toEqual([
      0,
      [expect.stringContaining('OSCCAL')],
    ]);
  });
});
