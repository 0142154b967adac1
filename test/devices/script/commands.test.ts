import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { publishedGoodwatch } from '../../fixtures/panels/maps.ts';
import { commandLine } from '../../support/cli.ts';

const cli = commandLine();

function file(name, content) {
  writeFileSync(join(cli.folder, name), content);
  return name;
}

test('panel lint names 0x0201 in the published GoodWatch map and exits with 1, and passes the shipped one', () => {
  const published = cli.run('panel', 'lint', file('published.json', JSON.stringify(publishedGoodwatch())));
  expect(published).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('(0x0201) is used by 6D and 7DP'),
  });
  expect(cli.run('panel', 'lint', 'goodwatch', '--json')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"issues":[]'),
  });
  expect(cli.run('panel', 'lint', 'missing.json').status).toBe(2);
});

test('panel tables prints the three tables', () => {
  const { stdout } = cli.run('panel', 'tables', 'xmega12');
  expect(stdout.split('\n\n')).toHaveLength(3);
  expect(stdout).toMatch(/^ +11 +0:0 +4:0 +8:0 +12:1 +8:1 +0:1 +4:1$/m);
});

test('panel voltage suggests a drive at which on and off lie either side of the thresholds', () => {
  const { best, thresholds } = cli.json('panel', 'voltage', 'xmega12');
  expect(best.bias).toBe('1/3');
  expect(best.bestV / Math.sqrt(3)).toBeGreaterThan(thresholds.fullV);
  expect(best.bestV / 3).toBeLessThan(thresholds.clearV);
  expect(cli.run('panel', 'voltage', 'scomp-hex').status).toBe(2);
});

test('a script as Windows saves it runs, and inspect gives its registers and text', () => {
  const script = Buffer.from('\ufeffwrite lcdm[0x00] 0x04\r\nshow "12:34"\r\nwait 250ms\r\n', 'utf16le');
  expect(
    cli.run('simulate', 'goodwatch', '--script', file('time.txt', script), '-o', 'time.glassbench').status,
  ).toBe(0);
  const { registers, lit, text } = cli.json('inspect', 'time.glassbench', '--at', '10ms');
  expect([text.trim(), lit.includes('AM'), registers[0]]).toMatchObject([
    '12:34',
    true,
    { address: 0x0a20, value: 4 },
  ]);
});

test('a bad script exits with 2 and names the line', () => {
  const { status, stderr } = cli.run(
    'simulate',
    'xmega12',
    '--script',
    file('bad.txt', 'wait 1s\nwrite 16 0'),
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('bad.txt:2: there is no register')]);
});
