import { expect, test } from './fixtures.ts';

const resultOf = (page) => page.getByRole('status', { name: 'Result of the sweep' });

test('a sweep shows the worst corner and the loosest tolerance, and opens the corner', async ({
  app,
  page,
}) => {
  await app.runExample('an563', 'counter');
  await app.pane('Sweep');
  await page.getByRole('button', { name: 'Sweep', exact: true }).click();
  await expect(resultOf(page)).toContainText(/FAIL.*62\.5 mV.*loosest tolerance that passes is ±4\.(79|8)%/s);
  const chart = page.getByRole('img', { name: 'Worst DC against tolerance, with the limit of 60 mV' });
  const painted = (canvas) =>
    canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
  expect(await chart.locator('canvas').evaluate(painted)).toBe(true);

  await page.getByRole('button', { name: 'r0 9.5 kΩ (−5%), r1 10.5 kΩ (+5%)' }).click();
  await expect(app.verdict).toContainText(/FAIL.*62\.5 mV/s);
  expect(app.cli.json('sessions', 'list').map(({ name }) => name)).toContain(
    'A counter with balanced drive, worst corner at ±5%',
  );
});

test('tolerances are typed, and a bad one gets a message', async ({ app, page }) => {
  await app.runExample('an563', 'counter');
  await app.pane('Sweep');
  await page.getByRole('textbox', { name: 'Resistors' }).fill('lots');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Tolerance: "lots" is not a percentage')).toBeVisible();
  await page.getByRole('textbox', { name: 'Resistors' }).fill('1');
  await page.getByRole('textbox', { name: 'Supply' }).fill('10%');
  await page.keyboard.press('Enter');
  await expect(resultOf(page)).toContainText(/PASS.*±1% resistors and a ±10% supply.*13\.8 mV/s);
});

test('firmware that fails at nominal values is said to', async ({ app, page }) => {
  await app.runExample('an563', 'numeral-6-fault');
  await app.command('Sweep the tolerances');
  await expect(resultOf(page)).toContainText(
    'It fails at nominal values, so no tolerance passes. 2500 mV on 6A',
  );
});
