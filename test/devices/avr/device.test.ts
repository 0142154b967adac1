import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { avr } from '../../../src-main/devices/avr/device.ts';
import { writeCapture } from '../../../src-main/formats/capture.ts';
import { needs, scratchFolder } from '../../support/needs.ts';
import { examplePath as picExample, scratchFile } from '../an563/support.ts';
import { compile, examplePath, firmwareBench, texts, worstMv } from './support.ts';

const { call, open, simulate, traceOf } = firmwareBench();
const AT_1MHZ = { clock: '1MHz' };

describe('the examples', () => {
  it('static-digit counts with the whole supply on a lit stroke', async () => {
    const session = await open('avr', { example: 'static-digit' });
    expect(session.check).toMatchObject({ verdict: 'pass', drive: { bias: 'static', swingV: 5 } });
    expect(texts(session)).toEqual([...'01234567890']);
  });

  it('tri-state has the RMS voltages of 1/2 bias on four commons', async () => {
    const session = await open('avr', { example: 'tri-state', seconds: 2.5 });
    expect(session.check).toMatchObject({ verdict: 'pass', drive: { bias: '1/2', type: 'A' } });
    expect(texts(session)).toEqual(['0000', '0001', '0002']);
    const rmsV = (id) => session.check.segments.find((segment) => segment.id === id).rmsV;
    expect(rmsV('0A')).toBeCloseTo(3 * Math.sqrt((1 + 3 / 4) / 4), 2);
    expect(rmsV('0G')).toBeCloseTo(3 * Math.sqrt(3 / 4 / 4), 2);
  });

  it('tri-state-fault has the DC that a pull-up beside the divider gives, and names the function', async () => {
    const session = await open('avr', { example: 'tri-state-fault', seconds: 2.5 });
    // For three quarters of the time, 35 kΩ lies beside the upper 10 kΩ.
    const upperOhms = 1 / (1 / 10e3 + 1 / 35e3);
    const dcMv = -0.75 * 3000 * (10e3 / (10e3 + upperOhms) - 0.5);
    for (const segment of session.check.segments) expect(Math.abs(segment.dcMv - dcMv)).toBeLessThan(1);
    expect(texts(session)).toEqual(['0000', '0001', '0002']);
    const { origins } = session.check.findings[0].cause;
    expect(origins.map(({ symbol }) => symbol)).toContain('scan');
    expect(origins.map(({ text }) => text)).toContainEqual(
      expect.stringMatching(/floats with its pull-up on/),
    );
  });

  it("butterfly scrolls its text on the chip's LCD controller, and a pin leads back to the font", async () => {
    const session = await open('avr', { example: 'butterfly', seconds: 1.4 });
    expect(session.check).toMatchObject({ verdict: 'pass', drive: { bias: '1/3', type: 'B' } });
    expect(session.check.drive.frameHz).toBeCloseTo(32768 / (8 * 16 * 4), 1);
    expect(texts(session).filter((text) => text.trim())).toEqual(['GLASSB', 'LASSBE', 'ASSBEN']);
    expect(session.registers.find(({ name }) => name === 'LCDDR5').segments[4]).toEqual(['1E']);
    const { signals } = await call('explain', { session: session.id, tick: 200_000, signals: ['SEG0'] });
    expect(signals[0].origins.map(({ symbol }) => symbol)).toContain('putCharacter');
  });

  it.for(avr.examples)('$name has a hex file that matches its source', ({ name }, context) => {
    needs(context, 'avr-gcc', 'make');
    const folder = scratchFolder();
    cpSync(examplePath(''), folder, { recursive: true });
    execFileSync('make', ['-sB', `${name}.hex`], { cwd: folder });
    if (!execFileSync('avr-gcc', ['-dumpversion'], { encoding: 'utf8' }).startsWith('5.4'))
      context.skip('the examples were built with avr-gcc 5.4');
    expect(readFileSync(join(folder, `${name}.hex`), 'utf8')).toBe(
      readFileSync(examplePath(`${name}.hex`), 'utf8'),
    );
  });
});

describe('glass found from the pins', () => {
  const found = ({ glass }) => [glass.panel?.commons.join(' '), glass.panel?.segmentPins.join(' ')];
  const PORT_D = 'PD0 PD1 PD2 PD3 PD4 PD5 PD6 PD7';

  it('finds the common of static glass, in a hex file', async () => {
    const settings = { chip: 'ATmega328', clock: '16000000UL' };
    const session = await open('avr', { path: examplePath('static-digit.hex'), settings, seconds: 4 });
    expect(found(session)).toEqual(['PD2', 'PB0 PB1 PD3 PD4 PD5 PD6 PD7']);
    expect(session.check.verdict).toBe('pass');
  });

  it('finds tri-state commons, says what it assumed, and sweeps their dividers', async () => {
    const recipe = { path: examplePath('tri-state.elf'), settings: { clock: '8MHz' }, seconds: 1.5 };
    const session = await open('avr', recipe);
    expect(found(session)).toEqual(['PC0 PC1 PC2 PC3', PORT_D]);
    expect(session.warnings).toEqual([
      expect.stringMatching(/^PC0, PC1, PC2 and PC3 float in turn.* half the supply/),
    ]);
    expect(session.registers.find(({ name }) => name === 'PORTD').segments[0]).toContain('PC2×PD0');
    // At ±5% a divider is 125 mV off the middle, for three quarters of the time.
    const sweep = await call('sweep', { device: 'avr', ...recipe, tolerancePercent: 5 });
    expect(sweep.worstDcMv).toBeCloseTo(93.75, 0);
  });

  /** Two commons on PB0 to PB3 or PB0 and PB1, eight segment pins on port D, an LED on PC0 and a keypad on PC1 and PC2. */
  const scanning = (phase) => `
    int main(void) {
      DDRD = 0xFF;
      for (uint16_t n = 0;; n++) {
        uint8_t com = n & 1, high = n >> 1 & 1, lit = com ? 0x35 : 0x5C;
        ${phase}
        PORTD = high ? ~lit : lit;
        DDRC = 1 | 2 << (n >> 2 & 1);
        PORTC = n >> 7 & 1;
        _delay_ms(4);
      }
    }`;

  it.for([
    ['tri-state', 'DDRB = 0; PORTB = high << com; DDRB = 1 << com;', 'PB0 PB1', 0],
    ['resistor pairs', 'DDRB = 15; PORTB = com ? 1 | high * 12 : 4 | high * 3;', 'PB0+PB1 PB2+PB3', 0],
    ['pairs that invert', 'DDRB = 15; PORTB = (com ? 1 : 4) ^ high * 15;', 'PB0+PB1 PB2+PB3', 0],
    // High for three phases of four, against the segment pins' two.
    ['commons that stay driven', 'DDRB &= ~(1 << com); PORTB = ~(!high << com); DDRB = 3;', 'PB0 PB1', 1250],
  ])('finds %s, and leaves the LED and the keypad out', async ([, phase, commons, dcMv], context) => {
    const session = await open('avr', {
      path: compile(context, scanning(phase)),
      settings: AT_1MHZ,
      seconds: 3,
    });
    expect(found(session)).toEqual([commons, PORT_D]);
    const litOn = (com) => session.check.segments.filter((cell) => cell.lit && cell.com === com);
    const pattern = (com) => litOn(com).reduce((bits, { seg }) => bits | (1 << seg[2]), 0);
    expect(commons.split(' ').map(pattern)).toEqual([0x5c, 0x35]);
    expect(Math.abs(worstMv(session) - dcMv)).toBeLessThan(20);
    expect(session.check.verdict).toBe(dcMv ? 'fail' : 'pass');
    expect(session.warnings).toContainEqual(expect.stringMatching(/^Left out of the glass: PC0\b.*\. \w+/));
  });

  it.for([
    ['stands still between them', 'PORTD = (lit ^ -com) & ~4;', 'PD2'],
    ['is written with them and never inverts', 'PORTD = (lit ^ -com) & 127 | lit << 7;', 'PD7'],
  ])('does not pass static glass with a pin that %s', async ([, write, pin], context) => {
    const code = `int main(void) {
      DDRB = 1; DDRD = 0xFF;
      for (uint16_t n = 0;; n++) { uint8_t com = n & 1, lit = n / 32 * 37; PORTB = com; ${write} _delay_ms(10); }
    }`;
    const { check } = await open('avr', { path: compile(context, code), settings: AT_1MHZ, seconds: 4 });
    expect(check.verdict).not.toBe('pass');
    expect(check.findings.find(({ code }) => code === 'left-out').message).toMatch(
      new RegExp(`^Glass on ${pin} would`),
    );
  });

  /** Static glass on PD3 to PD7 with its common on PD2. `first` and `amid` set other pins up, and `step` drives them. */
  function staticProgram(context, { first = '', amid = '', step = '' }) {
    return compile(
      context,
      `int main(void) {
      ${first}; DDRD |= 0x0C; ${amid}; DDRD |= 0xF0;
      for (uint16_t n = 0;; n++) { PORTD = PORTD & 3 | ((n / 32 * 37 << 3) ^ -(n & 1)) & 0xFC; ${step}; _delay_ms(10); }
    }`,
    );
  }

  async function staticWith(context, code, settings = {}) {
    const path = staticProgram(context, code);
    return (await open('avr', { path, settings: { ...AT_1MHZ, ...settings }, seconds: 3 })).check;
  }

  it.for([
    ['is stuck beside the common', 'PD1', { first: 'DDRD = 2' }],
    ['is stuck elsewhere on the port', 'PD0', { first: 'DDRD = 1' }],
    ["blinks on an Arduino's next pin", 'PB0', { first: 'DDRB = 1', step: 'PORTB = n >> 5 & 1' }],
    ['was set up with the segment pins', 'PC3', { amid: 'DDRC = 8' }],
    ['follows a font', 'PC3', { first: 'DDRC = 8', step: 'PORTC = (0x2D1 >> n / 32 & 1) << 3' }],
  ])(
    'does not pass glass with an output that %s, until the pins are listed',
    async ([, pin, code], context) => {
      const { verdict, summary } = await staticWith(context, code);
      expect([verdict, summary]).toEqual(['inconclusive', expect.stringMatching(`^Glass on ${pin} would`)]);
      const [, segments] = /segments=(\S+)$/.exec(summary);
      expect((await staticWith(context, code, { segments })).verdict).toBe('pass');
      expect((await staticWith(context, code, { segments: `${segments},${pin}` })).verdict).toBe('fail');
    },
  );

  it('keeps that doubt through a sweep, a correction of other pins and an export', async (context) => {
    const recipe = { path: staticProgram(context, { first: 'DDRD = 2' }), settings: AT_1MHZ, seconds: 3 };
    const sweep = await call('sweep', { device: 'avr', ...recipe, tolerancePercent: 5 });
    expect([sweep.verdict, sweep.maxTolerancePercent]).toEqual(['inconclusive', null]);
    const input = await simulate('avr', recipe);
    const verdictOf = async (from, glass) => (await call('check', { input: from, glass })).check.verdict;
    expect(await verdictOf(input, { commons: ['PD2'] })).toBe('inconclusive');
    expect(await verdictOf(input, { leftOut: ['PD1'] })).toBe('pass');
    expect(await verdictOf(input, { segmentPins: ['PD1'] })).toBe('fail');
    // The file states the voltage of a 1, as --channel-high does for a logic analyzer's.
    const path = join(scratchFolder(), 'run.vcd');
    await writeCapture(traceOf(input), path);
    expect(await verdictOf({ path }, { commons: ['PD2'] })).toBe('inconclusive');
    expect(await verdictOf({ path }, { commons: ['PD2'], leftOut: ['PD1'] })).toBe('pass');
  });

  it('does not pass a segment pin that was never made an output', async (context) => {
    const { verdict, summary } = await staticWith(context, { step: 'PORTC = (n & 1) << 3' });
    expect([verdict, summary]).toEqual([
      'inconclusive',
      expect.stringMatching(/PC3 .* switching its pull-up/),
    ]);
  });

  it('passes glass beside a serial line, a button and an LED, and says that it took the LED for one', async (context) => {
    const first = 'UBRR0 = 12; UCSR0B = _BV(TXEN0); PORTB = 1; DDRB = 32';
    const check = await staticWith(context, { first, step: 'if (n % 25 == 0) { PINB = 32; UDR0 = n; }' });
    expect([check.verdict, check.summary]).toEqual([
      'pass',
      expect.stringMatching(/on 5 segments; PB5 is assumed to have no glass$/),
    ]);
  });

  it.for([
    ['a peripheral that is not modelled', 'ADCSRB = 3; ADCSRA = 0xA0', 'unmodelled', 'inconclusive'],
    ['memory that the chip lacks', '*(volatile char *)0x2000 = 1', 'bad-address', 'inconclusive'],
    ['a trimmed oscillator', 'OSCCAL = 77', 'approximated', 'pass'],
    ['the temperature sensor', 'ADMUX = 0xC8; ADCSRA = 0xC0', 'approximated', 'pass'],
  ])('balanced drive with %s', async ([, first, code, verdict], context) => {
    const check = await staticWith(context, { first });
    expect([check.verdict, check.findings.map((one) => one.code)]).toEqual([verdict, [code]]);
  });

  it('takes the pins that the settings name, so that a stuck one fails', async (context) => {
    const path = compile(context, 'int main(void) { DDRB = 7; for (;;) { PINB = 3; _delay_ms(10); } }');
    const settings = { ...AT_1MHZ, commons: 'PB0', segments: 'PB1 PB2' };
    const { check } = await open('avr', { path, settings, seconds: 2 });
    expect(check.segments.map(({ seg, verdict }) => [seg, verdict])).toEqual([
      ['PB1', 'pass'],
      ['PB2', 'fail'],
    ]);
  });

  it('never passes firmware that drives no glass, and says what to set', async (context) => {
    const path = compile(context, 'int main(void) { DDRB = 32; for (;;) { PINB = 32; _delay_ms(100); } }');
    const { check } = await open('avr', { path, settings: AT_1MHZ, seconds: 2 });
    expect(check.verdict).toBe('inconclusive');
    expect(check.summary).toMatch(/No glass was found on the pins: PB5 moves.*"commons"/);
  });
});

describe('chip, clock and inputs', () => {
  it('asks for the chip of a hex file, and says which clock it assumed', async () => {
    const path = examplePath('static-digit.hex');
    await expect(simulate('avr', { path })).rejects.toMatchObject({ data: { option: 'chip' } });
    await expect(simulate('avr', { path, settings: { chip: 'atmega32u4' } })).rejects.toThrow(
      'is not one of',
    );
    const { warnings } = await open('avr', { path, settings: { chip: 'atmega328p' }, seconds: 0.1 });
    expect(warnings[0]).toMatch(/does not state its clock, so 16 MHz is assumed/);
  });

  it('tells which device a file is for', async () => {
    const fits = async (path) =>
      (await call('identifyFirmware', { path })).map(({ device, stated, unstated }) => [
        device,
        stated.chip,
        ...unstated,
      ]);
    expect(await fits(picExample('counter.hex'))).toEqual([['an563', undefined]]);
    expect(await fits(examplePath('butterfly.elf'))).toEqual([['avr', 'atmega169p']]);
    expect((await fits(examplePath('butterfly.hex')))[0]).toEqual(['avr', undefined, 'chip', 'clock']);
    await expect(simulate('an563', { path: examplePath('butterfly.elf') })).rejects.toThrow(
      'this is an ELF file',
    );
  });

  it('holds inputs against a pull-up, and gives the ADC a voltage', async (context) => {
    const code = `int main(void) {
      PORTB = 6; DDRD = 0xFF; ADMUX = _BV(REFS0) | _BV(ADLAR); ADCSRA = _BV(ADEN) | _BV(ADSC) | 3;
      while (ADCSRA & _BV(ADSC));
      PORTD = ADCH; PORTC = PINB; for (;;);
    }`;
    const settings = { ...AT_1MHZ, inputs: 'PB2=0, PB3=1, PC0=1.2V' };
    const { writes } = traceOf(
      await simulate('avr', { path: compile(context, code), settings, seconds: 0.01 }),
    );
    expect(writes.last('PORTD', Infinity).value).toBe(Math.floor((1.2 / 5) * 256));
    expect(writes.last('PORTC', Infinity).value).toBe(0b1010);
  });
});

describe('a session', () => {
  it('keeps binary firmware and its source, and shows variables by name once the files are gone', async () => {
    const folder = scratchFolder();
    for (const file of ['tri-state.c', 'tri-state.elf']) cpSync(examplePath(file), join(folder, file));
    const recipe = { path: join(folder, 'tri-state.elf'), settings: { clock: '8MHz' }, seconds: 3.5 };
    const output = scratchFile('run.glassbench', '');
    await call('simulate', { device: 'avr', ...recipe, output });
    rmSync(folder, { recursive: true });
    const { id } = await call('saveInput', { input: { path: output } });
    const lines = await call('program', { session: id });
    expect(lines.some(({ text }) => text.includes('PORTD = ~pins;'))).toBe(true);
    const { registers } = await call('inspect', { input: { session: id }, at: 3.201 });
    // The timer interrupts 400 times a second.
    expect(registers.find(({ name }) => name === 'phasesThisSecond').value).toBe(80);
  });
});
