import { writeFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { busCapture, glassCapture, TWO_DIGITS } from '../analysis/solver/captures.ts';
import { secretGlass } from '../analysis/solver/glass.ts';
import { expect, test } from './fixtures.ts';

test.use({ viewport: { width: 1024, height: 700 } });

const stepOf = (page) => page.getByRole('status', { name: 'Next step' });
const resultOf = (page) => page.getByRole('region', { name: 'Result' });

async function expectMapInEditor(page, glass) {
  await resultOf(page).getByRole('button', { name: 'Open in the editor' }).click();
  await page.getByRole('button', { name: 'Register bits' }).click();
  for (const id of glass.ids) {
    const { register, bit } = glass.placeOf(id);
    await expect(page.getByRole('button', { name: `bit ${bit}, reg ${register}:` })).toHaveText(id);
  }
}

test('readings that are typed and loaded give the map, and the wrong one is pointed out', async ({
  app,
  page,
}) => {
  const [glass, result] = [secretGlass({ seed: 1, digits: 3, forms: 1 }), resultOf(page)];
  await app.command('Map unknown glass');
  for (const { memory, shows } of [glass.observe('123'), glass.observe('456'), glass.observe('708')]) {
    await page.getByLabel('Memory', { exact: true }).fill(memory);
    await page.getByLabel('What the glass showed').fill(shows);
    await page.keyboard.press('Enter');
  }
  await expect(result).toContainText('from 3 readings');
  await expect(result).toContainText(/Add a reading in which the glass shows \d{3}/);
  await expect(result).toContainText('fit equally well');

  const rows = [glass.observe('555', '585'), ...glass.readings(30)].map(
    ({ memory, shows }) => `${memory};${shows}\n`,
  );
  writeFileSync(`${app.cli.folder}/more.csv`, `memory;shows\n${rows.join('')}`);
  await page.getByRole('button', { name: 'Load a CSV…' }).click();
  await app.chooseFile(`${app.cli.folder}/more.csv`);
  await expect(result).toContainText('Reading 4 ("585") contradicts the other readings in 1B and 1E');
  const wrong = page.getByLabel('Text of reading 4', { exact: true });
  await expect(wrong).toHaveAttribute('aria-invalid', 'true');
  await page.emulateMedia({ colorScheme: 'dark' });
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await wrong.fill('555');
  await expect(result).toContainText('21 of 21 segments found from 34 readings');

  await app.start();
  await app.command('Map unknown glass');
  await expectMapInEditor(page, glass);
});

test("test patterns find the map of the editor's panel from clicks on what lit", async ({ app, page }) => {
  const glass = secretGlass({ seed: 2, digits: 2, extras: ['0DP', '1DP'] });
  await app.command('Panel editor');
  await page.getByLabel('Digits').fill('2');
  await page.getByRole('button', { name: 'Use the template' }).click();
  await page.getByRole('button', { name: 'Import' }).click();
  await page.getByRole('menuitem', { name: 'Map from readings…' }).click();
  await page.getByRole('button', { name: 'Test patterns' }).click();
  await page.getByLabel('Registers').fill(`${glass.registers}`);
  await page.keyboard.press('Enter');
  await expect(resultOf(page)).toContainText('7 patterns find all 32 bits');
  for (let pattern = 1; pattern <= 7; pattern++) {
    const bytes = (await page.getByLabel('Write this').inputValue())
      .split(' ')
      .map((byte) => parseInt(byte, 16));
    for (const id of glass.ids.filter(
      (one) => (bytes[glass.placeOf(one).register] >> glass.placeOf(one).bit) & 1,
    ))
      await page.getByRole('application', { name: 'What lit' }).locator(`[data-segment="${id}"]`).click();
    await page.getByRole('button', { name: pattern < 7 ? 'Next pattern' : 'Done' }).click();
  }
  await expect(resultOf(page)).toContainText('16 of 16 segments found from 7 readings');
  await expectMapInEditor(page, glass);
});

async function label(page, texts) {
  for (const text of texts) {
    await page.getByLabel('What the glass showed').fill(text);
    await page.keyboard.press('Enter');
  }
}

test('labels at moments of a capture give a named panel that reads that capture', async ({ app, page }) => {
  await app.openFile(glassCapture(app.cli, TWO_DIGITS));
  await expect(app.verdict).toBeVisible();
  await app.command('Map unknown glass');
  await expect(stepOf(page)).toContainText('12 different pictures');
  await label(page, TWO_DIGITS);
  await expect(resultOf(page)).toContainText('14 of 14 segments found from 12 readings');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.getByLabel('Name', { exact: true }).fill('Kitchen scale');
  await page.getByRole('button', { name: 'Use on the capture' }).click();
  await expect(app.reading).toHaveText(TWO_DIGITS.at(-1));
  await expect(page.getByRole('img', { name: 'Kitchen scale' })).toBeVisible();
  await app.command('Map unknown glass');
  await expect(resultOf(page)).toContainText('14 of 14 segments found from 12 readings');
});

test('a capture with one picture leads on to a second, and each step names a picture to label', async ({
  app,
  page,
}) => {
  await app.command('Map unknown glass');
  await page.getByRole('button', { name: 'A capture', exact: true }).click();
  await page.getByRole('button', { name: 'Open a capture…' }).click();
  await app.chooseFile(glassCapture(app.cli, ['74']));
  await expect(stepOf(page)).toContainText('too few for a whole map');
  await label(page, ['74']);
  await expect(stepOf(page)).toContainText(/only one picture.*Record again.* while the glass shows \d\d/);
  await page.getByRole('button', { name: 'Add a capture…' }).click();
  await app.chooseFile(glassCapture(app.cli, TWO_DIGITS));
  await expect(page.getByRole('table', { name: 'Labels' })).toContainText(/glass.vcd at .*74/);

  let labelled = 1;
  for (; labelled <= TWO_DIGITS.length; labelled++) {
    await expect(resultOf(page)).toContainText(`from ${labelled} reading`);
    await expect(resultOf(page)).toHaveAttribute('aria-busy', 'false');
    if (!(await stepOf(page).textContent()).includes('Label the picture')) break;
    await page.getByRole('button', { name: 'Go to that picture' }).click();
    const number = /Picture (\d+)/.exec(await page.getByText(/^Picture \d+ of/).textContent())[1];
    await label(page, [TWO_DIGITS[number - 1]]);
  }
  await expect(resultOf(page)).toContainText('14 of 14 segments found');
  await expect(stepOf(page)).toContainText('Name the panel');
  expect(labelled).toBeLessThan(TWO_DIGITS.length);
});

test("a controller's bus goes from its proposal to a log of readings", async ({ app, page }) => {
  await app.openFile(busCapture(app.cli, 'ht1621', TWO_DIGITS));
  await expect(page.getByRole('tab', { name: 'Controller' })).toBeVisible();
  await app.command('Map unknown glass');
  await expect(stepOf(page)).toContainText("a display controller's bus");
  await page.getByRole('dialog').getByRole('button', { name: 'Show the HT1621' }).click();
  await expect(stepOf(page)).toContainText('12 different pictures');
  await label(page, TWO_DIGITS);
  await expect(resultOf(page)).toContainText('14 of 14 segments found from 12 readings');
  await page.getByRole('button', { name: 'Use on the capture' }).click();
  await expect(app.reading).toHaveText(TWO_DIGITS.at(-1));
  await expect(page.getByRole('row').filter({ hasText: '54' }).first()).toBeVisible();
});
