import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { button, followTutorial } from './tutorial-steps.ts';

test.use({ viewport: { width: 1366, height: 768 } });

test('map unknown glass', async ({ app, page }) => {
  const step = page.getByRole('status', { name: 'Next step' });
  async function type(values) {
    for (const value of values.split(' ')) {
      await page.keyboard.type(value);
      await page.keyboard.press('Enter');
    }
  }
  await followTutorial('tutorial-map', [
    async (job, sample, pictures) => {
      await button(page.getByRole('region', { name: job, exact: true }), sample).click();
      await expect(step).toContainText(pictures);
    },
    async (value, goThere) => {
      await expect(page.getByLabel('What the glass showed')).toBeFocused();
      await type(value);
      await expect(button(page, goThere)).toBeEnabled();
    },
    async (values, found) => {
      await type(values);
      await expect(page.getByRole('region', { name: 'Result' })).toContainText(`${found} from 12 readings`);
    },
    async (name, field, save) => {
      await page.getByLabel(field, { exact: true }).fill(name);
      const path = await app.download(() => button(page, save).click());
      expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ name, digits: [{}, {}, {}] });
    },
    async (exportCode, name) => {
      await button(page, exportCode).click();
      await expect(page.locator('dialog textarea')).toHaveValue(new RegExp(name));
      await page.keyboard.press('Escape');
    },
    async (use, value, pane, reading) => {
      await button(page, use).click();
      await expect(app.reading).toHaveText(value);
      await expect(page.getByRole('tab', { name: pane, selected: true })).toBeVisible();
      await expect(page.getByRole('table', { name: pane }).locator('tbody tr')).toHaveCount(12);
      await expect(page.getByRole('row').filter({ hasText: reading })).toContainText(
        /1(\.0\d*)? s|9\d\d(\.\d+)? ms/,
      );
    },
  ]);
});
