import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { resourcePath } from '../../src-main/resources.ts';
import { commandLine } from '../support/cli.ts';
import { needs, shared } from '../support/needs.ts';

const FAULTY = ['6A', '6C', '6D', '6E', '6F', '6G'];

test("Microchip's published firmware counts to 7 and fails at numeral 6", (context) => {
  needs(context, 'shared');
  const cli = commandLine();
  for (const file of ['an563.hex', 'an563.lst']) {
    const { id } = cli.json(
      'simulate',
      'an563',
      '--firmware',
      shared('reference/pic', file),
      '--duration',
      '9s',
    );
    const { verdict, summary, timeline, findings } = cli.json('check', `session:${id}`);
    expect([verdict, summary]).toEqual(['fail', '2500 mV on 6A, 6C, 6D, 6E, 6F and 6G from 6.47 s']);
    expect(timeline.map(({ text }) => text).join()).toBe('0000,0001,0002,0003,0004,0005,0006,0007');
    // The entries for numeral 6 in the tables of states 0 and 1, by the listing.
    expect(findings[0].cause.origins.map(({ address }) => address)).toEqual(
      expect.arrayContaining([0x04b, 0x077]),
    );
  }
});

describe('with a faulty and a correct session', () => {
  let cli;
  beforeAll(() => {
    cli = commandLine();
    cli.json('simulate', 'an563', '--example', 'numeral-6-fault', '--name', 'faulty');
    cli.json('simulate', 'an563', '--example', 'counter', '-o', 'good.glassbench');
  });

  test('-o saves to that file only', () => {
    expect(cli.json('sessions', 'list')).toMatchObject([{ id: 1, name: 'faulty' }]);
  });

  test('check exits with the verdict', () => {
    const status = (...args) => cli.run('check', ...args).status;
    expect([
      status('good.glassbench'),
      status('session:1'),
      status('session:1', '--to', '6s'),
      status('session:1', '--limit', '3V'),
      status('session:1', '--from', '1s', '--to', '1005ms'),
    ]).toEqual([0, 1, 0, 0, 3]);
  });

  test('check prints the drive, the segments and the findings', () => {
    const check = cli.json('check', 'session:1');
    expect(check).toMatchObject({
      limitMv: 60,
      drive: { commons: ['COM0', 'COM1'], bias: '1/2', type: 'B' },
    });
    expect(check.segments.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id)).toEqual(FAULTY);
    expect(check.segments.find(({ id }) => id === '6A')).toMatchObject({
      com: 'COM0',
      seg: 'RB3',
      lit: true,
      dcMv: expect.closeTo(2500, -1),
    });
    expect(check.findings[0]).toMatchObject({ code: 'dc-offset', segments: FAULTY });
    expect(cli.run('check', 'session:1').stdout).toMatch(/^FAIL {2}2[45]\d\d mV on 6A[^]*retlw/);
  });

  test('inspect reads the glass and the registers at a moment', () => {
    const { text, lit, registers } = cli.json('inspect', 'good.glassbench', '--at', '8.9s');
    expect([text, lit.filter((id) => id.startsWith('6'))]).toEqual(['0007', ['6A', '6B', '6C']]);
    expect(registers.find(({ name }) => name === 'PORTB')).toMatchObject({ address: 6 });
  });

  test('info lists the signals', () => {
    const { duration, signals } = cli.json('info', 'session:1');
    expect(duration).toBe(9);
    expect(signals[0]).toMatchObject({ name: 'COM0', kind: 'analog', min: 0, max: 5 });
    expect(signals.find(({ name }) => name === 'RB0')).toMatchObject({ kind: 'logic', min: 0, max: 1 });
  });

  test('sessions are renamed, tagged, found, copied and deleted', () => {
    const { id } = cli.json('sessions', 'duplicate', 'session:1');
    cli.json('sessions', 'rename', String(id), 'Prüfung <1>');
    cli.json('sessions', 'tag', String(id), 'rev-b');
    cli.json('sessions', 'note', String(id), 'second board');
    expect(cli.json('sessions', 'list', 'rev-b', 'board')).toMatchObject([
      { id, name: 'Prüfung <1>', verdict: 'fail' },
    ]);
    cli.json('sessions', 'delete', String(id));
    expect(cli.json('sessions', 'list').map((entry) => entry.id)).toEqual([1]);
  });

  test.each([
    [['check', 'session:99'], 'there is no session 99'],
    [['check', 'absent.vcd'], 'absent.vcd: there is no such file'],
    [['check', 'session:1', '--limit', '60'], '--limit: "60" has no unit'],
    [['check', 'session:1', '--from', '20s'], 'the trace runs from 0 s to 9 s'],
    [['inspect', 'session:1', '--at', '10s'], '10 s is outside the trace'],
    [['inspect', 'session:1', '--at', '9.0000011s'], '9.0000011 s is outside the trace'],
    [['check', 'session:1', '--from', '9.00001s'], 'the range from 9.00001 s to 9 s'],
    [['report', 'session:1', '--at', '9.0000011s', '-o', 'a.html'], 'shown at 9.0000011 s'],
    [['inspect', 'session:1'], "required option '--at"],
    [['info', 'session:1', '--colour'], "unknown option '--colour'"],
    [['check', 'good.glassbench', '--junit', './good.glassbench'], 'the output would replace an input'],
    [['convert', 'good.glassbench', '-o', 'good.glassbench'], 'the output would replace an input'],
    [['simulate', 'an563', '-o', 'run.vcd'], 'end its name in .glassbench'],
    [['sessions', 'rename', '1', ' '], 'a name cannot be empty'],
  ])('%j is refused', (args, message) => {
    expect(cli.run(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

test('devices lists settings and examples', () => {
  const [an563] = commandLine().json('devices');
  expect(an563.settings.map(({ key }) => key)).toEqual(
    expect.arrayContaining(['chip', 'clock', 'vdd', 'r0', 'r1', 'r2', 'r3']),
  );
  expect(an563.examples.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['counter', 'numeral-6-fault']),
  );
});

describe('bad input to simulate names its cause, exits with 2 and saves nothing', () => {
  const good = readFileSync(resourcePath('examples/an563/counter.hex'), 'utf8');
  const badChecksum = good
    .split('\n')
    .map((line, i) => (i === 2 ? `${line.slice(0, 10)}${line[10] === '1' ? 2 : 1}${line.slice(11)}` : line));
  test.each([
    ['a bad checksum', badChecksum.join('\n'), [], /bad\.hex:3: .*checksum/],
    ['hex for a 14-bit PIC', ':04000000FF30860047\n:00000001FF\n', [], /bad\.hex.*14-bit/],
    ['an empty file', '', [], /bad\.hex.*empty/],
    ['an unknown setting', good, ['--set', 'volts=3'], /unknown setting "volts"; this device has chip/],
    ['a setting out of range', good, ['--set', 'vdd=50V'], /setting vdd: 50V is outside/],
    ['a duration without a unit', good, ['--duration', '9'], /--duration: "9" has no unit/],
    ['a duration past the limit', good, ['--duration', '5h'], /at most 4 h/],
    ['two sources', good, ['--example', 'counter'], /--firmware and --example cannot be used together/],
  ])('%s', (_, text, args, message) => {
    const cli = commandLine();
    writeFileSync(join(cli.folder, 'bad.hex'), text);
    for (const output of [[], ['-o', 'out.glassbench']]) {
      const result = cli.run('simulate', 'an563', '--firmware', 'bad.hex', ...args, ...output);
      expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    }
    expect([cli.json('sessions', 'list'), existsSync(join(cli.folder, 'out.glassbench'))]).toEqual([
      [],
      false,
    ]);
  });
});
