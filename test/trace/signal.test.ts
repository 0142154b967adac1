import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SampleBuilder, SignalBuilder } from '../../src-main/trace/builder.ts';
import { HIGH, labelOf, LOW, X } from '../../src-main/trace/levels.ts';
import { SignalReader } from '../../src-main/trace/reader.ts';
import { Trace } from '../../src-main/trace/trace.ts';
import { WriteLogBuilder } from '../../src-main/trace/writes.ts';

const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 1, maxLength: 40 });

/** Repeats a short pattern of [gap, value] until it spans several chunks. */
function build(pattern) {
  const builder = new SignalBuilder({ name: 'a', kind: 'logic' });
  const byTick = new Map();
  for (let i = 0, tick = -50; i < 20_000; i++) {
    const [gap, value] = pattern[i % pattern.length];
    builder.set((tick += gap), value);
    byTick.set(tick, value);
  }
  const changes = [...byTick].filter(([, value], i, all) => i === 0 || all[i - 1][1] !== value);
  return { signal: builder.finish(), changes };
}

describe('a signal', () => {
  test('keeps the last value at each tick and drops repeats, across chunks', () => {
    fc.assert(
      fc.property(steps, (pattern) => {
        const { signal, changes } = build(pattern);
        const read = [];
        for (const reader = new SignalReader(signal); reader.nextTick < Infinity;) {
          reader.advance();
          read.push([reader.tick, reader.value]);
        }
        expect(read.join()).toBe(changes.join());
      }),
    );
  });

  test('gives the value in force at any tick', () => {
    fc.assert(
      fc.property(steps, fc.integer({ min: -60, max: 40_000 }), (pattern, tick) => {
        const { signal, changes } = build(pattern);
        const expected = changes.findLast(([at]) => at <= tick)?.[1] ?? X;
        expect(signal.valueAt(tick)).toBe(expected);
        expect(new SignalReader(signal, tick).value).toBe(expected);
        expect(new SignalReader(signal).advanceTo(tick)).toBe(expected);
      }),
    );
  });

  test('of even samples stores no times', () => {
    const builder = new SampleBuilder();
    for (let i = 0; i < 10_000; i++) builder.push(i);
    const signal = builder.finish({ name: 'v', sampling: { firstTick: -30, stepTicks: 3 } });
    expect(signal.chunk(1).ticks).toBeNull();
    expect([signal.valueAt(-31), signal.valueAt(-30), signal.valueAt(15_001)]).toEqual([NaN, 0, 5010]);
    expect(signal.range()).toEqual({ min: 0, max: 9999 });
  });

  test('that is linear is read between its points', () => {
    const builder = new SignalBuilder({ name: 'v', kind: 'analog', linear: true });
    builder.append(0, 1);
    builder.append(8, 5);
    expect(builder.finish().valueAt(2)).toBe(2);
  });

  test('leaves labels and unknown levels out of its range', () => {
    const bus = new SignalBuilder({ name: 'b', kind: 'bus', width: 4 });
    bus.setLabel(0, 'xx01');
    bus.set(1, 9);
    bus.set(2, 3);
    const signal = bus.finish();
    expect(labelOf(signal.labels, signal.valueAt(0))).toBe('xx01');
    expect(signal.range()).toEqual({ min: 3, max: 9 });
    const pin = new SignalBuilder({ name: 'p', kind: 'logic' });
    pin.set(0, X);
    pin.set(1, HIGH);
    expect(pin.finish().range()).toEqual({ min: HIGH, max: HIGH });
  });
});

test('a trace finds a signal without its scope or case, unless two fit', () => {
  const signals = ['top.clk', 'top.a.rx', 'top.b.rx'].map((name) => {
    const builder = new SignalBuilder({ name, kind: 'logic' });
    builder.set(0, LOW);
    return builder.finish();
  });
  const trace = new Trace({ ticksPerSecond: 1, startTick: 0, endTick: 1, signals });
  expect(trace.signal('CLK').name).toBe('top.clk');
  expect(() => trace.signal('rx')).toThrow('fits more than one signal: top.a.rx and top.b.rx');
  expect(() => trace.signal('tx')).toThrow('there is no signal "tx"');
});

test('the write log keeps repeated values, with their origins, in time order', () => {
  const builder = new WriteLogBuilder();
  builder.add('A', 10, 0xffff, 2047);
  builder.add('B', 15, 1, 3);
  builder.add('A', 20, 0xffff, 4);
  const log = builder.finish();
  expect(log.last('A', 19)).toEqual({ register: 'A', tick: 10, value: 0xffff, origin: 2047 });
  expect(log.last('B', 14)).toBeUndefined();
  expect(log.around(15, 1, 5).map((write) => write.tick)).toEqual([15, 20]);
});
