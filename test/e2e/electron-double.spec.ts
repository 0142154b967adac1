import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { startApp } from '../hosts/electron/installation.ts';
import { expect, test } from './fixtures.ts';

/** Puts Chromium where Electron's renderer would be: the page comes from the app's scheme, the bridge from its preload. */
async function attach(page, desktop) {
  const server = createServer(async ({ url }, response) => {
    const answer = await desktop.fetchPage(new URL(url, desktop.window.webContents.url).href);
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.bytes());
  });
  await once(server.unref().listen(0, '127.0.0.1'), 'listening');
  const hear = (event) => page.evaluate((one) => window.hear(one), event).catch(() => {});
  await page.exposeFunction('relay', (name, args) =>
    desktop.bridge[name](...(name === 'listen' ? [hear] : args)),
  );
  await page.addInitScript((names) => {
    const relayed = (name) => [name, (...args) => window.relay(name, structuredClone(args))];
    const listen = (listener) => ((window.hear = listener), window.relay('listen'));
    window.glassbench = { ...Object.fromEntries(names.map(relayed)), listen };
  }, Object.keys(desktop.bridge));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await expect(page.locator('body')).toHaveAttribute('data-ready');
}

test('the window works through the built main and preload, on a double of Electron', async ({ app }) => {
  const { page, verdict, cli } = app;
  const desktop = await startApp();
  const menuItem = (id) =>
    desktop.told.menus
      .at(-1)
      .flatMap(({ submenu = [] }) => submenu)
      .find((item) => item.id === id);
  await attach(page, desktop);
  await expect.poll(() => menuItem('export-session')?.enabled).toBe(false);

  // Whatever a pane asks for must survive structuredClone, or the window shows an error.
  for (const { id, examples } of await desktop.call('devices')) {
    await app.runExample(id, examples[0].name);
    await expect(verdict).toBeVisible();
    for (const tab of await page.getByRole('tablist', { name: 'Panes' }).getByRole('tab').all())
      await tab.click();
    await app.idle();
  }
  await app.runExample('an563', 'numeral-6-fault');
  await expect(verdict).toContainText(/fail.*2500 mV/is);

  const file = join(cli.folder, 'fault.glassbench');
  desktop.answers.push(file);
  menuItem('export-session').click();
  await expect(page.getByText('Saved fault.glassbench')).toBeVisible();
  expect(cli.json('check', file).verdict).toBe('fail');

  menuItem('close').click();
  await expect(verdict).toBeHidden();
  desktop.main.app.emit('second-instance', {}, [], '/', { inputs: [file] });
  await expect(verdict).toContainText(/fail.*2500 mV/is);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.goto('about:blank');
  expect(await desktop.quit()).toBe(0);
});
