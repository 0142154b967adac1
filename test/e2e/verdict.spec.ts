import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resourcePath } from '../../src-main/resources.ts';
import { expect, test } from './fixtures.ts';
import { timingOf } from './timing-view.ts';

test('the headline fails on ghosting, and passes once the thresholds of the glass are given', async ({
  app,
}) => {
  const { page } = app;
  await app.runExample('generic', 'ghosting');
  await expect(app.verdict).toContainText(
    /FAIL\s*Ghosting.*DC\s*pass.*Contrast\s*fail.*Coverage\s*not judged/s,
  );
  await app.command('Limit and range');
  await page.getByLabel('Thresholds').fill('1.4 V, 2 V');
  await page.keyboard.press('Enter');
  await expect(app.verdict).toContainText(/PASS.*Contrast\s*pass/s);
});

test('one click runs until covered, and Compare passes over the shorter run of the same firmware', async ({
  app,
}) => {
  const { page } = app;
  await app.runExample('an563', 'numeral-6-fault');
  await app.runExample('an563', 'counter');
  await expect(app.verdict).toContainText(/PASS.*Coverage\s*partial/s);
  await app.verdict.getByRole('button', { name: 'Run until covered' }).click();
  await expect(app.verdict).toContainText(/PASS.*Coverage\s*whole/s);
  await app.command('Compare two sessions');
  await expect(page.getByRole('status', { name: 'Outcome' })).toContainText(/DIFFERENT.*7\.2.*6A/s);
});

test('Try this fix compares a patched copy with the original, and leaves the file alone', async ({ app }) => {
  const { page, cli } = app;
  const path = join(cli.folder, 'mine.lst');
  copyFileSync(resourcePath('examples', 'an563', 'numeral-6-fault.lst'), path);
  const before = readFileSync(path);
  await app.openFile(path);
  await expect(page.getByRole('list', { name: 'Findings' })).toContainText('from 1111 to 0001');
  await page.getByRole('button', { name: 'Try this fix' }).click();
  await expect(page.getByRole('status', { name: 'Outcome' })).toContainText(/DIFFERENT.*both show “0006”/s);
  await expect(page.getByRole('region', { name: 'Input A' })).toContainText('FAIL');
  await expect(page.getByRole('region', { name: 'Input B' })).toContainText(/mine\.lst, patched\s*PASS/);
  await page.keyboard.press('Escape');
  await expect(app.verdict).toContainText('PASS');
  expect(readFileSync(path)).toEqual(before);
});

test('a segment has one DC figure everywhere, and each other mean has a label', async ({ app, page }) => {
  // Noise and a coarse sample rate make the means of this capture differ.
  await page
    .getByRole('region', { name: 'Check a capture' })
    .getByRole('button', { name: 'Try a sample' })
    .click();
  await expect(app.verdict).toContainText('FAIL');
  const [, dc] = /(−\d+ mV) on/.exec(await app.verdict.innerText());
  await app.pane('DC offset');
  await page.getByRole('button', { name: 'Table', exact: true }).click();
  const worst = page.getByRole('tabpanel', { name: 'DC offset' }).locator('tbody tr').first();
  await expect(worst).toContainText(dc);
  const id = (await worst.getByRole('button').innerText()).trim();
  await worst.getByRole('button').click();
  const caption = page.getByRole('region', { name: 'Glass', exact: true }).locator('.detail');
  await expect(caption).toHaveText(
    new RegExp(`^${id} · .* · DC ${dc}\\sthis period: .*, mean −?[\\d.]+ mV$`),
  );
  await app.pane('Wiring');
  await page.getByRole('button', { name: 'Grid', exact: true }).click();
  await expect(page.getByRole('button', { name: new RegExp(`^${id}: .* ${dc} DC`) })).toContainText(dc);

  const view = timingOf(page);
  await view.goTo('100ms');
  await view.goTo('130ms', view.second);
  await expect(view.statistics).toContainText(/· range mean −?[\d.]+ m?V/);
  await page.getByRole('button', { name: 'Keep' }).click();
  const card = page.getByRole('list', { name: 'Measurements' });
  await expect(card.getByRole('term').filter({ hasText: /mean|DC/ })).toHaveText(['range mean']);
});
