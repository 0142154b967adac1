import { expect, test } from 'vitest';
import { formatMv, formatQuantity, parseQuantity } from '../../src-main/trace/units.ts';

test.each([
  ['20s', 's', 20],
  ['5 ms', 's', 0.005],
  ['250µs', 's', 0.00025],
  ['-1.5e1us', 's', -0.000015],
  ['2min', 's', 120],
  ['0', 's', 0],
  ['60mV', 'V', 0.06],
  ['4.096MHz', 'Hz', 4_096_000],
  ['9.5kΩ', 'Ω', 9500],
  ['5%', '%', 5],
])('%s reads as a quantity', (text, unit, value) => {
  expect(parseQuantity(text, unit, 'x')).toBe(value);
});

test('a number without a unit is refused unless it can mean only one thing', () => {
  expect(() => parseQuantity('9', 's', '--duration')).toThrow('--duration: "9" has no unit');
  expect(() => parseQuantity('9m', 's', '--duration')).toThrow('has no unit');
  expect(parseQuantity('9.5k', 'Ω', 'r0', true)).toBe(9500);
});

test.each(['5V', '1,5s', '', 's', '1e999s', '1e999min'])('"%s" is not a time', (text) => {
  expect(() => parseQuantity(text, 's', '--at')).toThrow('is not a time');
});

test('quantities print with a prefix and a true minus sign', () => {
  expect(formatQuantity(0.00512, 's')).toBe('5.12 ms');
  expect(formatQuantity(0.99999, 's')).toBe('1 s');
  expect(formatQuantity(3600, 's')).toBe('3600 s');
  expect(formatQuantity(4_096_000, 'Hz')).toBe('4.096 MHz');
  expect([formatMv(-62.5), formatMv(2499.76), formatMv(-0.01)]).toEqual(['−62.5 mV', '2500 mV', '0.0 mV']);
});
