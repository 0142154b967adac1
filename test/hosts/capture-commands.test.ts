import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { needs } from '../support/needs.ts';

function withFile(name, content) {
  const cli = commandLine();
  writeFileSync(join(cli.folder, name), content);
  return cli;
}

const BARE = '100;0,5;7\n300;1,5;7\n200;2,5;7\n';

describe('import', () => {
  it('refuses with the flag that mends it, and saves the corrected capture', () => {
    const cli = withFile('bare.txt', BARE);
    expect(cli.run('import', 'bare.txt')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/bare.txt: there is no time base.*--sample-rate/),
    });
    const flags = [
      '--sample-rate',
      '2k',
      '--separator',
      ';',
      '--channels',
      'CH1,CH2',
      '--rename',
      'CH1=COM0',
      '--channel-unit',
      'CH1=mV',
      '--channel-scale',
      'CH2=10',
    ];
    const { id } = cli.json('import', 'bare.txt', ...flags);
    expect(cli.json('info', `session:${id}`)).toMatchObject({
      duration: 0.001,
      signals: [
        { name: 'COM0', min: 0.1, max: 0.3 },
        { name: 'CH2', min: 5, max: 25 },
      ],
    });
  });

  it('previews without saving', () => {
    const cli = withFile('bare.txt', BARE);
    expect(cli.json('import', 'bare.txt', '--preview', '--sample-rate', '1MS/s').options).toMatchObject({
      separator: 'semicolon',
      decimal: 'comma',
      sampleRate: 1e6,
    });
    expect(cli.json('sessions', 'list')).toEqual([]);
  });

  it.each([
    ['--step', '0'],
    ['--time-unit', 'days'],
    ['--sample-rate', '-5'],
    ['--channel-scale', 'CH1=ten'],
    ['--rename', 'CH1'],
  ])('names the flag in %s %s', (flag, value) => {
    expect(withFile('bare.txt', BARE).run('info', 'bare.txt', flag, value)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`error: ${flag}:`),
    });
  });
});

describe('convert', () => {
  it('writes a range of chosen signals', () => {
    const cli = withFile('in.csv', 'Time (ms),A,B\n0,0,1\n2,1,1\n6,0,0\n9,0,1\n');
    expect(
      cli.run('convert', 'in.csv', '-o', 'out.csv', '--from', '1ms', '--to', '7ms', '--signals', 'A').status,
    ).toBe(0);
    expect(readFileSync(join(cli.folder, 'out.csv'), 'utf8')).toBe(
      'Time (s),A\n0.001,0\n0.002,1\n0.006,0\n0.007,0\n',
    );
  });

  it('refuses what it cannot do, and writes nothing', () => {
    const cli = withFile('in.csv', 'Time (ms),A\n0,0\n2,1\n');
    expect(cli.run('convert', 'in.csv', '-o', 'out.xlsx')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/.vcd, .sr, .csv or .glassbench/),
    });
    expect(cli.run('convert', 'in.csv', '-o', 'out.glassbench', '--to', '1ms')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/holds the whole trace/),
    });
    expect(['out.xlsx', 'out.glassbench'].filter((name) => existsSync(join(cli.folder, name)))).toEqual([]);
  });

  it.each(['vcd', 'sr', 'csv', 'glassbench'])(
    'gives a simulation the same verdict and offsets through .%s',
    (extension) => {
      const cli = commandLine();
      // An uneven divider puts DC on the glass, so there is more than zeros to compare.
      const { id } = cli.json('simulate', 'an563', '--duration', '1.2s', '--set', 'r0=7k');
      const before = cli.json('check', `session:${id}`);
      expect(before.verdict).toBe('fail');
      expect(cli.run('convert', `session:${id}`, '-o', `out.${extension}`).status).toBe(0);
      const after = cli.json('check', `out.${extension}`, '--panel', 'an563');
      expect(after.verdict).toBe(before.verdict);
      expect(after.segments).toMatchObject(
        before.segments.map(({ id, dcMv, lit }) => ({ id, lit, dcMv: expect.closeTo(dcMv, 1) })),
      );
    },
  );
});

describe('capture', () => {
  it('scans and records the demo driver', (context) => {
    needs(context, 'sigrok-cli');
    const cli = commandLine();
    expect(cli.json('capture', '--scan', '--driver', 'demo')).toMatchObject([
      { driver: 'demo', triggers: expect.arrayContaining(['r']) },
    ]);
    const { id } = cli.json(
      'capture',
      '--driver',
      'demo',
      '--channels',
      'D0,A1',
      '--sample-rate',
      '100kHz',
      '--samples',
      '2k',
    );
    expect(cli.json('info', `session:${id}`)).toMatchObject({
      duration: 0.01999,
      signals: [
        { name: 'D0', kind: 'logic' },
        { name: 'A1', kind: 'analog' },
      ],
    });
  });

  it('asks for a driver and a length', () => {
    const cli = commandLine();
    expect(cli.run('capture', '--time', '1s')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--driver/),
    });
    expect(cli.run('capture', '--driver', 'demo')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--time or --samples/),
    });
  });
});
