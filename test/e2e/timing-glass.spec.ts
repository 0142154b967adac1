import { expect, test } from './fixtures.ts';
import { openExample } from './timing-view.ts';

test.use({ viewport: { width: 1600, height: 900 } });

const selectSegment = (page, id) => page.locator(`[data-segment="${id}"]`).first().click({ force: true });

/** How many pixels of a row have the warm tint above its middle, and how many the cool tint below. */
async function areas(view, name) {
  const lines = await view.pixels(name);
  const warmth = (colour) => parseInt(colour.slice(1, 3), 16) - parseInt(colour.slice(5), 16);
  const half = lines.length >> 1;
  return {
    positive: lines
      .slice(0, half)
      .flat()
      .filter((colour) => warmth(colour) > 50).length,
    negative: lines
      .slice(half)
      .flat()
      .filter((colour) => warmth(colour) < -50).length,
  };
}

test('a finding shows its lopsided SEG−COM, its pins and its phases', async ({ app, page }) => {
  const view = await openExample(app, 'an563', 'numeral-6-fault');
  const { drive, findings } = app.cli.json('check', 'session:1');
  await view.expectRange(9 - 4 * drive.balancePeriod, 9);

  await view.region
    .getByRole('group', { name: 'Overview' })
    .getByRole('button', { name: 'dc-offset from 7.2 s' })
    .click();
  await view.expectNames(['6A SEG−COM', 'RB3', 'COM0', 'COM1']);
  await expect(view.row('RB3')).toContainText('SEG');
  await expect(view.row('6A SEG−COM').locator('.mark')).toHaveText(['−5 V', '0 V', '5 V']);
  await expect(view.region.getByRole('list', { name: 'Phases at fault' }).getByRole('listitem')).toHaveText([
    'Phase 1: 0 V',
    'Phase 2: +2.5 V',
    'Phase 3: +5 V',
    'Phase 4: +2.5 V',
  ]);
  await expect
    .poll(async () => (await view.pixels('6A SEG−COM')).flat())
    .toContain(await view.colour('fail'));

  const { from, to, phases } = findings[0].cause;
  await view.goTo(`${from}s`);
  await view.goTo(`${to}s`, view.second);
  await expect(view.statistics).toContainText(/range mean 2\.(5|49\d|50\d) V · RMS 3.06\d? V/);
  await page.keyboard.press('z');
  await expect.poll(async () => (await areas(view, '6A SEG−COM')).negative).toBe(0);
  expect((await areas(view, '6A SEG−COM')).positive).toBeGreaterThan(10_000);

  await page.keyboard.press('Shift+ArrowRight');
  await page.keyboard.press('Shift+ArrowRight');
  await expect(view.remark).toHaveText('Phase 3 of 4');
  expect(parseFloat(await view.cursor.inputValue())).toBeCloseTo(
    phases.find(({ number }) => number === 3).from,
    5,
  );
  await page.keyboard.press('ControlOrMeta+ArrowRight');
  await expect(view.remark).toHaveText('Phase 1 of 4');
  expect(parseFloat(await view.cursor.inputValue())).toBeCloseTo(to, 5);

  // A click on a pin selects it for the other panes, and the rows stay under the pointer.
  await app.pane('Program');
  await view.click('RB3', from + drive.balancePeriod / 3);
  await expect(page.getByRole('tabpanel', { name: 'Program' })).toContainText(/RB3.*movwf\s+PORTB/s);
  await view.expectNames(['6A SEG−COM', 'RB3', 'COM0']);
});

test('a pinned segment keeps its row, balanced about zero, and selects its segment', async ({
  app,
  page,
}) => {
  const view = await openExample(app, 'an563', 'counter');
  await selectSegment(page, '6B');
  await view.row('6B SEG−COM').getByRole('button', { name: 'Pin' }).click();
  await selectSegment(page, '6G');
  await expect
    .poll(async () => (await view.names()).filter((name) => name.includes('SEG')))
    .toEqual(['6G SEG−COM', '6B SEG−COM']);
  await expect
    .poll(async () => Object.values(await areas(view, '6B SEG−COM')).reduce((a, b) => a / b))
    .toBeCloseTo(1, 1);
  await view.label('6B SEG−COM').click();
  await expect(page.locator('[data-marked]')).toHaveAttribute('data-marked', '6B');
  await page.keyboard.press('f');
  await expect
    .poll(async () => Math.min(...Object.values(await areas(view, '6B SEG−COM'))))
    .toBeGreaterThan(10_000);
});

test('play moves the cursor at the chosen speed, and the glass and the view follow', async ({
  app,
  page,
}) => {
  const view = await openExample(app, 'an563', 'numeral-6-fault');
  const speed = page.getByRole('textbox', { name: 'Speed of play' });
  await page.keyboard.press('Home');
  await expect(app.reading).toHaveText('0000');
  await view.goTo('1/1000', speed);
  await page.keyboard.press('Space');
  await expect(view.cursor).toHaveValue(/\d ms$/);
  await page.keyboard.press(']');
  await expect(speed).toHaveValue('1/500×');
  await expect(app.reading).toHaveText('0000');
  await view.goTo('20', speed);
  await expect(view.cursor).toHaveValue('9 s');
  await expect(app.reading).toHaveText('0007');
  await expect(page.getByRole('button', { name: 'Play or pause' })).toHaveAttribute('aria-pressed', 'false');
  expect((await view.range())[1]).toBeCloseTo(9, 9);
});

test('the view stays when its session is run again, and events are marked', async ({ app, page }) => {
  const view = await openExample(app, 'goodwatch', 'clock');
  await view.region
    .getByRole('group', { name: 'Overview' })
    .getByRole('button', { name: /key/i })
    .first()
    .click();
  await expect(view.cursor).toHaveValue(/^4.6\d* s/);

  await app.runExample('generic', 'numerals');
  await expect(view.cursor).not.toHaveValue(/^4.6\d* s/);
  await page.keyboard.press('PageUp');
  await page.keyboard.press('-');
  const range = await view.range();
  await page.keyboard.press('End');
  await view.goTo(`${(range[0] + range[1]) / 2}s`);
  const before = await view.range();
  const reading = await app.reading.textContent();
  await app.pane('Registers');
  await page.getByRole('button', { name: 'Edit', exact: true }).click();
  await page.getByRole('tabpanel').locator('[data-bit]:not(.unused)').first().click();
  await expect(app.reading).not.toHaveText(reading);
  await view.expectRange(...before);
});
