import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { releasedLibrary } from '../sessions/samples.ts';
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
  await expect(rows(page)).toHaveText([/bad\s+FAIL.*\d:\d\d/, /good\s+PASS.*\d:\d\d/]);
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

  await act(page, name, 'Delete');
  await expect(rows(page)).toHaveCount(1);
  await app.start();
  await page.getByRole('button', { name: 'Trash' }).click();
  await page.getByRole('button', { name: 'Restore good' }).click();
  await expect(rows(page)).toHaveCount(2);
  await page.getByRole('button', { name: 'Empty the trash' }).click();
  await page.getByRole('button', { name: 'Delete 1 session for good' }).click();
  await expect.poll(() => app.cli.json('sessions', 'list', '--trash')).toEqual([]);
  expect(app.cli.json('sessions', 'list').map((entry) => entry.name)).toEqual(['good (copy)', 'good']);
});

test('runs of one file are grouped, and an unchanged run makes no new session', async ({ app, page }) => {
  for (const tenths of [1, 2, 3, 4]) app.cli.json('simulate', 'an563', '--duration', `0.${tenths}s`);
  await app.runExample('an563', 'numeral-6-fault');
  await app.runExample('an563', 'counter');
  await expect(app.verdict).toContainText('PASS');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(page.getByText('Nothing has changed since session:6')).toBeVisible();
  await app.sidebar('Saved');
  const group = page.getByRole('group', { name: '5 runs of' });
  await expect(group.getByRole('listitem')).toHaveCount(3);
  await group.getByRole('button', { name: '2 earlier runs' }).click();
  await expect(group.getByRole('listitem')).toHaveCount(5);
  await expect(rows(page)).toHaveCount(6);
});

test('a damaged library is salvaged from the window', async ({ app, page }) => {
  const path = join(app.cli.home, 'library.sqlite');
  // The host has the empty library open, and finds the damaged one at its next start.
  const other = releasedLibrary(join(app.cli.folder, 'other'), 2);
  writeFileSync(other, readFileSync(other).fill(0, 0, 100));
  renameSync(other, path);
  await app.start();
  await app.sidebar('Saved');
  await page
    .getByRole('tabpanel', { name: 'Saved' })
    .getByRole('button', { name: 'Salvage the library' })
    .click();
  await expect(page.getByRole('dialog')).toContainText('Copied 3 whole sessions');
});

test('releasing Alt is kept from the menu bar after Alt+wheel, and not otherwise', async ({ app, page }) => {
  await app.idle();
  await page.evaluate(() => addEventListener('keyup', (event) => (window.taken = event.defaultPrevented)));
  await page.evaluate(() => addEventListener('wheel', () => (window.turned = true)));
  await page.mouse.move(700, 400);
  await page.keyboard.down('Alt');
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => window.turned);
  await page.keyboard.up('Alt');
  expect(await page.evaluate(() => window.taken)).toBe(true);
  await page.keyboard.press('Alt');
  expect(await page.evaluate(() => window.taken)).toBe(false);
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
