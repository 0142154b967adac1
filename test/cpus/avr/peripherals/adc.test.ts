import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { gaps } from '../rig.ts';
import { start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('the ADC', () => {
  test.for([
    ['atmega328p', 'ADMUX = 0x42', 'PC2', Math.floor((1.2 * 1024) / 5)],
    ['atmega328p', 'ADMUX = 0x4e', 'PC2', Math.floor((1.1 * 1024) / 5)],
    ['atmega328p', 'ADMUX = 0xe2', 'PC2', 1023 << 6],
    ['atmega2560', 'ADMUX = 0xc1; ADCSRB = 8', 'PK1', (1.2 * 1024) / 2.56],
    ['attiny85', 'ADMUX = 0x92', 'PB4', (1.2 * 1024) / 2.56],
    ['attiny84', 'ADMUX = 3; ADCSRB = 16', 'PA3', Math.floor((1.2 * 1024) / 5) << 6],
  ])('on the %s with %s', ([chip, setUp, pin, result]) => {
    const convert = 'ADCSRA = 0xc3; while (ADCSRA & 64); PORTB = 0';
    const bench = start(chip, `${setUp}; PORTB = 0; ${convert}; ${convert}`);
    bench.setInput(pin, 1.2);
    expect(bench.run(1000).register('ADCL') + 256 * bench.register('ADCH')).toBe(result);
    expect(gaps(bench.writes.map(([, , tick]) => tick)).map((ticks) => Math.round(ticks / 8 - 0.9))).toEqual([
      25, 13,
    ]);
  });

  test('an XMEGA measures a tenth of its supply against 1 V', () => {
    const body =
      'ADCB.CTRLB = 0x14; ADCB.CH0.MUXCTRL = 16; ADCB.CTRLA = 5; while (!ADCB.INTFLAGS); GPIO0 = ADCB.CH0RESL';
    expect(start('atxmega128b3', body, '', { vdd: 3 }).run(500).register('GPIO_GPIOR0')).toBe(
      Math.floor(0.3 * 128),
    );
  });
});
