import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toPin } from '../../../src-main/analysis/drive/pins.ts';
import { integrate } from '../../../src-main/analysis/measure/integrate.ts';
import { measure } from '../../../src-main/analysis/measure/measure.ts';
import { measureOffset } from '../../../src-main/analysis/measure/offset.ts';
import { groupRangeOf } from '../../../src-main/analysis/measure/range.ts';
import { integratorOf } from '../../../src-main/analysis/measure/repeated.ts';
import { SignalBuilder } from '../../../src-main/trace/builder.ts';
import { Trace } from '../../../src-main/trace/trace.ts';
import { idealDrive } from '../ideal-drive.ts';

test('integrating each different period once gives what integrating all of them does', () => {
  const period = fc.array(fc.tuple(fc.nat(19), fc.constantFrom(0, 1, 3, NaN)), { maxLength: 4 });
  const runs = fc.array(fc.tuple(period, fc.integer({ min: 1, max: 1500 })), { minLength: 1, maxLength: 6 });
  const pinOf = (list) => {
    const builder = new SignalBuilder({ name: 'pin', kind: 'analog' });
    let start = 0;
    for (const [edges, times] of list)
      for (let n = 0; n < times; n++, start += 20)
        for (const [at, volts] of edges.toSorted(([a], [b]) => a - b)) builder.set(start + at, volts);
    return toPin(builder.finish(), 0);
  };
  fc.assert(
    fc.property(runs, runs, fc.nat(19), fc.nat(3000), (segRuns, comRuns, shift, longer) => {
      const [seg, com] = [pinOf(segRuns), pinOf(comRuns)];
      const boundaries = Float64Array.from({ length: 3000 }, (_, i) => shift + 20 * i + (i > longer ? 7 : 0));
      const [quick, plain] = [integratorOf(boundaries)(seg, com), integrate(seg, com, boundaries)];
      for (const key of ['volts', 'squares', 'floatingTicks'])
        expect(quick[key].join()).toBe(plain[key].join());
    }),
    { numRuns: 40 },
  );
});

test('sliding the window only where it changes finds what sliding it over every period does', () => {
  const run = fc.record({
    ticks: fc.constantFrom(100, 100, 100, 101, 160),
    volts: fc.constantFrom(0, 0, 0, 4, 16, -16, 256),
    floating: fc.constantFrom(0, 0, 0, 1),
    times: fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 120 })),
  });
  fc.assert(
    fc.property(fc.array(run, { minLength: 1, maxLength: 30, size: 'max' }), (runs) => {
      const periods = runs.flatMap((one) => Array(one.times).fill(one));
      const boundaries = [0];
      for (const { ticks } of periods) boundaries.push(boundaries.at(-1) + ticks);
      const toTick = boundaries.at(-1);
      const request = {
        trace: { startTick: 0, endTick: toTick, ticksPerSecond: 5000 },
        panel: { thresholds: { fullV: 3 } },
        ...{ fromTick: 0, toTick, windowSeconds: 1, limitMv: 60 },
      };
      const drive = { boundaries, kinds: periods.map(() => 'whole'), stops: [], lowV: 0, highV: 3 };
      const range = groupRangeOf(request, { commons: [], crossings: [] }, drive, () => {});
      const integrals = {
        volts: Float64Array.from(periods, ({ volts }) => volts),
        floatingTicks: Float64Array.from(periods, ({ floating }) => floating),
      };
      const changes = [...periods.keys()].filter((i) => periods[i] !== periods[i - 1]);
      expect(measureOffset(range, { ...integrals, changes }, 0.002)).toEqual(
        measureOffset(range, integrals, 0.002),
      );
    }),
    { numRuns: 300 },
  );
});

test('a fault, a picture and a stop late in a long run are found where they are', () => {
  const { trace, panel } = idealDrive({
    commons: 2,
    bias: 2,
    type: 'A',
    seconds: 40,
    phaseTicks: (tick) => (tick === 39_200_000 ? 1e9 : 2000),
    alter: (pin, volts, tick, phase) => {
      if (pin === 'S1' && tick >= 16_000_000 && tick < 24_000_000) return volts + 0.1;
      return pin === 'S1' && tick >= 32_000_000 && phase < 2 ? 3 * phase : volts;
    },
  });
  const { check, history, boundaries } = measure(trace, panel, { to: 39.2 });
  expect(check.findings[0]).toMatchObject({ code: 'dc-offset', from: 16, to: 24, cause: { pins: ['S1'] } });
  expect(check.drive.periods).toBe(39.2 / 0.008);
  expect(check.segments[1].meanDcMv).toBeCloseTo((100 * 8) / 39.2, 2);
  expect(check.timeline.at(-1)).toMatchObject({ from: 32, lit: ['C0S0', 'C0S1'] });
  expect([100, 200, 300].map((step) => history[0].dcMv[step])).toEqual([0, 100, 0]);
  expect(boundaries[0].subarray(0, 4901).every((tick, i) => tick === i * 8000)).toBe(true);
  expect(measure(trace, panel).check.findings).toContainEqual(
    expect.objectContaining({ code: 'drive-stopped', from: 39.2 }),
  );
});

test.for([0, 1])(
  'static drive from port pins is cut where it balances, if the picture changes before half %i',
  (half) => {
    const { trace, panel } = idealDrive({ commons: 1, bias: 1, type: 'A', swingV: 5 });
    const pinOf = (name, levelIn) => {
      const builder = new SignalBuilder({ name, kind: 'logic', highV: 5 });
      for (let phase = 0; phase < 1000; phase++) builder.set(phase * 2000, levelIn(phase));
      return builder.finish();
    };
    const lit = (phase) => Math.floor((phase + 100 - half) / 100) % 2;
    const signals = [pinOf('C0', (phase) => phase % 2), pinOf('S0', (phase) => (phase + lit(phase)) % 2)];
    const [segment] = measure(new Trace({ ...trace, signals }), panel).check.segments;
    expect([segment.verdict, segment.worstPeriodDcMv]).toEqual(['pass', 0]);
  },
);
