import { beforeEach, describe, expect, test } from 'vitest';
import { needs } from '../../../support/needs.ts';
import { gaps } from '../rig.ts';
import { isHigh, start } from './support.ts';

beforeEach((context) => needs(context, 'avr-gcc'));

describe('TWI', () => {
  /** A target that acknowledges address 0x38 and answers reads with 0xA6. It logs what the bus shows. */
  function target(sda, scl) {
    const log = [];
    let [bits, pulls, reads, bytes] = [[], false, false, 0];
    function react(pin, level, bench) {
      if (
        pin === sda &&
        isHigh(bench.level(scl)) &&
        !pulls &&
        bench.changes(sda).length > Number(level !== 0)
      ) {
        if (level === 0 || log.length > 0) log.push(level === 0 ? 'start' : 'stop');
        [bits, reads, bytes] = [[], false, 0];
      }
      if (pin !== scl) return;
      if (level !== 0) return void bits.push(pulls ? 0 : isHigh(bench.level(sda)));
      const byte = parseInt(bits.slice(0, 8).join(''), 2);
      if (bits.length === 9) {
        log.push(`${byte.toString(16)}${bits[8] ? '-' : '+'}`);
        reads = bits[8] === 0 && (bytes++ === 0 ? byte === 0x71 : reads);
        bits = [];
      }
      pulls = reads
        ? bits.length < 8 && !((0xa6 << bits.length) & 128)
        : bits.length === 8 && (bytes > 0 || byte >> 1 === 0x38);
      bench.setInput(sda, pulls ? 0 : 5);
    }
    return { log, react };
  }
  const TRAFFIC = ['start', '70+', '5a+', 'start', '71+', 'a6+', 'a6-', 'stop', 'start', '20-', 'stop'];

  test("writes, reads and is refused, with the datasheet's status codes and bit rate", () => {
    const { log, react } = target('PC4', 'PC5');
    const step =
      'static void step(uint8_t bits) { TWCR = 0x84 | bits; while (!(TWCR & 128)); PORTD = TWSR & 0xf8; }';
    const body = `TWBR = 3; TWSR = 1; step(32); TWDR = 0x70; step(0); TWDR = 0x5a; step(0); step(32); TWDR = 0x71; step(0);
      step(64); step(0); GPIOR0 = TWDR; TWCR = 0x94; while (TWCR & 16); step(32); TWDR = 0x20; step(0); TWCR = 0x94`;
    const bench = start('atmega328p', body, step, { react }).run(1e4);
    expect(log).toEqual(TRAFFIC);
    expect(bench.written('PORTD')).toEqual([0x08, 0x18, 0x28, 0x10, 0x40, 0x50, 0x58, 0x08, 0x20]);
    expect([bench.register('GPIOR0'), gaps(bench.ticksOf('PC5', 'Z'))[0]]).toEqual([0xa6, 16 + 2 * 3 * 4]);
  });

  test('an XMEGA makes the same traffic', () => {
    const { log, react } = target('PC0', 'PC1');
    const body = `M.BAUD = 5; M.CTRLA = 8; M.STATUS = 1; M.ADDR = 0x70; WAIT; M.DATA = 0x5a; WAIT; M.ADDR = 0x71; WAIT;
      M.CTRLC = 2; WAIT; GPIO0 = M.DATA; M.CTRLC = 7; M.ADDR; while ((M.STATUS & 3) != 1); M.ADDR = 0x20; WAIT; GPIO1 = M.STATUS; M.CTRLC = 3`;
    const bench = start(
      'atxmega128b3',
      body,
      '#define M TWIC.MASTER\n#define WAIT while (!(M.STATUS & 0xc0))',
      { react },
    ).run(1e4);
    expect(log).toEqual(TRAFFIC);
    expect([bench.register('GPIO_GPIOR0'), bench.register('GPIO_GPIOR1') & 16]).toEqual([0xa6, 16]);
  });

  test("an ATtiny's USI sends an address as application note AVR310 does", () => {
    const { log, react } = target('PB0', 'PB2');
    const shift = `static uint8_t shift(uint8_t status) { USISR = status;
      do { USICR = 0x2b; while (!(PINB & 4)); USICR = 0x2b; } while (!(USISR & 64));
      uint8_t got = USIDR; USIDR = 255; DDRB |= 1; return got; }`;
    const body = `USIDR = 255; USICR = 0x2a; PORTB = 5; DDRB = 5; PORTB &= ~1; PORTB &= ~4; PORTB |= 1; USIDR = 0x70; shift(0xf0);
      DDRB &= ~1; GPIOR0 = 2 | shift(0xfe) & 1; PORTB &= ~1; PORTB |= 4; PORTB |= 1`;
    const bench = start('attiny85', body, shift, { react });
    for (const pin of ['PB0', 'PB2']) bench.setInput(pin, 5);
    expect([bench.run(2000).register('GPIOR0'), log]).toEqual([2, ['start', '70+', 'stop']]);
  });
});
