// Whole process against sigrok-cli, with the same spec and the same kinds printed to a file. Each input is a .sr at
// 1 MS/s with 500,000 pseudo-random bytes: I2C at 67 kHz in transfers of 16 bytes, and UART at 115200 baud in lines of
// 32 bytes with pauses. The two programs must print the same bytes, or the benchmark stops.
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCapture } from '../../src-main/formats/capture.ts';
import { lsbFirst, Wires } from '../decoders/wires.ts';
import { scratchFolder } from '../support/needs.ts';
import { race, timeGlassbench, timeProcess } from './harness.ts';

export const needs = ['sigrok-cli'];

const BYTES = 500_000;

let state = 1;
const randomBytes = (length) => Array.from({ length }, () => (state = (state * 48271) % 2147483647) % 256);

function i2c() {
  const wires = new Wires({ SCL: 1, SDA: 1 });
  for (let sent = 0; sent < BYTES; sent += 16) wires.i2c([0xa0, ...randomBytes(16)]).set({}, 200);
  return wires.trace();
}

function uart() {
  const wires = new Wires({ TX: 1 });
  for (let sent = 0; sent < BYTES; sent += 32) {
    for (const byte of randomBytes(32)) wires.send('TX', `0${lsbFirst(byte, 8)}1`, 1e6 / 115200);
    wires.set({}, 2000);
  }
  return wires.trace();
}

export default async function* () {
  const folder = scratchFolder();
  for (const [name, make, spec, kinds] of [
    ['I2C', i2c, 'i2c:scl=SCL:sda=SDA', 'i2c=data-read:data-write'],
    ['UART', uart, 'uart:rx=TX:baudrate=115200', 'uart=rx-data'],
  ]) {
    const [trace, file] = [make(), join(folder, `${name}.sr`)];
    await writeCapture(trace, file, { sampleRate: 1e6 });
    const printed = {};
    const timed = (who, time) => () => {
      const output = openSync(join(folder, who), 'w');
      const seconds = time({ stdio: ['ignore', output, 'pipe'] });
      closeSync(output);
      printed[who] = readFileSync(join(folder, who), 'latin1').match(/[\dA-F]{2}$/gm);
      return seconds;
    };
    const row = await race({
      work: `${name} decoding, ${Math.round(trace.endTick / 1e6)} million samples`,
      peer: 'sigrok-cli',
      target: 10,
      ours: timed('ours', (options) => timeGlassbench(['decode', file, '-P', spec, '-A', kinds], options)),
      theirs: timed('theirs', (options) =>
        timeProcess('sigrok-cli', ['-i', file, '-P', spec, '-A', kinds], options),
      ),
    });
    if (printed.ours.length !== BYTES || printed.ours.join() !== printed.theirs.join()) {
      throw new Error(`${name}: the decoded bytes differ`);
    }
    yield row;
  }
}
