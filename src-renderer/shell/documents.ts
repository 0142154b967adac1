import { showError } from './activity.svelte.ts';
import { call, type SessionView } from './host.ts';

const SAVE_AFTER_MS = 150;

const pending = new Map<string, () => Promise<void>>();
let timer: ReturnType<typeof setTimeout> | undefined;
let saving: Promise<unknown> = Promise.resolve();

/** Keeps JSON with a session under `key`; read it back from `session.documents`. Quick repeats are written once. */
export function saveDocument(session: SessionView, key: string, value: unknown): void {
  const json = JSON.stringify(value);
  if (json === JSON.stringify(session.documents[key])) return;
  const plain: unknown = JSON.parse(json);
  session.documents[key] = plain;
  pending.set(`${session.id} ${key}`, () => call('setDocument', { session: session.id, key, value: plain }));
  timer ??= setTimeout(() => void flushDocuments(), SAVE_AFTER_MS);
}

/** Await this before the main process reads documents: for a report, an export or a reload. */
export function flushDocuments(): Promise<unknown> {
  clearTimeout(timer);
  timer = undefined;
  const saves = [...pending.values()];
  pending.clear();
  return (saving = saving.then(() => Promise.all(saves.map((save) => save().catch(showError)))));
}
