import { InputError } from '../../src-main/trace/errors.ts';
import type { Bridge, HostEvent } from '../../src-main/workbench/bridge.ts';
import type { Outcome } from '../../src-main/workbench/pure/failure.ts';
import { decodeWire, encodeWire } from '../../src-main/workbench/pure/wire.ts';

/** The bridge to `glassbench serve`. The window itself supplies the file chooser. */
export function browserBridge(pickFile: Bridge['pickFile']): Bridge {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const running = new Map<string, AbortController>();
  const address = (route: string, parameters = {}): string =>
    `/api/${route}?${new URLSearchParams({ ...parameters, token })}`;

  async function post(url: string, body?: BodyInit, signal?: AbortSignal): Promise<Response> {
    const response = await fetch(url, { method: 'POST', body, signal }).catch(() => {
      throw new Error(
        'Glassbench is no longer running at this address. Start it again; saved sessions are safe.',
      );
    });
    if (!response.ok) throw new InputError((await response.text()).trim());
    return response;
  }

  return {
    async call(id, name, args) {
      const controller = new AbortController();
      running.set(id, controller);
      try {
        const response = await post(address('call'), encodeWire({ id, name, args }), controller.signal);
        return decodeWire(await response.arrayBuffer()) as Outcome;
      } catch (error) {
        if (controller.signal.aborted) return { failure: { kind: 'cancelled', message: 'Cancelled' } };
        throw error;
      } finally {
        running.delete(id);
      }
    },
    cancel: (id) => running.get(id)?.abort(),
    listen(listener) {
      let started = false;
      new EventSource(address('events')).onmessage = ({ data }: MessageEvent<string>) => {
        const event = JSON.parse(data) as HostEvent;
        // A connection that is made again, after a sleep or a dropped tunnel, is no new start.
        if (event.type !== 'start' || !started) listener(event);
        started = true;
      };
    },
    pickFile,
    pickSavePath: async (name) => (await post(address('download', { name }))).text(),
    async deliver(path) {
      Object.assign(document.createElement('a'), {
        href: address('download', { path }),
        download: '',
      }).click();
    },
    pathOf: async (file) => (await post(address('upload', { name: file.name }), file as File)).text(),
  };
}
