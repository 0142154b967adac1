import { expect, test } from 'vitest';
import { describeWaveform } from '../../src-main/analysis/describe.ts';

test('only one common with two levels is called static', () => {
  const described = (...commons) => describeWaveform({ commons, bias: 'static', type: 'A', swingV: 5 });
  expect(described('COM')).toBe('1 common, static, 5 V');
  expect(described('COM0', 'COM1', 'COM2')).toBe('3 commons, two levels, 5 V');
});
