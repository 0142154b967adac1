import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { isHigh, levelAt, start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('the USART', () => {
  const SEND = (status, data) =>
    `for (const char *c = "Hi!"; *c; c++) { while (!(${status} & 32)); ${data} = *c; }`;
  /** Samples the middle of each bit, from the first start bit on. */
  const bitsOn = (bench, pin, period, count) => {
    const first = bench.ticksOf(pin, 0).find((tick) => tick > bench.ticksOf(pin, 1)[0]);
    return Array.from({ length: count }, (_, bit) => levelAt(bench, pin, first + (bit + 0.5) * period)).join(
      '',
    );
  };
  const HI_8N1 = '0000100101' + '0100101101' + '0100001001';

  test.for([
    ['atmega328p', 'PD1', `UBRR0 = 5; UCSR0B = 8; ${SEND('UCSR0A', 'UDR0')}`, 16 * 6, HI_8N1],
    ['atmega2560', 'PJ1', `UBRR3 = 5; UCSR3A = 2; UCSR3B = 8; ${SEND('UCSR3A', 'UDR3')}`, 8 * 6, HI_8N1],
    [
      'atmega8',
      'PD1',
      `UBRRL = 2; UCSRC = 0xac; UCSRB = 8; ${SEND('UCSRA', 'UDR')}`,
      16 * 3,
      '00001001011' + '01001011011',
    ],
    [
      'atxmega128b3',
      'PC3',
      `PORTC.OUT = PORTC.DIR = 8; USARTC0.BAUDCTRLA = 3; USARTC0.CTRLB = 8; ${SEND('USARTC0.STATUS', 'USARTC0.DATA')}`,
      16 * 4,
      HI_8N1,
    ],
  ])('of the %s sends frames back to back on %s', ([chip, pin, body, period, bits]) => {
    expect(bitsOn(start(chip, body).run(5000), pin, period, bits.length)).toBe(bits);
  });

  test('receives what it sends over a wire', () => {
    const react = (pin, level, bench) => pin === 'PD1' && bench.setInput('PD0', 5 * isHigh(level));
    const body = `UBRR0 = 3; UCSR0B = 0x98; sei(); ${SEND('UCSR0A', 'UDR0')}`;
    const bench = start('atmega328p', body, 'ISR(USART_RX_vect) { PORTB = UDR0; }', { react }).run(5000);
    expect(String.fromCharCode(...bench.written('PORTB'))).toBe('Hi!');
  });
});
