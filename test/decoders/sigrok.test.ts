import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readCapture } from '../../src-main/formats/capture.ts';
import { needs, shared } from '../support/needs.ts';
import { annotate, texts, values } from './wires.ts';

const I2C = ['i2c:scl=SCL:sda=SDA', 'data-read', 'data-write'];

/** File, spec, kinds. */
const CASES = [
  ['i2c_bh1750_h2resolutionmode', ...I2C],
  ['i2c_i2c-sht21-100khz-read-serial-hold', ...I2C],
  ['i2c_rtc_ds1307_200khz', ...I2C],
  ['i2c_rtc_ds1307_200khz', 'i2c', 'start', 'repeat-start', 'stop', 'ack', 'nack'],
  ['spi_adxl345_axis', 'spi:clk=0:mosi=1:miso=2:cs=3:cpol=1:cpha=1', 'mosi-data'],
  ['spi_adxl345_axis', 'spi:clk=0:mosi=1:miso=2:cs=3:cpol=1:cpha=1', 'miso-data'],
  ['spi_adxl345_axis', 'spi:clk=0:mosi=1:miso=2:cs=3:cpol=1:cpha=1', 'miso-transfer'],
  ['spi_adxl345_axis', 'spi:clk=0:miso=2:cs=3:cpol=1:cpha=1:wordsize=7:bitorder=lsb-first', 'miso-data'],
  ['spi_spi_0x35_cpol0_cpha0_trigger_cs_falling_ok', 'spi:clk=CLK:mosi=MOSI:cs=CS#', 'mosi-data'],
  ['spi_spi_0x35_cpol0_cpha0_trigger_cs_falling_ok', 'spi:clk=CLK:mosi=MOSI:cpha=1', 'mosi-data'],
  ['spi_spi_atmega32_10', 'spi:clk=2:mosi=1:cs=0:cpol=1', 'mosi-data'],
  ['uart_ampel64_4800_8n1_frame_errors', 'uart:rx=TX:baudrate=4800', 'rx-data', 'rx-warnings'],
  [
    'uart_hello_world_7e1_115200',
    'uart:rx=TX:baudrate=115200:data_bits=7:parity=even',
    'rx-data',
    'rx-parity-err',
  ],
  [
    'uart_hello_world_7e1_115200',
    'uart:rx=TX:data_bits=7:parity=odd:stop_bits=1.0',
    'rx-data',
    'rx-parity-err',
  ],
  ['uart_hello_world_8n1_9600', 'uart:rx=TX:baudrate=9600', 'rx-data'],
  ['uart_hello_world_8n1_9600', 'uart:tx=TX:baudrate=9600:format=ascii:tx_packet_delim=10', 'tx-packet'],
  ['uart_uart_count_19200_9n1', 'uart:rx=tx:baudrate=19200:data_bits=9', 'rx-data'],
];

function sigrok(file, spec, kinds) {
  const only = `${spec.split(':')[0]}=${kinds.join(':')}`;
  const args = ['-i', file, '-P', spec, '-A', only, '--protocol-decoder-samplenum'];
  return [...execFileSync('sigrok-cli', args, { encoding: 'utf8' }).matchAll(/^(\d+)-\d+ \S+: (.*)$/gm)].map(
    ([, sample, text]) => ({ sample: Number(sample), text }),
  );
}

test.for(CASES)(
  '%s with %s gives the %s of sigrok-cli, at its samples',
  async ([name, spec, ...kinds], context) => {
    needs(context, 'shared', 'sigrok-cli');
    const file = shared('captures/sr', `${name}.sr`);
    const theirs = sigrok(file, spec, kinds);
    const ours = annotate(await readCapture(file), spec, ...kinds);
    expect(theirs.length).toBeGreaterThan(0);
    expect(ours.map(({ text }) => text)).toEqual(theirs.map(({ text }) => text));
    expect(
      Math.max(...ours.map(({ fromTick }, i) => Math.abs(fromTick - theirs[i].sample))),
    ).toBeLessThanOrEqual(2);
  },
);

test('I2C addresses are those that the captures are known to hold', async (context) => {
  needs(context, 'shared');
  const trace = await readCapture(shared('captures/sr/i2c_bh1750_h2resolutionmode.sr'));
  expect(new Set(values(trace, 'i2c', 'address-read', 'address-write'))).toEqual(new Set([0x23]));
  expect(values(trace, 'i2c:address_format=unshifted', 'address-read')).toEqual([0x47]);
});

test('the seven-segment capture counts from 0 to F with its dot', async (context) => {
  needs(context, 'shared');
  const trace = await readCapture(shared('captures/sr/led_test_7_segment_slow.sr'));
  const shown = texts(trace, 'seven_segment:polarity=common-anode:settle=1ms');
  expect(shown.join(' ')).toContain([...'0123456789AbCdEF'].map((digit) => `${digit}. ${digit}`).join(' '));
});

test('I2C on the analog channels of a scope reads the DS1307 at 0x68', async (context) => {
  needs(context, 'shared');
  const trace = await readCapture(shared('captures/sr/analog_RTC.sr'));
  expect(values(trace, 'i2c', 'address-write', 'address-read')).toEqual([0x68, 0x68]);
  // Register 0 is asked for, and seven BCD bytes of time and date come back.
  expect(values(trace, 'i2c', 'data-write')).toEqual([0]);
  expect(texts(trace, 'i2c', 'data-read').join()).toMatch(/^(Data read: \d\d,?){7}$/);
  expect(values(trace, 'i2c:threshold=2.5V:hysteresis=1V', 'data-read')).toEqual(
    values(trace, 'i2c', 'data-read'),
  );
});

test('the baud rate of a capture is found from its pulses', async (context) => {
  needs(context, 'shared');
  for (const [name, spec] of [
    ['8n1_9600', ''],
    ['7e1_115200', ':data_bits=7:parity=even'],
  ]) {
    const trace = await readCapture(shared(`captures/sr/uart_hello_world_${name}.sr`));
    expect(texts(trace, `uart:rx=TX:baudrate=auto:format=ascii${spec}`, 'rx-data').join('')).toBe(
      'Hello World![0D][0A]'.repeat(4),
    );
  }
});
