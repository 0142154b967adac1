import { AxeBuilder } from '@axe-core/playwright';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCapture } from '../../src-main/formats/capture.ts';
import { binary, lsbFirst, Wires } from '../decoders/wires.ts';
import { expect, test } from './fixtures.ts';
import { slowHost } from './slow-host.ts';

const segment = ({ page }, id) => page.locator(`[data-segment="${id}"]`);
const bit = ({ page }, register, index) =>
  page.locator(`[data-register="${register}"] [data-bit="${index}"]`);
const details = ({ page }) => page.getByRole('region', { name: 'Selected bit or segment' });
const editor = ({ page }) => page.getByRole('textbox', { name: 'Script' });
const button = ({ page }, name) => page.getByRole('tabpanel').getByRole('button', { name, exact: true });
const expectLit = (app, id, lit) => expect(segment(app, id)).toHaveAttribute('data-lit', String(lit));

async function openScript(app, device, text, ...flags) {
  const path = join(app.cli.folder, 'test.txt');
  writeFileSync(path, text);
  const { id } = app.cli.json('simulate', device, '--script', path, ...flags);
  await app.start(`session:${id}`);
  await expect(app.verdict).toBeVisible();
  await app.pane('Registers');
  await button(app, 'Edit').click();
  return path;
}

async function show(app, text) {
  await app.page.getByRole('textbox', { name: 'Text to show' }).fill(text);
  await app.page.keyboard.press('Enter');
}

async function expectScript(app, pattern) {
  await app.pane('Script');
  await expect(editor(app)).toHaveValue(pattern);
  await app.pane('Registers');
}

async function expectAccessible({ page }) {
  const { violations } = await new AxeBuilder({ page }).include('[role=tabpanel]').analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

test('xmega12: bits and segments point at each other, and a click on either toggles', async ({ app }) => {
  const { page } = app;
  const path = await openScript(app, 'xmega12', 'show "1"\nwait 1s\n');
  await bit(app, 'DATA4', 1).hover();
  await expect(page.locator('[data-hovered]')).toHaveAttribute('data-hovered', '11G');
  await segment(app, '0E').hover();
  await expect(bit(app, 'DATA10', 7)).toHaveClass(/hovered/);
  await expect(bit(app, 'DATA3', 7)).toHaveClass(/unused/);
  await expect(bit(app, 'DATA12', 0)).toHaveClass(/unused/);

  await bit(app, 'DATA4', 1).click();
  await expectLit(app, '11G', true);
  await expect(page.locator('[data-bit].changed')).toHaveText(['11G']);
  await expect(details(app)).toContainText('11G · SEG1 − COM1 · DATA4 bit 1');
  await expect(details(app)).toContainText(/Last write:\s+908\.\d+ ms\s+· line 3\s+· DATA4 = 0x02/);
  await expect(details(app).getByRole('img')).toHaveAccessibleName('SEG1 − COM1 over 62.5 ms, up to 3 V');
  await expectAccessible(app);

  await segment(app, '0E').click();
  await expectLit(app, '0E', false);
  await expect(bit(app, 'DATA10', 7)).toHaveAttribute('aria-pressed', 'false');
  await expectScript(app, /write DATA4 0x02 .*\nwrite DATA10 0x00 /);
  await expect(app.verdict).toContainText('PASS');

  await button(app, 'Undo').click();
  await expectLit(app, '0E', true);
  await page.keyboard.press('ControlOrMeta+z');
  await expectScript(app, 'show "1"\nwait 1s\n');

  await button(app, 'Edit').click();
  await segment(app, '5A').click();
  await expect(bit(app, 'DATA1', 4)).toHaveAttribute('aria-current', 'true');
  await button(app, 'Edit').click();
  await show(app, '12:34');
  await expect(app.reading).toHaveText('12:34');
  await show(app, 'W');
  await expect(page.getByText('cannot show "W"')).toBeVisible();
  expect(readFileSync(path, 'utf8')).toBe('show "1"\nwait 1s\n');
  expect(app.cli.json('sessions', 'list')).toHaveLength(1);
});

test('until Edit is on, a click or a key on the glass or a bit only selects', async ({ app, page }) => {
  await app.runExample('hd66727', 'pager');
  await app.pane('Registers');
  await expect(button(app, 'Edit')).toHaveAttribute('aria-pressed', 'false');
  await expect(app.reading).toHaveText(/^Mon/);
  const reading = await app.reading.textContent();
  await segment(app, 'M:7,2').click();
  await expect(details(app)).toContainText('M:7,2 · SEG8 − COM3');
  await page.keyboard.press('Enter');
  await bit(app, 'DDRAM[0]', 1).click();
  await page.keyboard.press('Space');
  await expect(bit(app, 'DDRAM[0]', 1)).toHaveAttribute('aria-current', 'true');
  await expect(page.getByRole('tabpanel', { name: 'Registers' }).locator('input, select')).toHaveCount(0);

  // Edits take turns, so once this one shows, any of the clicks above would have too.
  await button(app, 'Edit').click();
  await bit(app, 'DDRAM[0]', 0).click();
  await expect(app.reading).toHaveText(reading.replace(/^M/, 'L'));
  await app.runExample('xmega12', 'counter');
  await expect(button(app, 'Edit')).toHaveAttribute('aria-pressed', 'false');
});

test('the keyboard alone walks the bits and toggles one, in a run that must grow to show it', async ({
  app,
}) => {
  const { keyboard } = app.page;
  await openScript(app, 'xmega12', 'wait 1ms', '--duration', '200ms');
  await bit(app, 'DATA0', 7).focus();
  for (const key of ['ArrowDown', 'ArrowRight', 'ArrowRight']) await keyboard.press(key);
  await expect(app.page.locator('[data-marked]')).toHaveAttribute('data-marked', '5F');
  await keyboard.press('Space');
  await expectLit(app, '5F', true);
  await expect(bit(app, 'DATA1', 5)).toBeFocused();
  await keyboard.press('Tab');
  await keyboard.type('0x10');
  await keyboard.press('Enter');
  await expectLit(app, '5A', true);
  await expectLit(app, '5F', false);
});

test('the write log jumps to a moment and to a line, and the Map pane has the three tables', async ({
  app,
}) => {
  const { page } = app;
  await openScript(app, 'xmega12', 'write 0 1\nwait 400ms\nsync\nwrite 0 3  # second\nwait 1s');
  await button(app, 'Writes').click();
  const rows = page.getByRole('table', { name: 'Write log' }).locator('tbody tr');
  await expect(rows).toHaveText([
    /1 µs\s*DATA0\s*0x01\s*line 1/,
    /407.251 ms\s*DATA0\s*0x03\s*line 4\s*write 0 3/,
  ]);
  await expectAccessible(app);
  await rows.first().getByRole('button').first().click();
  await expectLit(app, '11F', false);
  await expect(rows.first()).toHaveAttribute('aria-current', 'true');
  await page.keyboard.press('ArrowDown');
  await expect(rows.last()).toHaveAttribute('aria-current', 'true');
  await button(app, 'line 4').click();
  await expect(editor(app)).toBeFocused();
  expect(await editor(app).evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd))).toBe(
    'write 0 3  # second',
  );

  await app.pane('Map');
  await expect(page.getByRole('tabpanel').getByRole('table')).toHaveCount(3);
  await page.getByRole('cell', { name: '12:1', exact: true }).hover();
  await expect(page.locator('[data-hovered]')).toHaveAttribute('data-hovered', '11D');
  await expectAccessible(app);
});

test('goodwatch: quick presses of the keypad become steps in order, and a field selects the other memory', async ({
  app,
}) => {
  const { page } = app;
  await openScript(app, 'goodwatch', 'app rpn\nwait 300ms');
  await page.getByRole('group', { name: 'Keypad' }).getByRole('button', { name: '1', exact: true }).click();
  await page.keyboard.type('2=3*');
  await expect(app.reading).toHaveText('36');
  await expectLit(app, 'MULTIPLY', true);
  await expectScript(app, /key 1\n[^]*key 2\n[^]*key =\n[^]*key 3\n[^]*key \*/);

  await bit(app, 'lcdbm[0x00]', 2).click();
  await expect(bit(app, 'lcdbm[0x00]', 2)).toHaveAttribute('aria-pressed', 'true');
  await expectLit(app, 'AM', false);
  await page.getByRole('combobox', { name: 'LCDDISP of LCDBMEMCTL' }).selectOption('show lcdbm');
  await expectLit(app, 'AM', true);
  await expect(page.getByRole('combobox', { name: 'LCDDISP of LCDBMEMCTL' })).toHaveValue('1');
  await expectAccessible(app);
});

test('hd66727: annunciators, text, a dot and the mirror', async ({ app }) => {
  const { page } = app;
  await openScript(app, 'hd66727', 'wait 200ms');
  await bit(app, 'AAN1', 6).click();
  await expectLit(app, 'ASEG5', true);
  await show(app, 'Hi\\nthere');
  await expect(app.reading).toContainText('Hi ⏎ there');
  await bit(app, 'DDRAM[12]', 0).hover();
  await expect(page.locator('[data-hovered]')).toHaveCount(40);

  await segment(app, 'M:59,31').click();
  await expectLit(app, 'M:59,31', true);
  await expect(details(app)).toContainText('SEG60 − COM32 · DDRAM[47] and CGRAM[7] bit 0');
  await page.getByRole('combobox', { name: 'SGS of AAN4' }).selectOption('mirrored');
  await expectLit(app, 'M:0,31', true);
  await expectLit(app, 'M:59,31', false);
});

test('scomp-hex: the word shows as named fields, which follow its mode', async ({ app }) => {
  const { page } = app;
  await openScript(app, 'scomp-hex', 'write 0x04 0x44D2\nwait 100ms');
  const field = (name) => page.getByLabel(`${name} of HEX0`);
  await expect(field('VALUE').last()).toHaveValue('1234');
  await field('MODE').selectOption('hex');
  await expect(app.reading).toHaveText('04D2');
  await field('OVERRIDE').selectOption('all six');
  await expect(app.reading).toHaveText('0004D2');
  await segment(app, '2G').click();
  await expectLit(app, '2G', false);
  await expect(field('DISP_SEG').locator(':checked')).toHaveText('digit 2');
  await expect(bit(app, 'HEX0', 8)).toHaveClass(/unused/);
  await expectAccessible(app);
});

test("an563: the firmware's registers show, and cannot be changed", async ({ app }) => {
  await app.runExample('an563', 'counter');
  await app.pane('Registers');
  // The counter makes every pin an output, and shows 0007 at the end: digits 3 and 4 are alike, and 5 and 6 are not.
  const row = (name) => app.page.locator(`[data-register="${name}"]`);
  await expect(row('TRISB')).toContainText('0x00');
  await expect(row('PORTC')).toContainText(/0x(\w)\1/);
  await expect(row('PORTB')).toContainText(/0x(\w)(?!\1)\w/);
  await segment(app, '6A').click();
  await expect(bit(app, 'PORTB', 3)).toHaveAttribute('aria-current', 'true');
  await expect(details(app)).toContainText(/Last write:[^]* 0x\w{3}\s+· PORT. = /);
  await bit(app, 'PORTC', 7).click();
  await expect(app.page.locator('[data-hovered]')).toHaveCount(2);
  await expect(app.page.getByRole('tabpanel').getByRole('textbox')).toHaveCount(0);
});

test('a capture shows the memory that its decoder rebuilds, and marks what changes as the cursor moves', async ({
  app,
}) => {
  const { page } = app;
  const wires = new Wires({ CS: 1, WR: 1, DATA: 0 }).set({ CS: 0 });
  for (const level of `101${binary(2, 6)}${lsbFirst(0xa, 4)}${lsbFirst(0x3, 4)}`)
    wires.set({ WR: 0, DATA: Number(level) }).set({ WR: 1 });
  const path = join(app.cli.folder, 'ht1621.vcd');
  await writeCapture(wires.set({ CS: 1 }).trace(), path);
  await app.openFile(path);
  await page.getByRole('button', { name: 'Add a decoder…' }).click();
  await page.getByRole('button', { name: 'Decode', exact: true }).click();
  await page.getByText('Write 0xA at address 2').first().click();
  await app.pane('Registers');
  await expect(page.locator('[data-bit][aria-pressed=true]')).toHaveText(['COM3', 'COM1']);
  await app.command('Go to the end');
  await expect(page.locator('[data-register=SEG3] .changed')).toHaveText(['COM1', 'COM0']);
});

test('the script editor marks errors by line, keeps what is typed, and runs it in place', async ({ app }) => {
  const { page } = app;
  await openScript(app, 'xmega12', 'wait 250ms');
  await app.pane('Script');
  await editor(app).fill('show "42"\nwrite 16 0\nwrite 0 0x100');
  await expect(page.getByRole('list', { name: 'Errors in the script' }).getByRole('listitem')).toHaveText([
    /^Line 2: there is no register/,
    /^Line 3: .*too wide/,
  ]);
  await expect(button(app, 'Apply')).toBeDisabled();
  await expectAccessible(app);

  await editor(app).fill('show "42"\nwait 250ms');
  await app.pane('Registers');
  await app.pane('Script');
  await expect(editor(app)).toHaveValue('show "42"\nwait 250ms');
  await editor(app).press('ControlOrMeta+Enter');
  await expect(app.reading).toHaveText('42');
  await expect(page.locator('[data-last-line]')).toHaveAttribute('data-last-line', '1');
  expect(readFileSync(await app.download(() => button(app, 'Save as…').click()), 'utf8')).toBe(
    'show "42"\nwait 250ms',
  );

  await editor(app).fill('show "7"');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(app.reading).toHaveText('7');
  expect(app.cli.json('sessions', 'list')).toHaveLength(2);
});

test('a script runs as soon as it is mended, though its errors still show', async ({ app }) => {
  await slowHost(app.page, () => 100);
  await app.start();
  await openScript(app, 'xmega12', 'wait 250ms');
  await app.pane('Script');
  await editor(app).fill('show "42"\nwait 250');
  await expect(app.page.getByRole('list', { name: 'Errors in the script' })).toContainText('Line 2');
  await editor(app).pressSequentially('ms');
  await editor(app).press('ControlOrMeta+Enter');
  await expect(app.reading).toHaveText('42');
});

test('generic: the sliders show fading and ghosting at once, and the best voltage cures both', async ({
  app,
}) => {
  const { page } = app;
  await app.runExample('generic', 'ghosting');
  await app.pane('Drive');
  const contrast = page.getByRole('status', { name: 'Contrast' });
  const findings = () => app.cli.json('check', 'session:1').findings.map(({ code }) => code);
  const opacity = async (id) => Number(await segment(app, id).getAttribute('fill-opacity'));
  await expect(contrast).toContainText('ghosting');
  await expect.poll(() => opacity('5A')).toBeGreaterThan(0.3);
  await expectAccessible(app);

  // Held, not yet let go: nothing has run, and the glass already fades.
  await page.getByRole('slider', { name: 'Voltage' }).evaluate((slider) => {
    slider.value = '2.2';
    slider.dispatchEvent(new Event('input', { bubbles: true }));
  });
  await expect(contrast).toContainText('faint');
  expect(await opacity('5A')).toBeLessThan(0.1);
  const previewed = await opacity('3B');
  expect(findings()).toEqual(['ghosting']);
  await page.getByRole('slider', { name: 'Voltage' }).dispatchEvent('change');
  await expect.poll(findings).toEqual(['faint']);
  await expect.poll(() => opacity('3B')).toBeCloseTo(previewed, 3);

  await page.getByRole('slider', { name: 'Bias' }).press('ArrowRight');
  await expect.poll(() => app.cli.json('check', 'session:1').drive.bias).toBe('1/3');
  await page.getByRole('button', { name: /^Use the best/ }).click();
  await expect.poll(findings).toEqual([]);
  await expect(app.reading).toHaveText('12:34');
});
