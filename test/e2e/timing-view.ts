import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from './fixtures.ts';

/** A VCD from signals as [declaration, name, changes], where a change is [tick, value]. */
export function vcdOf(signals, endTick, timescale = '1ns') {
  const lines = [`$timescale ${timescale} $end`];
  signals.forEach(([kind, name], i) => lines.push(`$var ${kind} s${i} ${name} $end`));
  lines.push('$enddefinitions $end');
  const changes = signals.flatMap(([, , list], i) => list.map(([tick, value]) => [tick, `${value}s${i}`]));
  for (const [tick, group] of Map.groupBy(
    changes.sort(([a], [b]) => a - b),
    ([at]) => at,
  ))
    lines.push(`#${tick}`, group.map(([, text]) => text).join('\n'));
  return `${lines.join('\n')}\n#${endTick}\n`;
}

const times = (count, change) => Array.from({ length: count }, (_, i) => change(i));
const uartBits = [...'Hi'].flatMap((letter) => [
  0,
  ...times(8, (bit) => (letter.charCodeAt(0) >> bit) & 1),
  1,
]);

/** One millisecond. D3 to D0 count every 50 µs, and `rx` sends "Hi" at 100 kbaud from 200 µs. */
export const BOARD = vcdOf(
  [
    ['wire 1', 'clk', times(200, (i) => [10_000 * (i >> 1) + 3000 * (i % 2), 1 - (i % 2)])],
    [
      'wire 1',
      'cs',
      [
        [0, 1],
        [305_000, 0],
        [705_000, 1],
      ],
    ],
    ...times(4, (bit) => ['wire 1', `D${bit}`, times(20, (i) => [50_000 * i, (i >> bit) & 1])]),
    [
      'wire 8',
      'data',
      [
        [0, 'bx '],
        [100_000, 'b111111 '],
        [500_000, 'b11111110 '],
        [900_000, 'bz '],
      ],
    ],
    [
      'wire 1',
      'tri',
      [
        [0, 0],
        [250_000, 1],
        [500_000, 'z'],
        [750_000, 'x'],
      ],
    ],
    [
      'wire 1',
      'glitch',
      [
        [0, 0],
        [605_000, 1],
        [605_001, 0],
      ],
    ],
    [
      'real 64',
      'vdd',
      [
        [0, 'r4 '],
        [400_000, 'r1 '],
        [800_000, 'r3 '],
      ],
    ],
    ['wire 1', 'rx', [[0, 1], ...uartBits.map((bit, i) => [200_000 + 10_000 * i, bit])]],
  ],
  1_000_000,
);

/** The timing diagram as a user sees it. Times are in seconds. */
export function timingOf(page) {
  const region = page.getByRole('region', { name: 'Timing' });
  const picture = region.getByRole('img', { name: 'Waveforms' });
  const rows = region.getByRole('list', { name: 'Rows' }).getByRole('listitem');
  const view = {
    region,
    picture,
    cursor: region.getByRole('textbox', { name: 'Cursor', exact: true }),
    second: region.getByRole('textbox', { name: 'Second cursor' }),
    remark: region.getByRole('status', { name: 'Timing remark' }),
    statistics: region.getByRole('group', { name: 'Statistics' }),
    row: (name) => region.getByRole('listitem', { name, exact: true }),
    label: (name) => view.row(name).getByRole('button').first(),
    value: (name) => view.row(name).locator('.value'),
    names: () => rows.evaluateAll((items) => items.map((item) => item.ariaLabel)),
    expectNames: (names) =>
      expect.poll(async () => (await view.names()).slice(0, names.length)).toEqual(names),

    async range() {
      await expect(picture).toHaveAttribute('aria-busy', 'false');
      return picture.evaluate(({ dataset }) => [Number(dataset.from), Number(dataset.to)]);
    },

    /** Within a pixel or two. */
    expectRange: (from, to) =>
      expect
        .poll(async () =>
          (await view.range()).map((time) => Math.round(((time - from) / (to - from)) * 200) + 0),
        )
        .toEqual([0, 200]),

    /** Where a moment of a row is on the page. */
    async point(name, time) {
      const [from, to] = await view.range();
      const [plot, row] = [await picture.boundingBox(), await view.row(name).boundingBox()];
      return [plot.x + ((time - from) / (to - from)) * plot.width, row.y + row.height / 2];
    },

    async click(name, time, key = undefined) {
      if (key) await page.keyboard.down(key);
      await page.mouse.click(...(await view.point(name, time)));
      if (key) await page.keyboard.up(key);
    },

    async drag([x, y], [toX, toY], key = undefined) {
      if (key) await page.keyboard.down(key);
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(toX, toY, { steps: 4 });
      await page.mouse.up();
      if (key) await page.keyboard.up(key);
    },

    async goTo(time, field = view.cursor) {
      await field.fill(time);
      await field.press('Enter');
    },

    /** A row's device pixels as lines of `#rrggbb`. */
    async pixels(name) {
      await view.range();
      const row = await view.row(name).boundingBox();
      const lines = await picture.locator('canvas').evaluate((canvas, { y, height }) => {
        const top = Math.round((y - canvas.getBoundingClientRect().top) * devicePixelRatio);
        const count = Math.round((height - 1) * devicePixelRatio);
        const { data } = canvas.getContext('2d').getImageData(0, top, canvas.width, count);
        const hex = (at) =>
          `#${((1 << 24) | (data[at] << 16) | (data[at + 1] << 8) | data[at + 2]).toString(16).slice(1)}`;
        return Array.from({ length: count }, (_, line) =>
          Array.from({ length: canvas.width }, (_, x) => hex(4 * (line * canvas.width + x))).join(),
        );
      }, row);
      return lines.map((line) => line.split(','));
    },

    colour: (name) =>
      page.evaluate(
        (one) => getComputedStyle(document.documentElement).getPropertyValue(`--${one}`).trim(),
        name,
      ),
  };
  return view;
}

export async function openCapture(app, text = BOARD, name = 'board.vcd') {
  const path = join(app.cli.folder, name);
  writeFileSync(path, text);
  await app.openFile(path);
  const view = timingOf(app.page);
  await view.range();
  return view;
}

export async function openExample(app, device, name) {
  await app.runExample(device, name);
  const view = timingOf(app.page);
  await view.range();
  return view;
}
