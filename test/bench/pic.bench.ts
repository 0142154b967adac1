// Method: whole processes, in turn. Glassbench runs `simulate`, which also checks the glass and saves the session to
// a fresh library. gpsim runs the same hex file to a cycle break at the same count, and records nothing; it is
// started at the reset vector, which it would otherwise pass over, and must report that it reached the break.
import { readFileSync, writeFileSync, openSync, closeSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, shared } from '../support/needs.ts';
import { race, timeGlassbench, timeProcess } from './harness.ts';

export const needs = ['shared', 'gpsim'];

const CYCLES_PER_SECOND = 4_096_000 / 4;

function timeOurs(firmware, seconds) {
  const home = scratchFolder();
  const args = ['simulate', 'an563', '--firmware', firmware, '--duration', `${seconds}s`];
  const taken = timeGlassbench(args, { env: { ...process.env, GLASSBENCH_HOME: home } });
  rmSync(home, { recursive: true });
  return taken;
}

function timeGpsim(firmware, seconds) {
  const folder = scratchFolder();
  const [script, log] = [join(folder, 'run.stc'), join(folder, 'log')];
  const cycles = seconds * CYCLES_PER_SECOND;
  writeFileSync(script, `pc=0x1ff\nbreak c ${cycles}\nrun\nquit\n`);
  const output = openSync(log, 'w');
  const taken = timeProcess('gpsim', ['-i', '-p', 'p16c55', '-c', script, firmware], {
    stdio: ['ignore', output, 'pipe'],
  });
  closeSync(output);
  if (!new RegExp(`cycle break: \\w+ = ${cycles}`).test(readFileSync(log, 'utf8')))
    throw new Error(`gpsim stopped before cycle ${cycles}.`);
  return taken;
}

export default async function* () {
  for (const [name, seconds, target] of [
    ['busy.hex', 300, 2],
    ['an563.hex', 600, 10],
  ]) {
    const firmware = shared('reference/pic', name);
    yield race({
      work: `${name}, ${seconds} simulated seconds, saved`,
      peer: 'gpsim',
      target,
      ours: () => timeOurs(firmware, seconds),
      theirs: () => timeGpsim(firmware, seconds),
    });
  }
}
