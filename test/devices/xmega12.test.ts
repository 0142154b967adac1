import { expect, test } from 'vitest';
import { xmega12 } from '../../src-main/devices/xmega12/device.ts';
import { XMEGA_BITS, XMEGA_CHANGES } from '../fixtures/panels/maps.ts';
import { formula, simulate, simulateExample, textsOf, worstDcMv, worstRmsError } from './script/bench.ts';

test('each bit of the memory lights exactly its segment of the map, or nothing', () => {
  const lights = new Map([
    ...XMEGA_BITS.flatMap((row, index) =>
      row.map((place, stroke) => [place, `${11 - index}${'ABCDEFG'[stroke]}`]),
    ),
    ...Object.entries({ '12:4': 'DP1', '14:0': 'DP2', '13:0': 'COLON1', '14:4': 'COLON2' }),
    ...Object.entries({ '3:0': 'BATTERY', '7:0': 'LEVEL1', '11:0': 'LEVEL2', '15:0': 'LEVEL3' }),
  ]);
  const places = Array.from({ length: 128 }, (_, index) => [index >> 3, index % 8]);
  const steps = places.map(
    ([register, bit]) => `write ${register} ${1 << bit}\nwait 250ms\nwrite ${register} 0`,
  );
  const run = simulate(xmega12, steps.join('\n'));
  const lit = places.map((_, index) => run.at(0.25 * index + 0.2).lit);
  expect(lit).toEqual(places.map((place) => [lights.get(place.join(':'))].filter(Boolean)));
  expect(lit.flat()).toHaveLength(92);
});

test('the drive is 1/3 bias, type B, 3 V and 32 Hz, within 0.1% of the formula and free of DC', () => {
  const { check } = simulate(xmega12, 'show "0123456789"\nwait 1s');
  expect(check.drive).toMatchObject({
    bias: '1/3',
    type: 'B',
    swingV: 3,
    frameHz: 32,
    balancePeriod: 1 / 16,
  });
  expect(worstRmsError(check.segments, formula(4, 3, 3))).toBeLessThan(0.001);
  expect(worstDcMv(check)).toBeLessThan(1);
  expect(check.findings).toEqual([]);
});

test("the glass is upside down: a 1 lights the maker's E and F, 6 and 9 have tails, 7 has three strokes", () => {
  const strokes = (text) =>
    simulate(xmega12, `show "${text}"`)
      .at(0)
      .lit.map((id) => id.slice(1))
      .join('');
  expect([...'1679'].map(strokes)).toEqual(['EF', 'ABCDFG', 'DEF', 'ACDEFG']);
});

test('the counter writes the registers of exactly the commons in the change table', () => {
  const script = [...'0123456789012'].map((numeral) => `show "${numeral}"`).join('\n');
  const writes = simulate(xmega12, script).trace.writes.around(Infinity, 100, 0);
  const wrote = (line, com) =>
    writes.some(({ origin, register }) => origin === line && register === `DATA${4 * com + 2}`);
  const rows = XMEGA_CHANGES.map((_, row) =>
    [0, 1, 2, 3].map((com) => (wrote(row + 1, com) ? 'X' : '.')).join(''),
  );
  expect(rows).toEqual(XMEGA_CHANGES);
});

test('a write between two type B frames unbalances that one period', () => {
  // 11A goes from V/3 to V in one of the period's eight phases: 2 V / 8.
  const run = simulate(xmega12, 'wait 140ms\nwrite 0 0x01\nwait 1860ms');
  const index = run.setup.panel.segments.findIndex(({ id }) => id === '11A');
  expect([0.1, 0.15, 0.2].map((seconds) => Math.round(run.at(seconds).dcMv[index]) || 0)).toEqual([
    0, 250, 0,
  ]);
  const segment = run.check.segments.find(({ id }) => id === '11A');
  expect(segment.worstPeriodDcMv).toBeCloseTo(250, 3);
  expect(segment.dcMv).toBeCloseTo(250 / 16, 3);
  expect(run.check.findings.find(({ code }) => code === 'split-period').message).toMatch(/^Line 2: .*"sync"/);
});

test('writes after waits of whole periods are balanced, and after an odd number of frames they are not', () => {
  const after = (wait) => simulate(xmega12, `show "12:34"\nwait ${wait}\nshow "56:78"\nwait 100ms`);
  const round = after('250ms');
  expect(textsOf(round.check)).toEqual(['12:34', '56:78']);
  expect(worstDcMv(round.check)).toBeLessThan(1);
  expect(after('9 frames').findings()).toEqual(['split-period']);
});

test('the same write after a sync leaves every period balanced', () => {
  const run = simulate(xmega12, 'wait 140ms\nsync\nwrite 0 0x01\nwait 1s');
  expect(worstDcMv(run.check)).toBeLessThan(1);
  expect(run.findings()).toEqual([]);
});

test('the counter example counts to 12 beside a full battery', () => {
  const run = simulateExample(xmega12, 'counter');
  expect(textsOf(run.check)).toEqual(Array.from({ length: 13 }, (_, count) => String(count)));
  expect(run.at(0).lit).toEqual(expect.arrayContaining(['BATTERY', 'LEVEL1', 'LEVEL2', 'LEVEL3']));
});

test('a pin is traced back to the script line that last wrote for it', () => {
  const { setup, trace } = simulate(xmega12, 'write 4 0x01  # 11B\nwrite 1 0x01\nwait 1s');
  expect(xmega12.explain({ ...setup, trace }, 'SEG0', trace.endTick)).toMatchObject([
    { line: 1, text: 'write 4 0x01  # 11B' },
  ]);
});
