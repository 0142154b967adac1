import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitBounds } from '../../../src-main/hosts/electron/placement.ts';

const laptop = { x: 0, y: 30, width: 1366, height: 738 };
const monitor = { x: -2560, y: 0, width: 2560, height: 1440 };
const onMonitor = { x: -2400, y: 100, width: 2000, height: 1200 };

test('a window stays where it was while its screen is there', () => {
  expect(fitBounds(onMonitor, [laptop, monitor])).toEqual(onMonitor);
});

test('a window whose screen has gone moves to the first one, and shrinks to fit', () => {
  expect(fitBounds(onMonitor, [laptop])).toEqual(laptop);
});

test('a first window is in the middle', () => {
  expect(fitBounds(undefined, [monitor, laptop])).toEqual({ x: -2000, y: 270, width: 1440, height: 900 });
});

test('on a screen that is too small, the title bar stays in reach', () => {
  const small = { x: 0, y: 30, width: 800, height: 570 };
  expect(fitBounds(undefined, [small])).toEqual({ x: 0, y: 30, width: 1024, height: 700 });
});

test('whatever was saved, the window is at least 1024 by 700 and wholly on one screen', () => {
  const number = fc.integer({ min: -5000, max: 5000 });
  fc.assert(
    fc.property(fc.record({ x: number, y: number, width: number, height: number }), (saved) => {
      const { x, y, width, height } = fitBounds(saved, [laptop, monitor]);
      const holds = (area) =>
        x >= area.x && y >= area.y && x + width <= area.x + area.width && y + height <= area.y + area.height;
      return width >= 1024 && height >= 700 && [laptop, monitor].some(holds);
    }),
  );
});
