import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { levels, start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('ports', () => {
  test('a pin floats, is pulled up, and drives both ways; PUD and a write to PINx work', () => {
    const bench = start('atmega328p', 'PORTB = 1; MCUCR = 16; MCUCR = 0; DDRB = 1; PINB = 1; PINB |= 1').run(
      100,
    );
    expect(levels(bench, 'PB0')).toEqual(['H', 'Z', 'H', 1, 0, 1]);
  });

  test('SBI on PINx toggles that pin alone, and does nothing on an ATmega8', () => {
    const body = 'DDRB = 3; PORTB = 3; PINB |= 1';
    expect(['atmega328p', 'atmega8'].map((chip) => start(chip, body).run(100).register('PORTB'))).toEqual([
      2, 3,
    ]);
  });

  test('PINx shows a change only after one more cycle', () => {
    const body = `DDRB = 255; asm("ldi r16, 5\\n out 5, r16\\n in r17, 3\\n in r18, 3\\n out 0x1e, r17\\n out 0x2a, r18")`;
    const bench = start('atmega328p', body).run(100);
    expect([bench.register('GPIOR0'), bench.register('GPIOR1')]).toEqual([0, 5]);
  });

  test("an XMEGA's ports have strobes, virtual ports, inversion and wired AND", () => {
    const body = `PORTC.DIRSET = 7; PORTC.OUTTGL = 1; PORTCFG.VPCTRLA = 2; VPORT0.OUT &= ~1; PORTC.PIN1CTRL = 0x40;
      PORTCFG.MPCMASK = 12; PORTC.PIN0CTRL = 0x38; PORTC.OUTSET = 4; asm("nop"); GPIO0 = VPORT0.IN`;
    const bench = start('atxmega128b3', body).run(300);
    expect(['PC0', 'PC1', 'PC2', 'PC3'].map((pin) => levels(bench, pin))).toEqual([
      [0, 1, 0],
      [0, 1],
      [0, 'H'],
      ['H'],
    ]);
    expect(bench.register('GPIO_GPIOR0')).toBe(0b1100);
  });
});
