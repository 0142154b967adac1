import { join } from 'node:path';
import { busCapture, ht1621Capture } from '../analysis/solver/captures.ts';
import { projectRoot } from '../support/needs.ts';
import { writeWholeGlass } from '../support/shots.ts';
import { expect, test } from './fixtures.ts';
import { timingOf } from './timing-view.ts';

test.use({ viewport: { width: 1024, height: 700 } });

const cutOff = (locator) =>
  locator.evaluate((one) => one.scrollWidth > one.clientWidth || one.scrollHeight > one.clientHeight + 1);

test('the device, a long verdict and a flag in a message all show whole', async ({ app, page }) => {
  const device = page.getByRole('combobox', { name: 'Device' });
  await device.selectOption('xmega12-firmware');
  const textWidth = await device.evaluate((select) => {
    const context = Object.assign(new OffscreenCanvas(1, 1).getContext('2d'), {
      font: getComputedStyle(select).font,
    });
    return context.measureText(select.selectedOptions[0].text).width;
  });
  expect((await device.boundingBox()).width).toBeGreaterThan(textWidth + 30);
  await expect(page.getByRole('button', { name: 'Run', exact: true })).toBeInViewport({ ratio: 1 });

  await app.openFile(join(projectRoot, 'resources/samples/wrong-bias-resistor.csv'));
  await expect(app.verdict).toContainText('COM3×SEG3 from 0 s');
  expect(await cutOff(app.verdict.locator('.summary'))).toBe(false);
  const lines = await page.getByText('--thresholds', { exact: true }).evaluate((flag) => {
    flag.parentElement.style.width = '30px';
    return flag.getClientRects().length;
  });
  expect(lines).toBe(1);
});

test('beside the manual, the diagram keeps its width and the inspector goes below it', async ({
  app,
  page,
}) => {
  await app.runExample('an563', 'counter');
  const { region } = timingOf(page);
  const { width } = await region.boundingBox();
  await page.keyboard.press('F1');
  await expect(page.getByRole('complementary', { name: 'Help' })).toBeVisible();
  await expect.poll(async () => (await region.boundingBox()).width).toBeGreaterThan(width);
  for (const name of ['Glass', 'Panes'])
    await expect(page.getByRole('region', { name, exact: true })).toBeInViewport({ ratio: 1 });
});

test('a sniffed bus has a readable grid, and rebuilt rows only on request', async ({ app, page }) => {
  await app.openFile(busCapture(app.cli, 'ht1621', ['12']));
  await page.getByRole('button', { name: 'Show its display' }).click();
  const glass = page.getByRole('region', { name: 'Glass', exact: true });
  for (const text of ['COM3', 'SEG', '30'])
    expect((await glass.getByText(text, { exact: true }).boundingBox()).height).toBeGreaterThanOrEqual(9);

  const view = timingOf(page);
  await expect(view.row('HT1621: Fields')).toBeVisible();
  expect((await view.names()).join()).not.toContain('model.');
  await glass.locator('[data-segment="COM0×SEG1"]').click();
  await view.expectNames(['COM0×SEG1 SEG−COM', 'model.SEG1', 'model.COM0']);
  await expect(glass).toContainText('DC not measured');
  await page.getByRole('button', { name: '36 hidden' }).click();
  await page.getByRole('checkbox', { name: 'model.COM2' }).check();
  await expect(view.row('model.COM2')).toBeVisible();
});

test('a short sniffed record still fills the diagram once its display is shown', async ({ app, page }) => {
  await app.openFile(ht1621Capture(app.cli, ['12', '34']).path);
  await page.getByRole('button', { name: 'Show its display' }).click();
  await expect(app.verdict).toBeVisible();
  await timingOf(page).expectRange(0, 0.002);
});

test('wiring has a line a channel, and a notice keeps to its session and out of dialogs', async ({
  app,
  page,
}) => {
  await app.drop(writeWholeGlass(app.cli.folder));
  await page.getByLabel('Align shots on').selectOption('CH1');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  const notices = page.getByRole('complementary', { name: 'Notices' });
  await expect(notices).toContainText('3 shots are aligned');
  await app.pane('Wiring');
  await expect(page.getByRole('combobox', { name: 'Role of shot2.CH2' })).toBeInViewport({ ratio: 1 });

  await app.command('Limit and range');
  await expect(page.getByRole('dialog', { name: 'Limit and range' })).not.toContainText('3 shots');
  await page.keyboard.press('Escape');
  await expect(notices).toContainText('3 shots are aligned');
  await app.command('Close the session');
  await expect(page.getByText('3 shots are aligned')).toHaveCount(0);
});
