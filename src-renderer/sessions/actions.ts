import type { Labels } from '../../src-main/sessions/session.ts';
import { activity } from '../shell/activity.svelte.ts';
import { bench } from '../shell/bench.svelte.ts';
import { flushDocuments } from '../shell/documents.ts';
import { call } from '../shell/host.ts';
import { library } from '../shell/library.svelte.ts';
import { openSession } from '../shell/opening.ts';

export async function label(id: number, labels: Partial<Labels>): Promise<void> {
  await call('labelSession', { session: id, ...labels });
  if (bench.session?.id === id) bench.session = { ...bench.session, ...labels };
  await library.refresh();
}

export async function duplicate(id: number): Promise<void> {
  await flushDocuments();
  await openSession(await call('duplicateSession', { session: id }));
}

/** The session is only hidden until the offer to undo has gone. */
export async function remove({ id, name }: { id: number; name: string }): Promise<void> {
  const wasOpen = bench.session?.id === id;
  if (wasOpen) bench.session = undefined;
  await flushDocuments();
  await call('deleteSession', { session: id });
  const undo = async (): Promise<void> => {
    await call('restoreSession', { session: id });
    await (wasOpen ? openSession(id) : library.refresh());
  };
  activity.notify({
    tone: 'info',
    text: `Deleted "${name}"`,
    action: { title: 'Undo', run: () => void undo() },
    onexpire: () => void call('tidyLibrary', { purge: [id] }),
  });
  await library.refresh();
}
