import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serve } from '../../src-main/hosts/browser/server.ts';
import { decodeWire, encodeWire } from '../../src-main/workbench/pure/wire.ts';
import { scratchFolder } from '../support/needs.ts';

let host, url, token;
beforeAll(async () => {
  host = await serve({ home: scratchFolder() });
  url = new URL(host.url);
  token = `token=${url.searchParams.get('token')}`;
});
afterAll(() => host.close());

/** Always to the server that this file started. Unlike fetch, it sends the path and the Host header as given. */
function send(path, { body, headers } = {}) {
  return new Promise((resolve, reject) => {
    const options = {
      host: '127.0.0.1',
      port: url.port,
      path,
      method: body === undefined ? 'GET' : 'POST',
      headers,
    };
    request(options, async (response) =>
      resolve({
        status: response.statusCode,
        headers: response.headers,
        body: Buffer.concat(await response.toArray()),
      }),
    )
      .on('error', reject)
      .end(body);
  });
}

const devices = encodeWire({ id: '1', name: 'devices', args: {} });

test('the page and the API answer on loopback, to the token', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  const page = await send(`/?${token}`);
  expect([page.status, page.headers['content-security-policy']]).toEqual([
    200,
    expect.stringContaining("default-src 'none'"),
  ]);
  const { body } = await send(`/api/call?${token}`, { body: devices });
  expect(decodeWire(new Uint8Array(body).buffer).result[0].id).toBe('an563');
});

test('a tunnel may change the port', async () => {
  const headers = { host: 'localhost:9', origin: 'http://localhost:9' };
  expect((await send(`/api/call?${token}`, { body: devices, headers })).status).toBe(200);
});

test('no token, a wrong one, another Host or another Origin is refused', async () => {
  const replies = await Promise.all([
    send('/'),
    send('/api/events'),
    send('/api/call', { body: devices }),
    send(`/api/call?token=${'é'.repeat(16).replace(/é/g, '%C3%A9')}`, { body: devices }),
    send(`/api/call?${token}`, { body: devices, headers: { host: 'other.invalid' } }),
    send(`/api/call?${token}`, { body: devices, headers: { origin: 'http://other.invalid' } }),
    send(`/api/call?${token}`, { body: devices, headers: { origin: 'http://127.0.0.1:9' } }),
  ]);
  expect(replies.map(({ status }) => status)).toEqual(replies.map(() => 403));
});

test('only the built window and reserved downloads are served as files', async () => {
  const other = join(scratchFolder(), 'other.txt');
  writeFileSync(other, 'mine');
  expect((await send('/assets/..%2f..%2fmain%2fcli.js')).status).toBe(404);
  expect((await send(`/assets/../../main/cli.js?${token}`)).status).toBe(404);
  expect((await send(`/api/download?${token}&path=${other}`)).status).toBe(400);
  expect(readFileSync(other, 'utf8')).toBe('mine');
});

test('an upload keeps a plain name, in a folder of its own', async () => {
  const path = String((await send(`/api/upload?${token}&name=../%C2%B5.csv`, { body: 'a,b' })).body);
  expect([basename(path), readFileSync(path, 'utf8')]).toEqual(['.._µ.csv', 'a,b']);
});

test('a malformed call is refused, and the server lives on', async () => {
  expect((await send(`/api/call?${token}`, { body: 'x' })).status).toBe(400);
  expect((await send(`/api/call?${token}`, { body: devices })).status).toBe(200);
});

test('a port that is in use is named', async () => {
  await expect(serve({ port: Number(url.port), home: scratchFolder() })).rejects.toThrow(
    `port ${url.port}: it is in use`,
  );
});
