import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { z } from 'zod';
import { InputError, messageOf } from '../../trace/errors.ts';
import type { HostEvent } from '../../workbench/bridge.ts';
import { Calls } from '../../workbench/calls.ts';
import { decodeWire, encodeWire } from '../../workbench/pure/wire.ts';
import { Workbench } from '../../workbench/workbench.ts';
import { CONTENT_SECURITY_POLICY, readAsset } from '../assets.ts';
import { Transfers } from './transfers.ts';

export interface BrowserHost {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

const MOST_CALL_BYTES = 128 * 2 ** 20;
const callSchema = z.object({ id: z.string().max(100), name: z.string().max(100), args: z.unknown() });

const HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** Any port is allowed, since an SSH tunnel may change it. Any other name could be DNS rebinding. */
function isLocal({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return (
    /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`)
  );
}

async function readBody(request: IncomingMessage): Promise<ArrayBuffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of request as AsyncIterable<Buffer>) {
    if ((size += part.length) > MOST_CALL_BYTES) throw new InputError('the request is too large');
    parts.push(part);
  }
  return new Uint8Array(Buffer.concat(parts)).buffer;
}

const frame = (event: HostEvent): string => `data: ${JSON.stringify(event)}\n\n`;

function refuse(response: ServerResponse, status: number, message: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${message}\n`);
}

/** Serves the window and the API on loopback. `input` is opened by the first window that connects. */
export async function serve({
  port = 0,
  home,
  input,
}: { port?: number; home?: string; input?: string } = {}): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  const listeners = new Set<ServerResponse>();
  const send = (event: HostEvent): void => listeners.forEach((listener) => listener.write(frame(event)));
  const workbench = new Workbench({ home, onEvent: send });
  const calls = new Calls(workbench, send);
  const transfers = new Transfers();
  let unopened = input;

  function isAuthorised(request: IncomingMessage, url: URL): boolean {
    const given = Buffer.from(
      url.searchParams.get('token') ?? request.headers.authorization?.replace(/^Bearer /, '') ?? '',
    );
    return given.length === token.length && timingSafeEqual(given, Buffer.from(token));
  }

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!isLocal(request))
      return refuse(response, 403, 'Glassbench answers only to its own page on this machine.');
    const url = new URL(request.url ?? '/', 'http://localhost');
    const parameter = (name: string): string => url.searchParams.get(name) ?? '';
    // Scripts and styles hold nothing of the user's, and a page cannot put the token on its own requests for them.
    if (!url.pathname.startsWith('/assets/') && !isAuthorised(request, url)) {
      return refuse(response, 403, 'Open the address that Glassbench printed, with its token.');
    }
    switch (`${request.method} ${url.pathname}`) {
      case 'POST /api/call': {
        const { id, name, args } = callSchema.parse(decodeWire(await readBody(request)));
        // Closing the request is how a window cancels, and what a closed window does.
        response.on('close', () => calls.cancel(id));
        const reply = encodeWire(await calls.run(id, name, args));
        return void response
          .writeHead(200, { 'Content-Type': 'application/octet-stream', 'Content-Length': reply.length })
          .end(reply);
      }
      case 'GET /api/events':
        response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
        listeners.add(response.on('close', () => listeners.delete(response)));
        response.write(frame({ type: 'start', input: unopened }));
        unopened = undefined;
        return;
      case 'POST /api/upload':
        return void response.end(await transfers.receive(parameter('name'), request));
      case 'POST /api/download':
        return void response.end(transfers.reserve(parameter('name')));
      case 'GET /api/download':
        return transfers.send(parameter('path'), response);
    }
    const asset = request.method === 'GET' ? await readAsset(url.pathname) : undefined;
    if (!asset)
      return refuse(
        response,
        404,
        url.pathname === '/' ? 'The window is not built; run "npm run build".' : 'Not found.',
      );
    response.writeHead(200, { 'Content-Type': asset.type }).end(asset.body);
  }

  const server = createServer({ requestTimeout: 0, keepAliveTimeout: 600_000 }, (request, response) => {
    route(request, response).catch((error: unknown) => refuse(response, 400, messageOf(error)));
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      reject(
        new InputError(
          `port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use; choose another with --port' : error.message}`,
        ),
      );
    });
    server.listen(port, '127.0.0.1', resolve);
  });

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await workbench.close();
      transfers.clear();
    },
  };
}
