import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './fixtures.ts';

async function openDialog(app) {
  await app.command('Export a report');
  const dialog = app.page.getByRole('dialog', { name: 'Export a report' });
  await expect(dialog.getByRole('img', { name: 'Page 1', exact: true })).toBeVisible();
  return dialog;
}

const exported = (app, dialog) => app.download(() => dialog.getByRole('button', { name: 'Export' }).click());

test('exports what is in view as one HTML file that asks for nothing else', async ({
  app,
  page,
  context,
}) => {
  await app.runExample('an563', 'numeral-6-fault');
  const dialog = await openDialog(app);
  const view = page.getByRole('img', { name: 'Waveforms', exact: true, includeHidden: true });
  const from = Number(await view.getAttribute('data-from'));
  expect(parseFloat(await dialog.getByRole('textbox', { name: 'From' }).inputValue())).toBeCloseTo(from, 4);
  const firstPage = dialog.getByRole('img', { name: 'Page 1', exact: true });
  await expect.poll(() => firstPage.evaluate((image) => image.naturalWidth)).toBeGreaterThan(700);
  expect((await new AxeBuilder({ page }).include('dialog').analyze()).violations).toEqual([]);
  const path = await exported(app, dialog);
  await expect(dialog).toBeHidden();

  const report = await context.newPage();
  const requests = [];
  report.on('request', (request) => requests.push(request.url()));
  const { href } = pathToFileURL(path);
  await report.goto(href);
  await expect(report.locator('.banner')).toContainText('FAIL 2500 mV on 6A, 6C, 6D, 6E, 6F and 6G');
  await expect(report.getByRole('img', { name: /^SEG−COM of 6A/ }).first()).toBeVisible();
  await expect(report.getByRole('row', { name: /Phase1_Table\+6/ }).last()).toContainText('retlw');
  expect(requests).toEqual([href]);
  expect((await new AxeBuilder({ page: report }).analyze()).violations).toEqual([]);
});

test('the preview and the file follow the range, rows and sections', async ({ app }) => {
  await app.runExample('an563', 'numeral-6-fault');
  const dialog = await openDialog(app);
  await dialog.getByRole('textbox', { name: 'From' }).fill('7.1');
  await expect(dialog.getByRole('alert')).toContainText('has no unit');
  await expect(dialog.getByRole('button', { name: 'Export' })).toBeDisabled();
  await dialog.getByRole('textbox', { name: 'From' }).fill('20s');
  await dialog.getByRole('textbox', { name: 'To', exact: true }).fill('21s');
  await expect(dialog.getByRole('alert')).toContainText('holds nothing');
  await dialog.getByRole('textbox', { name: 'From' }).fill('7.1s');
  await dialog.getByRole('textbox', { name: 'To', exact: true }).fill('7300ms');

  for (const box of await dialog.getByRole('group', { name: 'Sections' }).getByRole('checkbox').all())
    await box.uncheck();
  await expect(dialog.getByRole('status', { name: 'Preview' })).toContainText('1 page.');
  await dialog.getByRole('checkbox', { name: 'Waveforms' }).check();
  await dialog.getByRole('button', { name: 'None' }).click();
  await dialog.getByRole('checkbox', { name: 'RC5' }).check();
  await expect(dialog.getByRole('img', { name: /^Page/ })).toHaveCount(2);
  await dialog.getByRole('button', { name: 'SVG' }).click();

  const path = await exported(app, dialog);
  const svg = readFileSync(path, 'utf8');
  expect(path).toMatch(/\.svg$/);
  expect(svg).toContain('Waveforms from 7.1 s to 7.3 s');
  expect(svg).toContain('>RC5<');
  expect(svg).not.toMatch(/>RC4<|Register map/);
});

test('a PDF is exported, with a warning about a character that its font lacks', async ({ app, page }) => {
  const { id } = app.cli.json('simulate', 'xmega12', '--name', 'Gerät 液');
  await app.start(`session:${id}`);
  const dialog = await openDialog(app);
  await dialog.getByRole('button', { name: 'PDF' }).click();
  await expect(dialog.getByText(/lacks 液 \(U\+6DB2\)/)).toBeVisible();
  const path = await exported(app, dialog);
  expect(readFileSync(path, 'latin1')).toMatch(/^%PDF-1\.7/);
  await expect(page.getByText(/lacks 液/)).toBeVisible();
});
