import { expect, test } from 'vitest';
import { settledStates } from '../../src-main/controllers/settling.ts';

const model = { registers: [0, 1, 2, 3].map((address) => ({ name: `R${address}`, address, bits: 8 })) };

/** Updates that each write their number to four registers. Times are in µs. */
function statesOf(updates, { write, pause }) {
  const stores = Array.from({ length: 4 * updates }, (_, at) => ({
    tick: 1000 + at * write + (at >> 2) * pause,
    word: ((at % 4) << 16) | 0xff00 | ((at >> 2) + 1),
  }));
  const time = { ticksPerSecond: 1e6, startTick: 0, endTick: 2e6 };
  const history = {
    toTick: Float64Array.from(stores, ({ tick }) => tick),
    words: Uint32Array.from(stores, ({ word }) => word),
  };
  return Array.from(settledStates(history, model, time), ({ memory, fromTick }) => ({
    values: [...memory.values],
    fromTick,
  }));
}

test('memory that is rewritten without rest shows only whole updates, and none stays for much over 10 ms', () => {
  const states = statesOf(200, { write: 300, pause: 1000 });
  for (const { values } of states) expect(new Set(values).size).toBe(1);
  const held = states.slice(1).map(({ fromTick }, index) => fromTick - states[index].fromTick);
  // An update and its pause take 2.2 ms.
  expect(Math.max(...held)).toBeLessThan(10_000 + 2 * 2200);
  expect(states.at(-1).values).toEqual([200, 200, 200, 200]);
});

test('a slow update that is followed by a rest is one picture', () => {
  const states = statesOf(5, { write: 9000, pause: 300_000 });
  expect(states.map(({ values }) => values.join(''))).toEqual([
    '0000',
    '1111',
    '2222',
    '3333',
    '4444',
    '5555',
  ]);
});
