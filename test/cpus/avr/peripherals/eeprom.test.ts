import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('EEPROM', () => {
  test.for([
    ['atmega328p', 'PORTB', 3400],
    ['atmega8', 'PORTB', 8500],
    ['attiny2313', 'PORTB', 3400],
    ['atxmega128b3', 'PORTB.OUT', 8000],
  ])("the %s starts with the file's image, and is busy for a write's time", ([chip, port, ticks]) => {
    const body = `${port} = eeprom_read_byte(&saved[1]); eeprom_write_byte(&saved[0], 77); eeprom_busy_wait();
      ${port} = eeprom_read_byte(&saved[0]); ${port} = eeprom_read_byte(&saved[5])`;
    const { writes } = start(chip, body, 'uint8_t EEMEM saved[] = {1, 42};').run(2e4);
    expect(writes.map(([, value]) => value)).toEqual([42, 77, 255]);
    expect(writes[1][2] - writes[0][2] - ticks).toSatisfy((extra) => extra > 0 && extra < 200);
  });
});
