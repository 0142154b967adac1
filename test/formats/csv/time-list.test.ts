import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TimeList } from '../../../src-main/formats/csv/time-list.ts';

it('gives back every time exactly, whether or not its steps are even', () => {
  const start = fc.constantFrom(0, -0.005, -6, 1.7e9, 1e-30, 1e30);
  const step = fc.constantFrom(0, 1e-9, 2e-6, 1 / 3, 250);
  fc.assert(
    fc.property(
      start,
      step,
      fc.integer({ min: 3, max: 16 }),
      fc.nat(20_000),
      (first, seconds, digits, odd) => {
        const times = Float64Array.from({ length: 13_000 }, (_, row) =>
          Number((first + (row + Number(row === odd) / 2) * seconds).toExponential(digits)),
        );
        const list = new TimeList();
        list.push(times[0]);
        for (let row = 1; row < times.length; row += 500) list.pushAll(times.subarray(row, row + 500));
        const joined = new Float64Array(times.length);
        list.forEachPiece((piece, firstRow) => joined.set(piece, firstRow));
        expect(times.findIndex((time, row) => list.at(row) !== time || joined[row] !== time)).toBe(-1);
      },
    ),
    { numRuns: 40 },
  );
});
