import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('interrupts', () => {
  const MARK = (vector) => `ISR(${vector}, ISR_NAKED) { asm("sbi 5, 0\\n cbi 5, 0\\n reti"); }`;

  test.for([
    ['atmega328p', 4 + 4 + 3 + 2],
    ['atmega88', 4 + 4 + 2 + 2],
    ['atmega2560', 5 + 5 + 3 + 2],
  ])('on the %s, waking, the response, the jump and an SBI take %i cycles', ([chip, cycles]) => {
    const pin = chip === 'atmega2560' ? 'PD0' : 'PD2';
    const bench = start(
      chip,
      'DDRB = 1; EICRA = 3; EIMSK = 1; SMCR = 1; sei(); sleep_cpu()',
      MARK('INT0_vect'),
    ).run(1000);
    bench.setInput(pin, 5);
    expect(bench.run(2000).ticksOf('PB0', 1)).toEqual([1000 + cycles]);
  });

  test('one instruction runs after SEI and after RETI, even while a low level keeps asking', () => {
    const bench = start(
      'atmega328p',
      'DDRB = 3; EIMSK = 1; asm("sei\\n sbi 5, 1\\n cbi 5, 1\\n cli")',
      MARK('INT0_vect'),
    ).run(500);
    expect(bench.written('PORTB')).toEqual([2, 3, 2, 0, 1, 0]);
  });

  test('the lower vector goes first, and writing a one clears a flag', () => {
    const handlers =
      'ISR(INT0_vect) { PORTB = 1; } ISR(INT1_vect) { PORTB = 2; } ISR(PCINT2_vect) { PORTB = 3; }';
    const body = (clear) =>
      `EICRA = 15; EIMSK = 3; PCMSK2 = 8; PCICR = 4; DDRD = 12; PORTD = 8; PORTD = 12; ${clear}; sei()`;
    const order = (clear) => start('atmega328p', body(clear), handlers).run(500).written('PORTB');
    expect([order(''), order('EIFR |= 1')]).toEqual([
      [1, 2, 3],
      [2, 3],
    ]);
  });

  test.for([
    ['attiny85', 'PCMSK = 8; GIMSK = 32', 'PCINT0_vect', 'PB3', 'PB4'],
    ['attiny84', 'PCMSK1 = 4; GIMSK = 32', 'PCINT1_vect', 'PB2', 'PA2'],
    ['atmega2560', 'PCMSK1 = 4; PCICR = 2', 'PCINT1_vect', 'PJ1', 'PJ2'],
    ['atmega169p', 'PCMSK1 = 16; EIMSK = 128', 'PCINT1_vect', 'PB4', 'PE4'],
  ])('a pin change wakes the %s from power-down', ([chip, setUp, vector, pin, other]) => {
    const body = `${setUp}; set_sleep_mode(SLEEP_MODE_PWR_DOWN); sleep_enable(); sei(); for (;;) sleep_cpu()`;
    const bench = start(chip, body, `ISR(${vector}) { GPIOR0++; }`).run(500);
    for (const [at, [name, volts]] of [
      [pin, 5],
      [other, 5],
      [pin, 0],
    ].entries())
      bench.run(1000 + 500 * at).setInput(name, volts);
    expect(bench.run(4000).register('GPIOR0')).toBe(2);
  });

  test('on an XMEGA, a higher level interrupts a lower one, and the same level waits', () => {
    const handlers = `ISR(PORTC_INT0_vect) { PORTB.OUT = 1; PORTC.OUT = 7; PORTD.OUT = 1; PORTB.OUT = 2; }
      ISR(PORTC_INT1_vect) { PORTB.OUT = 3; } ISR(PORTD_INT0_vect) { PORTB.OUT = 4; }`;
    const body = `PORTC.DIR = 7; PORTD.DIR = 1; PORTC.INT0MASK = 1; PORTC.INT1MASK = 2; PORTD.INT0MASK = 1;
      PORTC.INTCTRL = 5; PORTD.INTCTRL = 3; PMIC.CTRL = 7; sei(); PORTC.OUT = 1`;
    expect(start('atxmega128b3', body, handlers).run(1000).written('PORTB_OUT')).toEqual([1, 4, 2, 3]);
  });
});
