// What someone types before reading more than the README.
import { execSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resourcePath } from '../../src-main/resources.ts';
import { holtek, HOLTEK_SET_UP, threeWire } from '../controllers/buses.ts';
import { commandLine, launcher } from '../support/cli.ts';
import { saleaeDigital, saleaeFile } from '../support/native-files.ts';
import { writeWholeGlass } from '../support/shots.ts';

const cli = commandLine();
const example = (device, file) => resourcePath('examples', device, file);

test("each refusal of an Arduino's hex file says what to type next", () => {
  copyFileSync(example('avr', 'static-digit.hex'), join(cli.folder, 'sketch.ino.hex'));
  expect(cli.run('check', 'sketch.ino.hex').stderr).toContain('"glassbench simulate FILE"');
  const [chip] = /--set chip=\w+/.exec(cli.run('simulate', 'sketch.ino.hex').stderr);
  expect(cli.json('simulate', 'sketch.ino.hex', ...chip.split(' '), '--duration', '3s').verdict).toBe('pass');
});

test('a file picks its device, or follows its name', () => {
  const deviceOf = (...args) =>
    cli.json('info', `session:${cli.json('simulate', ...args, '--duration', '50ms').id}`).device;
  writeFileSync(join(cli.folder, 'show.txt'), 'show "12"');
  expect([
    deviceOf(example('an563', 'counter.hex')),
    deviceOf('avr', example('avr', 'butterfly.elf')),
    deviceOf('xmega12', 'show.txt'),
  ]).toEqual(['an563', 'avr', 'xmega12']);
  expect(cli.run('simulate', 'show.txt').stderr).toMatch(/no device .* ht1621/);
  expect(cli.run('simulate', 'xmega12', 'show.txt', '--script', 'other.txt').status).toBe(2);
  expect(cli.run('check', example('avr', 'butterfly.elf')).stderr).toContain('"glassbench simulate FILE"');
});

test("the advice for a bus in a .sal file can be pasted into a shell, though Logic's channel names hold spaces", () => {
  const trace = threeWire([
    100,
    ...HOLTEK_SET_UP,
    holtek.write(0, 1, 2, 4, 8),
    holtek.write(4, 0, 0),
    100,
  ]).trace();
  const members = trace.signals.map((signal, index) => {
    const edges = Array.from({ length: signal.count }, (_, at) => signal.tickOf(at));
    const runs = edges.map((tick, at) => (edges[at + 1] ?? trace.endTick + 1) - tick);
    return [`digital-${index}.bin`, saleaeDigital([{ level: 1, runs }])];
  });
  const names = ['Channel 0', 'Channel 1', 'Channel 2'];
  writeFileSync(join(cli.folder, 'meter.sal'), saleaeFile(Object.fromEntries(members), { names }));
  const { stdout, stderr } = cli.run('inspect', 'meter.sal', '--at', '1ms');
  expect(stdout).toBe('There is no glass to show.\n');
  const [advice] = /-P .*(?= shows its display)/.exec(stderr);
  const shown = execSync(`"${process.execPath}" "${launcher}" inspect meter.sal --at 1ms --json ${advice}`, {
    cwd: cli.folder,
    env: { ...process.env, GLASSBENCH_HOME: cli.home },
    stdio: 'pipe',
  });
  expect(JSON.parse(shown).lit).toEqual(['COM0×SEG0', 'COM1×SEG1', 'COM2×SEG2', 'COM3×SEG3']);
});

test("a scope's capture of glass is not taken for a bus while the panel is unwired", () => {
  const shots = writeWholeGlass(cli.folder);
  const { findings } = cli.json('check', ...shots, '--reference', 'CH1', '--panel', 'an563');
  expect(findings.map(({ message }) => message).join()).not.toContain('The traffic fits');
});
