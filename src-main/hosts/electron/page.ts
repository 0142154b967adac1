import { app, protocol, session } from 'electron';
import { CONTENT_SECURITY_POLICY, readAsset } from '../assets.ts';

const SCHEME = 'app';

/** A scheme of our own gives the page an origin, and none of the reach into the disk that file:// has. */
export const PAGE_URL = `${SCHEME}://glassbench/`;

async function answer({ method, url }: Request): Promise<Response> {
  const asset = method === 'GET' && url.startsWith(PAGE_URL) && (await readAsset(new URL(url).pathname));
  if (!asset) return new Response('Not found.', { status: 404 });
  return new Response(new Uint8Array(asset.body), {
    headers: {
      'Content-Type': asset.type,
      'Content-Security-Policy': CONTENT_SECURITY_POLICY,
      'X-Content-Type-Options': 'nosniff',
    },
  });
}

/** Call it before `ready`. No page can then leave, open another or embed one. */
export function confinePages(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Call it after `ready`. */
export function servePage(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_, __, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would fetch dictionaries, and Glassbench uses no network.
  defaultSession.setSpellCheckerEnabled(false);
  protocol.handle(SCHEME, answer);
}
