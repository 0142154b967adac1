import { expect, test } from 'vitest';
import { detectGlass } from '../../../src-main/glass/detect/detect.ts';
import { checkOf, only, record } from './scope.ts';

/** One level for each of four phases, as shares of 5 V. */
const pin =
  (...levels) =>
  (seconds) =>
    5 * levels[Math.floor(seconds / 5e-3) % 4];
const midway = (a, b) => (seconds) => (a(seconds) + b(seconds)) / 2;

const [A, B, C, D] = [pin(1, 1, 0, 1), pin(1, 0, 0, 0), pin(1, 1, 1, 0), pin(0, 1, 0, 0)];
const BOARD = {
  A,
  B,
  C,
  D,
  COM0: midway(A, B),
  COM1: midway(C, D),
  S0: pin(0, 0, 1, 1),
  S1: pin(1, 0, 0, 1),
};
const dividerDoubt = (trace) => detectGlass(trace).doubts.find(({ code }) => code === 'divider-pins');

test('the pins behind the resistors of every common are left out, with a warning', async () => {
  const trace = record(BOARD);
  expect(detectGlass(trace).segmentPins).toEqual(['S0', 'S1']);
  expect(dividerDoubt(trace)).toMatchObject({ severity: 'warning', channels: ['A', 'B', 'C', 'D'] });
  expect((await checkOf(trace)).verdict).toBe('pass');
});

test('one such pair could be two faulty segment pins, so the user decides', async () => {
  const trace = record(only(BOARD, 'A', 'B', 'COM0', 'COM1', 'S0', 'S1'));
  expect((await checkOf(trace)).verdict).toBe('inconclusive');
  expect((await checkOf(trace, { leftOut: ['A', 'B'] })).verdict).toBe('pass');
  expect((await checkOf(trace, { segmentPins: ['A', 'B'] })).verdict).toBe('fail');
});

test('a faulty pin still fails beside the dividers, even with the waveform of one of their pins', async () => {
  const { verdict, segments } = await checkOf(record({ ...BOARD, S2: A }));
  expect(verdict).toBe('fail');
  // High for three phases of four, against a common that averages half the swing.
  expect(Math.abs(segments.find(({ seg }) => seg === 'S2').dcMv - 1250)).toBeLessThan(25);
});

test('unbalanced pins that add up to no common are measured', async () => {
  const trace = record({ ...only(BOARD, 'COM0', 'COM1', 'S0'), S1: A, S2: D });
  expect(dividerDoubt(trace)).toBeUndefined();
  expect((await checkOf(trace)).verdict).toBe('fail');
});
