import { describe, expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';

const SHORT = ['sweep', 'an563', '--duration', '1.1s'];

describe('glassbench sweep', () => {
  it('finds 62.5 mV at 5% and a loosest tolerance of 4.8% on the AN563 board', () => {
    const { worstDcMv, maxTolerancePercent } = commandLine().json('sweep', 'an563', '--tolerance', '5%');
    expect(worstDcMv).toBeCloseTo(62.5, 1);
    expect(maxTolerancePercent).toBeCloseTo(4.8, 1);
  });

  it('exits with 0 when done, and with --check as the check does', () => {
    const { run } = commandLine();
    const plain = run(...SHORT);
    expect(plain.stdout).toMatch(/^FAIL {2}With ±5% resistors, the worst corner puts −?62\.5 mV/);
    const checked = ['5%', '1%'].map((tolerance) => run(...SHORT, '--tolerance', tolerance, '--check'));
    expect([plain, ...checked].map(({ status }) => status)).toEqual([0, 1, 0]);
  });

  it('saves the worst corner, which fails the check by as much', () => {
    const { json } = commandLine();
    const { worstCorner } = json(
      ...SHORT,
      '--set',
      'VDD=3.3V',
      '--supply-tolerance',
      '10%',
      '--limit',
      '40mV',
      '-o',
      'worst.glassbench',
    );
    const { verdict, segments } = json('check', 'worst.glassbench');
    expect(verdict).toBe('fail');
    expect(segments.find(({ id }) => id === worstCorner.segment).dcMv).toBe(worstCorner.dcMv);
    expect(Math.abs(worstCorner.dcMv)).toBeCloseTo((3630 * 0.05) / 4, 1);
  });

  it.for([
    [['an563', '--tolerance', '5'], '"5" has no unit'],
    [['an563', '--tolerance', '80%'], 'at most 50%, not 80%'],
    [['an563', '--limit', '-5s'], '--limit'],
    [['scomp-hex'], 'no resistor or supply setting'],
  ])('refuses %j with exit code 2', ([args, message]) => {
    expect(commandLine().run('sweep', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
