import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';

test('exports the open session as one HTML file, after a preview', async ({ app }) => {
  await app.runExample('an563', 'numeral-6-fault');
  await app.command('Export a report');
  const dialog = app.page.getByRole('dialog', { name: 'Export a report' });
  await expect(dialog.getByRole('img', { name: 'Page 1', exact: true })).toBeVisible();
  const path = await app.download(() => dialog.getByRole('button', { name: 'Export' }).click());
  expect(path).toMatch(/\.html$/);
  expect(readFileSync(path, 'utf8')).toContain('2500 mV on 6A, 6C, 6D, 6E, 6F and 6G');
  await expect(dialog).toBeHidden();
});
