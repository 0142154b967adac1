import { expect, test } from './fixtures.ts';

const rows = (page) => page.getByRole('tabpanel', { name: 'Saved' }).getByRole('listitem');

async function act(page, name, action) {
  await page.getByRole('button', { name: `Actions for ${name}`, exact: true }).click();
  await page.getByRole('menuitem', { name: action }).click();
}

test('sessions are renamed, tagged, annotated, found, copied and deleted with undo', async ({
  app,
  page,
}) => {
  app.cli.json('simulate', 'an563', '--example', 'counter', '--name', 'good');
  app.cli.json('simulate', 'an563', '--example', 'numeral-6-fault', '--name', 'bad');
  await app.start();
  await expect(rows(page)).toHaveText([/bad\s+FAIL.*20\d\d/, /good\s+PASS.*20\d\d/]);
  const thumbnail = rows(page).first().getByRole('img', { name: 'The glass' });
  await expect
    .poll(() => thumbnail.evaluate((image) => image.complete && image.naturalWidth))
    .toBeGreaterThan(0);

  const name = '<b>Prüfung</b> µ';
  await act(page, 'bad', 'Rename');
  await page.getByRole('textbox', { name: 'New name' }).fill(name);
  await page.keyboard.press('Enter');
  await act(page, name, 'Tags and notes');
  await page.getByLabel('Tags', { exact: true }).fill('rev-b, #bench');
  await page.getByRole('textbox', { name: 'Notes' }).fill('before the fix');
  await expect
    .poll(() => app.cli.json('sessions', 'list')[0])
    .toMatchObject({ name, tags: ['rev-b', 'bench'], notes: 'before the fix' });

  await page.getByRole('searchbox', { name: 'Search sessions' }).fill('REV-B fix');
  await expect(rows(page)).toHaveCount(1);
  await expect(rows(page)).toContainText(name);
  await page.getByRole('searchbox', { name: 'Search sessions' }).fill('');

  await act(page, 'good', 'Duplicate');
  await expect(page).toHaveTitle(/^good \(copy\)/);
  await act(page, 'good (copy)', 'Delete');
  await expect(rows(page)).toHaveCount(2);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(rows(page)).toHaveCount(3);
  await expect(app.verdict).toContainText('PASS');

  await act(page, 'good', 'Delete');
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await expect
    .poll(() => app.cli.json('sessions', 'list').map((entry) => entry.name))
    .toEqual(['good (copy)', name]);
});

test('a session file opens in another library, by drag and drop', async ({ app, page }) => {
  await app.runExample('an563', 'numeral-6-fault');
  await app.pane('Notes');
  await page.getByRole('textbox', { name: 'Notes' }).fill('for the review');
  await expect.poll(() => app.cli.json('sessions', 'list')[0].notes).toBe('for the review');
  const file = await app.download(() => app.command('Export the session file'));

  await page.goto('about:blank');
  app.cli.json('sessions', 'delete', '1');
  await app.start();
  await app.drop(file);
  await expect(app.verdict).toContainText('FAIL');
  await expect(page.getByRole('textbox', { name: 'Notes' })).toHaveValue('for the review');
  await app.pane('Program');
  await expect(page.getByRole('region', { name: 'Listing' })).toContainText('movwf');
});
