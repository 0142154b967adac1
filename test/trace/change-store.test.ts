import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ChangeStore } from '../../src-main/trace/change-store.ts';
import { CHUNK_SIZE } from '../../src-main/trace/chunk.ts';

const changesOf = (signal) =>
  Array.from({ length: signal.count }, (_, i) => [signal.tickOf(i), signal.value(i)]);

/** Of the values at one tick the last, and of equal values in a row the first. */
const settled = (points) =>
  points
    .filter(([tick], i) => tick !== points[i + 1]?.[0])
    .filter(([, value], i, all) => i === 0 || ![value].includes(all[i - 1][1]));

const step = fc.oneof(fc.constantFrom(0, 0, 1, 2 ** 28 - 1, 2 ** 28, 2 ** 31, 2 ** 40 + 1), fc.nat(1000));
const value = fc.oneof(
  fc.constantFrom(0, 1, 2, 3, 4, -1, -0, NaN, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), 2 ** 53 - 1),
  fc.double({ noDefaultInfinity: true }),
);

it('gives back every change exactly, wherever two threads parted the file', () => {
  const moves = fc.array(fc.tuple(fc.nat(2), step, value), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(moves, fc.nat(300), fc.integer(), (list, cut, firstTick) => {
      const keepsRepeats = [false, false, true];
      const [head, tail] = [new ChangeStore(keepsRepeats), new ChangeStore(keepsRepeats)];
      const points = [[], [], []];
      let tick = firstTick;
      list.forEach(([index, ticks, level], at) => {
        tick += ticks + Number(at === cut);
        (at < cut ? head : tail).set(index, tick, level);
        points[index].push([tick, level]);
      });
      head.absorb(structuredClone(tail.contents()));
      for (const [index, own] of points.entries()) {
        const signal = head.signal(index, { name: 'a', kind: 'analog' });
        expect(changesOf(signal)).toEqual(keepsRepeats[index] ? own : settled(own));
      }
    }),
    { seed: 563, numRuns: 200 },
  );
});

it('makes the same chunks in any order, and again after it has dropped them', () => {
  const count = 2100 * CHUNK_SIZE + 5;
  const store = new ChangeStore([false]);
  for (let i = 0; i < count; i++) store.append(0, 7 * i, i & 1);
  const signal = store.signal(0, { name: 'clock', kind: 'logic' });
  const first = signal.chunk(0);
  for (let number = signal.chunkCount - 1; number >= 0; number--) {
    const [peeked, kept] = [signal.peek(number).ticks[4], signal.chunk(number).ticks[4]];
    expect([peeked, kept]).toEqual([7 * (number * CHUNK_SIZE + 4), 7 * (number * CHUNK_SIZE + 4)]);
  }
  expect(signal.chunk(0)).not.toBe(first);
  expect(signal.chunk(0)).toEqual(first);
  expect(signal.chunk(2100)).toEqual({
    ticks: Float64Array.from([5, 4, 3, 2, 1], (back) => 7 * (count - back)),
    values: Uint8Array.of(0, 1, 0, 1, 0),
  });
});
