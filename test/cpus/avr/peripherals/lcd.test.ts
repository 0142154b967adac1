import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { gaps } from '../rig.ts';
import { start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('the LCD controllers', () => {
  test("the ATmega169P's latches its memory as a frame starts, at clock / (K × N × D)", () => {
    const body = `DDRA = 255; LCDCRB = 0xb7; LCDFRR = 3; LCDCCR = 8; LCDDR0 = 5; LCDDR18 = 1; LCDCRA = 0x80;
      __builtin_avr_delay_cycles(20000); LCDDR6 = 1`;
    const bench = start('atmega169p', body).run(1e5);
    const drive = { commons: 4, segments: 25, bias: 3, type: 'A', frameHz: 32_768 / (8 * 16 * 4), volts: 3 };
    expect(bench.lcd).toMatchObject([
      { ...drive, lit: [5n, 0n, 0n, 1n << 24n] },
      { ...drive, lit: [5n, 256n, 0n, 1n << 24n] },
    ]);
    expect([bench.lcd[1].tick - bench.lcd[0].tick, bench.level('PA0')]).toEqual([2e6 / 64, 'Z']);
  });

  test('with the low-power waveform it interrupts in every second frame', () => {
    const bench = start(
      'atmega169p',
      'LCDCRB = 0x60; LCDFRR = 0x10; LCDCRA = 0xc8; sei()',
      'ISR(LCD_vect) { PORTB++; }',
    ).run(5000);
    expect(bench.lcd[0]).toMatchObject({
      commons: 3,
      segments: 13,
      bias: 2,
      type: 'B',
      frameHz: 1e6 / (6 * 64),
    });
    expect(
      new Set(
        gaps(bench.writes.filter(([name]) => name === 'PORTB').map(([, , tick]) => tick)).map(
          (gap) => Math.round(gap / 4) * 4,
        ),
      ),
    ).toEqual(new Set([2 * 6 * 64]));
  });

  test('power-down with the controller enabled is a finding', () => {
    const bench = start('atmega169p', 'LCDCRB = 0xb7; LCDCRA = 0x80; SMCR = 5; sleep_cpu()').run(1000);
    expect(bench.notes.map(({ code }) => code)).toContain('lcd-clock-stopped');
  });

  test("the XMEGA's takes its contrast, and blinks the pixels that are picked", () => {
    const body =
      'CLK.RTCCTRL = 3; LCD.CTRLB = 0xb8; LCD.CTRLC = 25; LCD.CTRLF = -10; LCD.DATA4 = 7; LCD.CTRLE = 0x20; LCD.CTRLD = 10; LCD.CTRLA = 0x82';
    const { lcd, notes } = start('atxmega128b3', body, '', { clockHz: 2e6 }).run(2.1e6);
    expect(lcd[0]).toMatchObject({
      commons: 4,
      segments: 25,
      type: 'B',
      frameHz: 64,
      volts: expect.closeTo(2.84),
    });
    expect([lcd.map(({ lit }) => lit[1]), gaps(lcd.map(({ tick }) => tick)), notes]).toEqual([
      [7n, 5n, 7n],
      [1e6, 1e6],
      [],
    ]);
  });
});
