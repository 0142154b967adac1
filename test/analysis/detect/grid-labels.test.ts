import { expect, test } from 'vitest';
import { gridLabels } from '../../../src-main/analysis/detect/grid-labels.ts';

const textsOf = (commons, pins) => gridLabels(commons, pins).print.map(({ text }) => text);

test('a few columns have their whole names', () => {
  expect(textsOf(['top.COM0'], ['top.SEG0', 'top.SEG1'])).toEqual(['COM0', 'SEG0', 'SEG1']);
});

test('the name of a shot stands once above its channels', () => {
  expect(textsOf(['CH1'], ['shot1.CH2', 'shot1.CH3', 'shot2.CH2', 'shot2.CH3']).join(' ')).toBe(
    'CH1 CH2 CH3 shot1 CH2 CH3 shot2',
  );
});

test('many columns are numbered in steps, afresh for each port', () => {
  const pins = ['PA', 'PB', 'PC'].flatMap((port) => Array.from({ length: 11 }, (_, bit) => port + bit));
  expect(textsOf(['COM'], pins).join(' ')).toBe('COM 0 2 4 6 8 10 PA 0 2 4 6 8 10 PB 0 2 4 6 8 10 PC');
});
