import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { compile } from '../../devices/avr/support.ts';
import { scratchWorkbench } from '../../support/workbench.ts';

const { call, simulate } = scratchWorkbench();
const checkOf = async (path, recipe = {}) => {
  const settings = { chip: 'atmega328p', clock: '1MHz' };
  return (await call('check', { input: await simulate('avr', { path, settings, ...recipe }) })).check;
};

/** The strokes of 0 to 9, A in bit 0. */
const FONT = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];

/** Two digits on two commons that float in turn. Each numeral has the levels of its four phases in a table, and shows for 0.4 s. */
function counter({ inFlash, wrong = {} }) {
  const levels = FONT.flatMap((strokes) => [~strokes & 15, (~strokes >> 4) & 15, strokes & 15, strokes >> 4]);
  return `#include <avr/pgmspace.h>
    const uint8_t levels[] ${inFlash ? 'PROGMEM' : ''} = {${Object.assign(levels, wrong)}};
    const uint8_t tune[] = {10, 20, 30, 40, 50, 60};
    volatile uint8_t shown[4], note;
    int main(void) {
      DDRD = 0xff;
      GPIOR0 = tune[note];
      for (uint8_t numeral = 0;; numeral = (numeral + 1) % 10) {
        for (uint8_t phase = 0; phase < 4; phase++) {
          const uint8_t *low = levels + 4 * numeral + phase, *high = levels + 4 * 2 + phase;
          shown[phase] = ${inFlash ? 'pgm_read_byte(low) | pgm_read_byte(high) << 4' : '*low | *high << 4'};
        }
        for (uint8_t step = 0; step < 80; step++) {
          uint8_t common = 1 << (step & 1);
          DDRC = 0;
          PORTC = step & 2 ? 0 : common;
          DDRC = common;
          PORTD = shown[step & 3];
          _delay_ms(5);
        }
      }
    }`;
}

const PLACES = [
  ['flash', true],
  ['RAM', false],
];

test.for(PLACES)(
  'coverage follows a table in %s through a buffer, and passes over one that feeds no pin',
  async ([, inFlash], context) => {
    const path = compile(context, counter({ inFlash }));
    const { coverage } = await checkOf(path, { seconds: 2.8 });
    expect(coverage.unread.map(({ symbol }) => symbol)).toEqual(
      Array.from({ length: 12 }, (_, i) => `levels+${28 + i}`),
    );
    const covered = await checkOf(path, { until: 'covered' });
    expect([covered.verdict, covered.coverage.verdict, covered.to]).toEqual(['pass', 'whole', 5]);
  },
);

test.for(PLACES)('a wrong byte of a table in %s gets its fix', async ([, inFlash], context) => {
  // The first phase of 4 should be 1001; with 1011 its stroke B is half lit.
  const { findings } = await checkOf(compile(context, counter({ inFlash, wrong: { 16: 0b1011 } })), {
    seconds: 3,
  });
  const { fix } = findings.find(({ code }) => code === 'dc-offset');
  expect(fix.words.map(({ word }) => word)).toEqual([0b1001]);
  expect(fix.summary).toMatch(/^Change levels\+16 .* from 1011 to 1001/);
});

test("a table that was never read leaves coverage open, unless it is the Arduino core's or one number", async (context) => {
  const coverageWith = async (data, use) => {
    const code = counter({ inFlash: true })
      .replace('int main', `${data}; int main`)
      .replace('DDRD = 0xff;', `DDRD = 0xff; if (note) GPIOR0 = ${use};`);
    return (await checkOf(compile(context, code), { seconds: 5 })).coverage;
  };
  expect(
    await coverageWith('const uint8_t error[] PROGMEM = {1, 2, 3}', 'pgm_read_byte(error + note)'),
  ).toEqual({
    verdict: 'not-judged',
    summary: expect.stringContaining('error never'),
  });
  const others = 'const uint8_t digital_pin_to_timer_PGM[] PROGMEM = {0, 0, 3}; int limit = 900';
  const use = 'pgm_read_byte(digital_pin_to_timer_PGM + note) + limit';
  expect((await coverageWith(others, use)).verdict).toBe('whole');
});

test('a hex file does not say where its table ends, so it is not called covered', async (context) => {
  const elf = compile(context, counter({ inFlash: true }));
  execFileSync('avr-objcopy', ['-O', 'ihex', elf, `${elf}.hex`]);
  const { coverage } = await checkOf(`${elf}.hex`, { seconds: 2 });
  expect(coverage).toMatchObject({ verdict: 'not-judged', summary: expect.stringContaining('ELF') });
});

test('a pin map is not counted, though it decides every pin', async (context) => {
  const code = `#include <avr/pgmspace.h>
    const uint8_t masks[] PROGMEM = {1, 2, 4, 8, 16, 32, 64, 128, 3, 12};
    const uint8_t font[] PROGMEM = {${FONT}};
    __attribute__((noinline)) void put(uint8_t pin, uint8_t level) {
      uint8_t mask = pgm_read_byte(masks + pin);
      if (level) PORTD |= mask; else PORTD &= ~mask;
    }
    volatile uint8_t numeral = 3;
    int main(void) {
      DDRD = 0xff;
      for (uint8_t common = 0;; common ^= 1) {
        uint8_t strokes = pgm_read_byte(font + numeral);
        put(7, common);
        for (uint8_t pin = 0; pin < 7; pin++) put(pin, (strokes >> pin & 1) ^ common);
        _delay_ms(10);
      }
    }`;
  const settings = { clock: '1MHz', commons: 'PD7' };
  const { coverage } = await checkOf(compile(context, code), { seconds: 1, settings });
  expect(coverage.summary).toMatch(/^9 of 10 .*: font(\+0)? to \+?(font\+)?2 and font\+4 to \+9$/);
});
