import { expect, test } from 'vitest';
import { untornPictures } from '../../../src-main/analysis/solver/pictures.ts';

/** Each picture is its lit segments, and how many periods it lasts. */
function kept(...pictures) {
  let from = 0;
  const timeline = pictures.map(([lit, periods]) => ({ from: (from += periods) - periods, lit: [...lit] }));
  return untornPictures({ timeline, drive: { balancePeriod: 1 } }).map(({ lit }) => lit.join(''));
}

test('one period that mixes its neighbours is torn', () => {
  expect(kept(['ABC', 9], ['AB', 1], ['AD', 9])).toEqual(['ABC', 'AD']);
});

test('a longer picture stays, and so does one that has a segment of its own or blanks a steady one', () => {
  expect(kept(['ABC', 9], ['AB', 2], ['AD', 9])).toHaveLength(3);
  expect(kept(['ABC', 9], ['AE', 1], ['AD', 9])).toHaveLength(3);
  expect(kept(['ABC', 9], ['', 1], ['AD', 9])).toHaveLength(3);
});
