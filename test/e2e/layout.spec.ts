import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCapture } from '../../src-main/formats/capture.ts';
import { Library } from '../../src-main/sessions/library.ts';
import { holtek, HOLTEK_SET_UP, threeWire } from '../controllers/buses.ts';
import { bytesOf, Wires } from '../decoders/wires.ts';
import { expect, test } from './fixtures.ts';
import { openExample, timingOf } from './timing-view.ts';

test.use({ viewport: { width: 1366, height: 768 } });

const sidebar = (page) => page.getByRole('navigation', { name: 'Examples and sessions' });
const bottomOf = async (locator) => locator.evaluate((element) => element.getBoundingClientRect().bottom);

test('twelve analog rows show at once, on one scale that is marked at the levels', async ({ app, page }) => {
  const view = await openExample(app, 'xmega12', 'counter');
  await expect(sidebar(page)).toHaveCount(0);
  await page.locator('[data-segment="0A"]').click();
  await view.expectNames(['0A SEG−COM']);
  const names = (await view.names()).slice(0, 12);
  expect(names).toHaveLength(12);
  for (const name of names) {
    await expect(view.row(name)).toBeInViewport({ ratio: 1 });
    expect((await view.row(name).boundingBox()).height).toBeGreaterThanOrEqual(40);
  }
  // 1/3 bias of 3 V, also on a pin whose segments are all off and which never leaves 1 V and 2 V.
  for (const name of names.slice(1))
    await expect(view.row(name).locator('.mark')).toHaveText(['0 V', '1 V', '2 V', '3 V']);

  await page.getByRole('button', { name: 'Sidebar', exact: true }).click();
  await expect(sidebar(page)).toBeVisible();
});

test('few rows grow into a tall window, and give the height back in a short one', async ({ app, page }) => {
  const view = await openExample(app, 'generic', 'numerals');
  const height = async () => (await view.row('COM0').boundingBox()).height;
  const usual = await height();
  await page.setViewportSize({ width: 1920, height: 1200 });
  await expect.poll(height).toBeGreaterThan(usual);
  await expect(view.row((await view.names()).at(-1))).toBeInViewport({ ratio: 1 });
  await page.setViewportSize({ width: 1366, height: 768 });
  await expect.poll(height).toBe(usual);
});

test('a plain bus has no Registers pane', async ({ page, app }) => {
  await page
    .getByRole('region', { name: 'Decode a bus' })
    .getByRole('button', { name: 'Try a sample' })
    .click();
  await expect(page.getByRole('grid')).toBeVisible();
  await app.idle();
  await expect(page.getByRole('tablist', { name: 'Panes' }).getByRole('tab')).toHaveText([
    'Decoders',
    'Measurements',
    'Channels',
    'Notes',
  ]);
});

test('a bus capture has nothing about glass, fifteen table lines, and notices that cover nothing', async ({
  app,
  page,
}) => {
  const wires = new Wires({ SCL: 1, SDA: 1 });
  const pulse = (rs, nibble) => wires.i2c([0x4e, (nibble << 4) | 4 | rs, (nibble << 4) | rs]);
  for (const nibble of [3, 3, 3, 2, 2, 8]) pulse(0, nibble);
  for (const byte of bytesOf('Fifteen lines')) for (const nibble of [byte >> 4, byte & 15]) pulse(1, nibble);
  const path = join(app.cli.folder, 'bus.vcd');
  await writeCapture(wires.trace(), path);
  await app.openFile(path);
  await page.getByRole('button', { name: 'Add a decoder…' }).click();
  await expect(app.verdict).toHaveCount(0);
  await page.getByLabel('Stack on it').selectOption('hd44780');
  await page.getByRole('button', { name: 'Decode', exact: true }).click();
  await expect(page.getByRole('img', { name: /^Screen:/ })).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('grid').getByRole('row').nth(15)).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Command' }).fill('show the pane');
  await expect(page.getByRole('listbox')).toContainText('Decoders');
  await expect(page.getByRole('listbox')).not.toContainText(/Findings|Wiring|Solver|DC offset|Map/);
  await page.keyboard.press('Escape');

  await timingOf(page).goTo('soon');
  const notice = await page.getByRole('alert').boundingBox();
  expect(await bottomOf(page.getByRole('main'))).toBeLessThanOrEqual(notice.y);
  expect(notice.y + notice.height).toBeLessThanOrEqual(768);
});

test('a sniffed bus has fifteen lines below its glass, and shows what was never written as unknown', async ({
  app,
  page,
}) => {
  const path = join(app.cli.folder, 'bus.vcd');
  const writes = Array.from({ length: 16 }, (_, address) => holtek.write(address, 0b0001));
  await writeCapture(
    threeWire([...HOLTEK_SET_UP, ...writes, 200_000, holtek.write(31, 0b0001)]).trace(),
    path,
  );
  await app.start(`session:${app.cli.json('import', path, '-P', 'ht1621').id}`);
  const glass = page.getByRole('region', { name: 'Glass', exact: true });
  const cell = (id) => glass.locator(`[data-segment="${id}"]`);
  await app.pane('Decoders');
  await expect(page.getByRole('grid').getByRole('row').nth(15)).toBeInViewport({ ratio: 1 });

  await timingOf(page).goTo('150ms');
  await expect(cell('COM0×SEG0')).toHaveAttribute('data-lit', 'true');
  await expect(cell('COM1×SEG0')).toHaveAttribute('data-lit', 'false');
  await expect(cell('COM0×SEG31')).toHaveAttribute('data-lit', 'unknown');
  await app.pane('Registers');
  await expect(page.locator('[data-register=SEG31] [data-bit]')).toHaveText(['?', '?', '?', '?']);
  await expect(page.locator('[data-register=SEG0] [aria-pressed=true]')).toHaveCount(1);
});

test("a scope's capture of a serial line has no banner about glass", async ({ app, page }) => {
  const path = join(app.cli.folder, 'serial.csv');
  const volts = (i) => 3.3 * Number(((i >> 3) ** 2 % 11) % 2) + (i % 7) / 100;
  const lines = Array.from({ length: 200 }, (_, i) => `${i},${volts(i)},${(i % 5) / 100}`);
  writeFileSync(path, ['Time (us),CH1 (V),CH2 (V)', ...lines].join('\n'));
  await app.openFile(path);
  await expect(page.getByRole('button', { name: 'Add a decoder…' })).toBeVisible();
  await expect(app.verdict).toHaveCount(0);
});

test('an analog capture in which no glass is found says so', async ({ app }) => {
  const path = join(app.cli.folder, 'ramps.csv');
  writeFileSync(
    path,
    ['Time (s),CH1 (V),CH2 (V)', ...Array.from({ length: 99 }, (_, i) => `${i},${i / 50},${i / 70}`)].join(
      '\n',
    ),
  );
  await app.openFile(path);
  await expect(app.verdict).toContainText(/glass/i);
});

test('a layout that the first release saved opens with its theme, sidebar, pane and rows', async ({
  app,
  page,
}) => {
  app.cli.json('simulate', 'an563', '--example', 'counter', '--duration', '1s');
  await page.goto('about:blank');
  const library = new Library(app.cli.home);
  library.setPreference('window', {
    theme: 'dark',
    sidebar: true,
    upperPercent: 60,
    bareUpperPercent: 32,
    glassPercent: 70,
  });
  library.setDocument(1, 'window', { cursor: 0, selection: { segment: '6B' }, pane: 'session' });
  library.setDocument(1, 'timing', {
    styles: [{ key: 'signal:COM1', name: 'Back' }],
    groups: [],
    pinned: [],
    filter: '',
  });
  library.close();
  await app.start('session:1');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(sidebar(page)).toBeVisible();
  await expect(page.getByRole('tab', { name: 'Notes' })).toHaveAttribute('aria-selected', 'true');
  await expect(page.locator('[data-marked]')).toHaveAttribute('data-marked', '6B');
  await expect(timingOf(page).row('Back')).toBeVisible();
});
