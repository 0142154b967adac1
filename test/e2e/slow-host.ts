import { setTimeout } from 'node:timers/promises';

/**
 * Holds back each message between the window and its host, in order, as a busy machine or an SSH tunnel would.
 * `delayMs` is given every message, and may answer later. It applies to pages that load after this call.
 */
export function slowHost(page, delayMs) {
  const forward = (from, to) => {
    let previous = Promise.resolve();
    from.onMessage((message) => {
      const due = Promise.resolve(delayMs(message)).then(setTimeout);
      previous = Promise.all([previous, due]).then(() => to.send(message));
    });
  };
  return page.routeWebSocket(/\/api\/socket/, (window) => {
    const host = window.connectToServer();
    forward(window, host);
    forward(host, window);
  });
}
