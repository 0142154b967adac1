import { readFileSync, writeFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { builtInPanel } from '../../src-main/panel/panel-file.ts';
import { expect, test } from './fixtures.ts';
import { slowHost } from './slow-host.ts';

test.use({ viewport: { width: 1024, height: 700 } });

function editorOf(app) {
  const dialog = app.page.getByRole('dialog', { name: /^Panel editor/ });
  const button = (name) => dialog.getByRole('button', { name, exact: true });
  const field = (name) => dialog.getByLabel(name, { exact: true });
  return {
    dialog,
    button,
    field,
    lint: dialog.getByRole('region', { name: 'Lint' }),
    segment: (id) => dialog.locator(`[data-segment="${id}"]`),
    cell: (row, column) => dialog.getByRole('button', { name: `${row}, ${column}:` }),
    async set(name, value) {
      await field(name).fill(String(value));
      await app.page.keyboard.press('Enter');
    },
    async menu(name, item) {
      await button(name).click();
      await dialog.getByRole('menuitem', { name: item }).click();
    },
    async template(digits) {
      await app.command('Panel editor');
      await this.set('Digits', digits);
      await button('Use the template').click();
    },
    saved: async () => JSON.parse(readFileSync(await app.download(() => button('Save…').click()), 'utf8')),
  };
}

test('make a 3-digit panel, drive it, export it', async ({ app, page }) => {
  const editor = editorOf(app);
  await app.command('Panel editor');
  await editor.set('Digits', 3);
  await editor.field('Wiring').selectOption('Not wired');
  await editor.button('Use the template').click();
  await editor.set('Name', 'Meter');
  await expect(editor.lint).toContainText('have no crossing');
  await editor.button('Drive it').click();
  await expect(page.getByRole('alert')).toContainText('No segment of "Meter" has pins yet');

  await editor.set('Commons', 3);
  await editor.set('Pins', 8);
  await editor.segment('2A').click();
  for (let cell = 23; cell >= 0; cell--)
    await editor.cell(`COM${cell % 3}`, `SEG${Math.floor(cell / 3)}`).click();
  await expect(editor.cell('COM2', 'SEG7')).toHaveText('2A');
  await expect(editor.cell('COM0', 'SEG0')).toHaveText('0DP');
  await editor.button('Register bits').click();
  await editor.field('Order of the bits').selectOption('Pin after pin');
  await expect(editor.cell('bit 6', 'reg 3')).toHaveText('2A');
  await expect(editor.lint).toContainText('No faults');
  await editor.segment('1G').click();
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await editor.button('Drive it').click();
  await expect(app.verdict).toContainText('PASS');
  await expect(app.reading).toHaveText('123');

  await app.command('Edit this glass');
  await editor.button('Export code…').click();
  const code = page.getByRole('dialog', { name: 'Export code' });
  await expect(code.getByLabel('Preview')).toHaveValue(/\{3, 0x40\}, \/\* 2A: COM2, SEG7/);
  await code.getByRole('button', { name: 'Copy' }).click();
  await expect(page.getByText('Copied')).toBeVisible();
  const header = await app.download(() => code.getByRole('button', { name: 'Save…' }).click());
  for (const [format, text] of [
    ['Rust', /pub fn put_char/],
    ['CSV', /2A,2,A,COM2,SEG7,3,6/],
    ['PIC retlw', /retlw/],
  ]) {
    await code.getByRole('button', { name: format }).click();
    await expect(code.getByLabel('Preview')).toHaveValue(text);
  }
  await page.keyboard.press('Escape');
  const file = await app.download(() => editor.button('Save…').click());
  expect(readFileSync(header, 'utf8')).toBe(app.cli.run('panel', 'export', file, '--format', 'c').stdout);
});

test('digits and symbols are placed by mouse and by keyboard, and each step can be undone', async ({
  app,
  page,
}) => {
  const editor = editorOf(app);
  await editor.template(1);
  await editor.menu('Add', '16-segment digit');
  await editor.menu('Add', 'Battery');
  await editor.segment('0G').hover();
  await page.mouse.down();
  const { x, y, width, height } = await editor.segment('0G').boundingBox();
  await page.mouse.move(x + width / 2 - 30, y + height / 2, { steps: 5 });
  await page.mouse.up();
  await expect.poll(async () => Number(await editor.field('X').inputValue())).toBeLessThan(15);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(editor.field('X')).toHaveValue('24');

  await editor.dialog.locator('[data-corner="3"]').dragTo(editor.segment('0G'), { force: true });
  await expect.poll(async () => Number(await editor.field('Height').inputValue())).toBeLessThan(50);
  await editor.button('Undo').click();

  await editor.dialog.getByRole('application').focus();
  for (const key of [
    'Shift+ArrowLeft',
    'ArrowDown',
    'Alt+ArrowRight',
    'ControlOrMeta+d',
    'Delete',
    'ControlOrMeta+z',
  ])
    await page.keyboard.press(key);
  await editor.menu('Add', 'Text');
  await page.emulateMedia({ colorScheme: 'dark' });
  await editor.button('Delete').click();
  await editor.button('Undo').click();
  await editor.button('Redo').click();
  const { digits, segments } = await editor.saved();
  expect(digits).toMatchObject([
    { id: 0, x: 14, y: 25, width: 49 },
    { id: 1, type: 'sixteen' },
    { id: 2, width: 49 },
  ]);
  expect(segments.filter(({ shape }) => shape).map(({ id }) => id)).toEqual(['BATTERY']);
});

test('the drawing zooms at the pointer, pans, follows the selection and is still edited', async ({
  app,
  page,
}) => {
  const editor = editorOf(app);
  await editor.template(6);
  const middleOf = async (id) => {
    const { x, y, width, height } = await editor.segment(id).boundingBox();
    return { x: x + width / 2, y: y + height / 2, width };
  };
  const fitted = await middleOf('5G');
  await page.mouse.move(fitted.x, fitted.y);
  await page.mouse.wheel(0, -600);
  await expect.poll(async () => (await middleOf('5G')).width / fitted.width).toBeGreaterThan(3.5);
  const zoomed = await middleOf('5G');
  expect(Math.hypot(zoomed.x - fitted.x, zoomed.y - fitted.y)).toBeLessThan(5);
  await expect(editor.segment('0G')).not.toBeInViewport();

  await page.mouse.down({ button: 'middle' });
  await page.mouse.move(fitted.x - 30, fitted.y);
  await page.mouse.up({ button: 'middle' });
  expect((await middleOf('5G')).x).toBeCloseTo(zoomed.x - 30, 0);

  await page.mouse.down();
  await page.mouse.move(fitted.x + 10, fitted.y, { steps: 4 });
  await page.mouse.up();
  await expect(editor.button('Undo')).toBeEnabled();
  expect(Math.abs((await middleOf('5G')).x - (zoomed.x + 10))).toBeLessThan(5);

  await page.keyboard.press('Escape');
  await page.keyboard.press('Shift+N');
  await expect(editor.segment('0G')).toBeInViewport();
  await page.keyboard.press('f');
  await expect.poll(async () => (await middleOf('5G')).width).toBeCloseTo(fitted.width, 0);
});

test('a built-in panel is changed, saved, and chosen for the PIC board', async ({ app, page }) => {
  const editor = editorOf(app);
  await app.command('Panel editor');
  await editor.button('PIC16C5x board (AN563)').click();
  await editor.set('Name', 'My board');
  await editor.segment('3G').click();
  await editor.button('Delete').click();
  const file = await app.download(() => editor.button('Save…').click());
  await editor.button('Close').click();

  // The run is asked for before the chosen panel has been read.
  await slowHost(page, (message) => (message.includes('My board.json') ? 1000 : 0));
  await app.start();
  await app.runExample('an563', 'counter');
  await page.getByRole('button', { name: 'Settings…' }).click();
  await page.getByRole('button', { name: 'Choose a panel…' }).click();
  await app.chooseFile(file);
  await page.getByRole('button', { name: 'Run with these' }).click();
  await expect(app.verdict).toContainText(/PASS.*24 segments/s);
  await expect(app.reading).toHaveText('007');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.getByRole('button', { name: 'Settings…' }).click();
  await expect(page.getByRole('dialog').getByText('My board', { exact: true })).toBeVisible();
});

test('cells are assigned from the keyboard, and lint selects what it speaks of', async ({ app, page }) => {
  const editor = editorOf(app);
  await editor.template(1);
  await editor.cell('COM0', 'SEG0').focus();
  for (const key of ['n', 'ArrowRight', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(editor.cell('COM1', 'SEG1')).toHaveText('0A');
  await expect(editor.field('Name')).toHaveValue('0B');
  await editor.field('COM').selectOption('COM2');
  await page.keyboard.press('Escape');
  await editor.lint.getByRole('button', { name: /crossing of COM2 and SEG0 is used by 0B and 0C/ }).click();
  await expect(editor.dialog.locator('[data-marked]')).toHaveCount(2);
  await editor.lint.getByRole('button', { name: '0F has no crossing' }).click();
  await expect(editor.field('Name')).toHaveValue('0F');
});

test('unsaved work outlives Escape, another panel and a restart', async ({ app, page }) => {
  const editor = editorOf(app);
  await editor.template(2);
  await editor.set('Clear', 9);
  await expect(page.getByRole('alert')).toContainText('dark at a higher voltage');
  await editor.set('Dark', 2.5);
  await editor.field('Name').fill('Half typed');
  await page.keyboard.press('Escape');
  await expect(page.getByText('“Half typed” is in no file yet')).toBeVisible();

  await app.runExample('goodwatch', 'clock');
  await app.command('Edit this glass');
  await expect(page.getByRole('dialog', { name: 'Unsaved panel' })).toBeVisible();
  await page.keyboard.press('Escape');
  await app.start();
  await app.command('Panel editor');
  await expect(editor.dialog).toContainText('Not saved');
  expect(await editor.saved()).toMatchObject({ name: 'Half typed', thresholds: { clearV: 1.1, fullV: 2.5 } });
  await expect(editor.dialog).not.toContainText('Not saved');
});

test('a dropped panel opens, and keeps what the editor does not edit', async ({ app }) => {
  const [editor, panel] = [editorOf(app), builtInPanel('hd66727')];
  writeFileSync(`${app.cli.folder}/pager.json`, JSON.stringify(panel));
  await app.drop(`${app.cli.folder}/pager.json`);
  await editor.set('Name', 'Pager');
  expect(await editor.saved()).toEqual({ ...panel, name: 'Pager' });
});

test('a drawing gives the shapes, and a pasted pin table the wiring', async ({ app, page }) => {
  const editor = editorOf(app);
  const path = `${app.cli.folder}/probe.svg`;
  const bars = {
    a: [0, 0, 20, 0],
    b: [23, 3, 23, 20],
    c: [23, 26, 23, 43],
    d: [0, 46, 20, 46],
    e: [-3, 26, -3, 43],
    f: [-3, 3, -3, 20],
    g: [0, 23, 20, 23],
  };
  const lines = Object.entries(bars).map(
    ([id, [x1, y1, x2, y2]]) => `<path id="${id}" d="M${x1} ${y1}L${x2} ${y2}"/>`,
  );
  writeFileSync(
    path,
    `<svg xmlns="http://www.w3.org/2000/svg" onload="document.title='ran'"><script>document.title='ran'</script>
      <g id="digit1" stroke="#000" stroke-width="4" transform="skewX(-6)">${lines.join('')}</g>
      <path id="RING" fill-rule="evenodd" d="M40 0h30v30h-30zM45 5h20v20h-20z"/></svg>`,
  );
  await app.command('Panel editor');
  await editor.button('SVG drawing…').click();
  await app.chooseFile(path);
  await expect(page.getByRole('alert')).toContainText('Left out: <script>');
  await expect(page).toHaveTitle('Glassbench');
  const filledAt = (share) =>
    editor.segment('RING').evaluate((ring, along) => {
      const { x, y, width, height } = ring.getBBox();
      return ring.isPointInFill({ x: x + width * along, y: y + height / 2 });
    }, share);
  expect([await filledAt(0.05), await filledAt(0.5)]).toEqual([true, false]);

  await editor.menu('Import', 'Pin table…');
  const table = page.getByRole('dialog', { name: 'Pin table' });
  await table.getByLabel('Table').fill('PIN\t1\t2\t3\t4\nCOM1\t1A\t1B\t1C\t1A');
  await expect(table).toContainText('Pin table:2: 1A is on PIN4 and COM1, but also on PIN1');
  await table
    .getByLabel('Table')
    .fill('PIN\t1\t2\t3\t4\t5\nCOM1\t1A\t1B\t1C\t1D\tLOW\nCOM2\t1E\t1F\t1G\tRING\t---');
  await expect(table).toContainText(/1 digit, 9 segments, on\s+2 commons/);
  await table.getByRole('button', { name: 'Use this wiring' }).click();
  await expect(editor.cell('COM2', 'PIN4')).toHaveText('RING');
  await expect(editor.lint).toContainText('No faults');
});
