import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hd66727 } from '../../src-main/devices/hd66727/device.ts';
import { scompHex } from '../../src-main/devices/scomp-hex/device.ts';
import { Settings } from '../../src-main/devices/settings.ts';
import { resourcePath } from '../../src-main/resources.ts';
import { noProgress } from '../../src-main/trace/progress.ts';
import { scratchFolder } from '../support/needs.ts';
import { annotate, texts, values, Wires } from './wires.ts';

function simulate(device, text, given = {}) {
  const setup = {
    settings: new Settings(device.settings, given),
    panel: device.panel(),
    source: { name: 'script', text },
  };
  return device.run(setup, undefined, noProgress);
}

describe('HD66727 bus', () => {
  const script = 'write AAN0 0xC0\nwrite AAN1 0x05\nshow "Hi" line 2';
  const writes = [
    'Write 0xC0 at AAN0 (assumed)',
    'Write 0x05 at AAN1 (assumed)',
    "Write 0x48 'H' at DDRAM[12] (assumed)",
    "Write 0x69 'i' at DDRAM[13] (assumed)",
  ];

  test.for([
    ['i2c', 'hd66727'],
    ['i2c', 'i2c:scl=SCL:sda=SDA,hd66727'],
    ['serial', 'hd66727:scl=SCL:sda=SDA:cs=CS'],
    ['serial', 'spi:clk=SCL:mosi=SDA:cs=CS:cpol=1:cpha=1,hd66727'],
  ])("gives back the script's writes over %s with %s", ([bus, spec]) => {
    const trace = simulate(hd66727, script, { bus, id: '1' });
    expect(texts(trace, spec, 'data-write')).toEqual(writes);
    expect(values(trace, spec, 'start-byte').slice(0, 2)).toEqual([0b0111_0100, 0b0111_0110]);
    expect(texts(trace, spec, 'instruction')[0]).toBe('Set address AAN0 (assumed)');
    expect(annotate(trace, `${spec}:id=0`)).toEqual([]);
  });

  test("follows a user's opcode table, and no longer says assumed", () => {
    const table = JSON.parse(readFileSync(resourcePath('hd66727-opcodes.json'), 'utf8'));
    table.assumed = false;
    table.setAddress.AAN.opcode = '0x10';
    const opcodes = join(scratchFolder(), 'opcodes.json');
    writeFileSync(opcodes, JSON.stringify(table));
    const trace = simulate(hd66727, 'write AAN2 0x01', { opcodes });
    expect(texts(trace, `hd66727:opcodes=${opcodes}`, 'data-write')).toEqual(['Write 0x01 at AAN2']);
    expect(texts(trace, 'hd66727', 'instruction', 'data-write')).toEqual(['Instruction 0x12', 'Write 0x01']);
  });

  test('skips other chips on I2C', () => {
    const trace = new Wires({ SCL: 1, SDA: 1 }).i2c([0xd0, 1, 2]).i2c([0x71, 0x80]).trace();
    expect(texts(trace, 'hd66727')).toEqual(['ID 0: read status', 'Status 0x80']);
  });
});

describe('SCOMP bus', () => {
  test("gives back the script's words with their fields", () => {
    const trace = simulate(
      scompHex,
      'write 0x04 0x44D2\nwrite HEX1 0x20AB\nwrite HEX0 0x8005\nwrite HEX0 0xD006',
    );
    expect(texts(trace, 'scomp')).toEqual([
      'OUT HEX0 = 0x44D2: decimal 1234',
      'OUT HEX1 = 0x20AB: hex AB on all six digits',
      'OUT HEX0 = 0x8005: binary 101',
      'OUT HEX0 = 0xD006: full control, digit 2, strokes bc',
    ]);
    const [{ fromTick, toTick }] = annotate(trace, 'scomp:addr=IO_ADDR:data=IO_DATA:write=IO_WRITE');
    expect(trace.seconds(toTick - fromTick)).toBeCloseTo(100e-9, 12);
  });

  test('reads single lines, and warns of data that moves during the write', () => {
    const wires = new Wires({ A0: 1, A1: 0, D0: 0, D1: 1, W: 0 }).set({ W: 1 }).set({ D0: 1 }).set({ W: 0 });
    expect(texts(wires.trace(), 'scomp:addr=A:data=D:write=W')).toEqual([
      'OUT 0x001 = 0x0002',
      'Address or data is unknown or changes during the write',
    ]);
  });
});
