// Playwright records every request of a page, which adds milliseconds to each.
// This drives Chromium over the DevTools protocol with nothing switched on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromiumPath, launchOptions } from '../support/browser.ts';
import { scratchFolder } from '../support/needs.ts';

export async function launchBareChromium() {
  const flags = [
    '--headless',
    '--no-sandbox',
    '--no-first-run',
    '--disable-extensions',
    '--remote-debugging-pipe',
  ];
  const browser = spawn(
    chromiumPath,
    [...launchOptions.args, ...flags, `--user-data-dir=${scratchFolder()}`],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
    },
  );
  const exited = once(browser, 'exit');
  const waiting = new Map();
  let unread = '';
  browser.stdio[4].setEncoding('utf8').on('data', (text) => {
    const messages = (unread + text).split('\0');
    unread = messages.pop();
    for (const message of messages.map((json) => JSON.parse(json))) waiting.get(message.id)?.(message);
  });

  async function send(method, params = {}, sessionId = undefined) {
    const id = waiting.size + 1;
    const reply = new Promise((resolve) => waiting.set(id, resolve));
    browser.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    const { result, error } = await Promise.race([
      reply,
      exited.then(() => ({ error: 'Chromium has ended' })),
    ]);
    if (error ?? result.exceptionDetails)
      throw new Error(`${method}: ${JSON.stringify(error ?? result.exceptionDetails)}`);
    return result;
  }

  return {
    /** `prepare` runs in the page before its own scripts. */
    async open(url, size, prepare) {
      const { browserContextId } = await send('Target.createBrowserContext');
      const { targetId } = await send('Target.createTarget', { url: 'about:blank', browserContextId });
      const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
      await send(
        'Emulation.setDeviceMetricsOverride',
        { ...size, deviceScaleFactor: 1, mobile: false },
        sessionId,
      );
      await send('Page.enable', {}, sessionId);
      await send('Page.addScriptToEvaluateOnNewDocument', { source: `(${prepare})()` }, sessionId);
      await send('Page.navigate', { url }, sessionId);
      return {
        async evaluate(work, argument = null) {
          const call = {
            expression: `(${work})(${JSON.stringify(argument)})`,
            awaitPromise: true,
            returnByValue: true,
          };
          return (await send('Runtime.evaluate', call, sessionId)).result.value;
        },
        close: () => send('Target.disposeBrowserContext', { browserContextId }),
      };
    },
    async close() {
      browser.kill();
      await exited;
    },
  };
}
