import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/**
 * Shows `url` in the user's browser. Other users of the machine can read a command line, so the browser is not
 * given `url`, with its token, but an address that leads there once.
 */
export async function openBrowser(url: string): Promise<void> {
  const path = `/${randomUUID()}`;
  const door = createServer((request, response) => {
    if (request.url !== path || !door.listening) return void response.writeHead(404).end();
    door.close();
    response.writeHead(302, { Location: url, Connection: 'close' }).end();
  });
  // Neither the door nor a browser's spare connection to it may keep the process alive.
  door.unref().on('connection', (socket) => socket.unref());
  await once(door.listen(0, '127.0.0.1'), 'listening');

  const [opener, ...flags] = OPENERS[process.platform] ?? ['xdg-open'];
  const address = `http://127.0.0.1:${(door.address() as AddressInfo).port}${path}`;
  const giveUp = (): void => console.error('No browser could be started; open the address above in one.');
  spawn(opener, [...flags, address], { stdio: 'ignore', detached: true })
    .on('error', giveUp)
    .on('exit', (code) => code && giveUp())
    .unref();
}
