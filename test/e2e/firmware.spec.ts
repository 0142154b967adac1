import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { resourcePath } from '../../src-main/resources.ts';
import { compile } from '../devices/avr/support.ts';
import { missing } from '../support/needs.ts';
import { expect, test } from './fixtures.ts';
import { timingOf } from './timing-view.ts';

const example = (file) => resourcePath('examples', 'avr', file);

test('an ELF file runs at once, shows its source and variables, and runs again when it changes', async ({
  app,
  page,
}) => {
  const path = join(app.cli.folder, 'lcd.elf');
  copyFileSync(example('tri-state.c'), join(app.cli.folder, 'tri-state.c'));
  copyFileSync(example('tri-state.elf'), path);
  await app.start();
  await app.openFile(path);
  await expect(app.verdict).toContainText(/at most .* on 32 segments/i);
  await expect(page.getByText('16 MHz is assumed').first()).toBeAttached();

  await page.locator('[data-segment="PC0×PD0"]').click();
  await app.pane('Program');
  await expect(page.getByRole('list', { name: 'Behind the selected pins' })).toContainText(
    /scan\s+PORTD = ~?pins/,
  );
  await expect(page.getByRole('region', { name: 'Listing' })).toContainText(/PORTD = ~?pins/);
  await app.pane('Registers');
  await expect(page.getByText('phasesThisSecond').first()).toBeAttached();

  copyFileSync(example('tri-state-fault.elf'), path);
  await expect(app.verdict).toContainText(/fail/i);
});

test('a hex file is run as PIC or AVR firmware, and the window asks for an AVR chip', async ({
  app,
  page,
}) => {
  await app.start();
  await app.openFile(example('static-digit.hex'));
  const dialog = page.getByRole('dialog', { name: 'What does static-digit.hex run on?' });
  await dialog.getByLabel('Chip').selectOption('atmega328p');
  await dialog.getByLabel('Clock').fill('fast');
  await dialog.getByRole('button', { name: 'Run' }).click();
  await expect(dialog.getByRole('alert')).toContainText('"fast" is not a frequency');
  await dialog.getByLabel('Clock').fill('16MHz');
  await dialog.getByRole('button', { name: 'Run' }).click();
  await expect(app.verdict).toContainText(/on 7 segments/i);

  await app.openFile(resourcePath('examples', 'an563', 'counter.hex'));
  await expect(app.reading).toHaveText('0008');
});

test('behind a controller, a segment leads to the function that sent it, and unused pins are hidden', async ({
  app,
  page,
}) => {
  test.skip(Boolean(missing('avr-gcc')), missing('avr-gcc'));
  // From the HT1621's datasheet: the oscillator on, the display on, four commons, and 1001 into address 3.
  const frames = ['100000000010', '100000000110', '100001010010', '1010000111001'];
  const path = compile(
    undefined,
    `__attribute__((noinline)) void send(const char *bits) {
      PORTB &= ~1;
      for (; *bits; bits++) { PORTB = (*bits & 1) << 2; _delay_us(8); PORTB |= 2; _delay_us(8); }
      PORTB |= 1;
    }
    int main(void) { PORTB = DDRB = 7; ${frames.map((bits) => `send("${bits}");`).join(' ')} for (;;); }`,
  );
  const settings = ['--set', 'clock=1MHz', '--set', 'controller=ht1621:cs=PB0:wr=PB1:data=PB2'];
  await app.start(
    `session:${app.cli.json('simulate', 'avr', '--firmware', path, ...settings, '--duration', '0.3s').id}`,
  );
  await timingOf(page).expectNames(['PB0', 'PB1', 'PB2', 'COM0']);
  await page.locator('[data-segment="COM0×SEG3"]').click();
  await app.pane('Registers');
  await page.getByRole('button', { name: 'Writes', exact: true }).click();
  const log = page.getByRole('table', { name: 'Write log' }).getByRole('row');
  await expect(log.filter({ hasText: 'PORTB' }).last().getByRole('button').last()).toHaveText(/0x[\dA-F]{3}/);
  await page
    .getByRole('region', { name: 'Selected bit or segment' })
    .getByRole('button', { name: 'sender' })
    .click();
  await expect(page.getByRole('list', { name: 'Behind the selected pins' })).toContainText(/set by\s+send/);
});

test('firmware that drives no glass is told so', async ({ app, page }) => {
  test.skip(Boolean(missing('avr-gcc')), missing('avr-gcc'));
  await app.openFile(compile(undefined, 'int main(void) { PORTB = DDRB = 1; for (;;); }'));
  await expect(app.verdict).toContainText('NO GLASS');
  await expect(page.getByRole('tabpanel', { name: 'Findings' })).toContainText('no-glass');
});
