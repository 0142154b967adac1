import { FIRMWARE_EXTENSIONS } from '../../src-main/formats/firmware/list.ts';
import { headlineOf } from '../../src-main/analysis/verdict/parts.ts';
import type { FileFilter } from '../../src-main/workbench/bridge.ts';
import { activity, withProgress } from './activity.svelte.ts';
import { bench, type Selection } from './bench.svelte.ts';
import { dialogs } from './dialogs.svelte.ts';
import { flushDocuments } from './documents.ts';
import { draft } from './draft.svelte.ts';
import { features } from './features.ts';
import { bridge, call, type SessionView } from './host.ts';
import { library } from './library.svelte.ts';

const number = (value: unknown): number | undefined =>
  Number.isFinite(value) ? (value as number) : undefined;
const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** Puts back the cursors, selection and pane that were saved with a session, or picks good ones for a new session. */
function restore(session: SessionView): void {
  const saved = (session.documents.window ?? {}) as Record<string, unknown>;
  const { segment, signal, finding } = (saved.selection ?? {}) as Record<keyof Selection, unknown>;
  bench.moveCursor(number(saved.cursor) ?? session.glass.controller?.endTick ?? session.endTick);
  bench.secondCursor = number(saved.secondCursor);
  bench.selection = { segment: text(segment), signal: text(signal), finding: number(finding) };
  const [{ verdict }, { segments }] = [headlineOf(session.check), session.check];
  const needsReading =
    verdict === 'fail' ||
    (verdict === 'inconclusive' && (segments.length > 0 || session.origin.kind === 'simulation'));
  const fresh = session.registers.length > 0 ? 'registers' : segments.length > 0 ? 'offsets' : 'decoders';
  bench.pane = text(saved.pane) ?? (needsReading ? 'findings' : fresh);
  bench.hovered = [];
  bench.picture = bench.revealed = undefined;
}

let openings = 0;
let nextStep: (() => void) | undefined;

/** Runs `step` when the file that is being opened has become a session, which may be after a dialog about it. */
export function onNextSession(step: (() => void) | undefined): void {
  nextStep = step;
}

/** Shows a session, or shows the open one's new contents while keeping the cursor and selection. */
export async function openSession(id: number): Promise<void> {
  const opening = ++openings;
  await flushDocuments();
  const session = await call('openSession', { session: id });
  if (opening !== openings) return;
  const earlier = bench.session;
  if (earlier?.id === id) Object.assign(session.documents, earlier.documents);
  bench.session = session;
  if (earlier?.id !== id) restore(session);
  else {
    bench.moveCursor(bench.cursor);
    if (earlier.check.summary !== session.check.summary)
      bench.selection = { ...bench.selection, finding: undefined };
  }
  if (earlier?.id !== id || JSON.stringify(earlier.origin) !== JSON.stringify(session.origin))
    draft.follow(session);
  void library.refresh();
  const step = nextStep;
  nextStep = undefined;
  // The user may have cancelled that file's dialog, and gone on to a saved session.
  if (session.origin.kind === 'capture' && !library.entries.some((entry) => entry.id === id)) step?.();
}

/**
 * Opens files of any kind, or `session:ID`. Several captures open as one. `step` is for `onNextSession`.
 */
export async function openInputs(inputs: string[], step?: () => void): Promise<void> {
  activity.clearErrors();
  onNextSession(step);
  const id = /^session:(\d+)$/.exec(inputs[0] ?? '')?.[1];
  if (id !== undefined) return openSession(Number(id));
  const kinds = await Promise.all(inputs.map((path) => call('identifyFile', { path })));
  const [first, ...others] = inputs;
  if (others.length > 0 && kinds.every((kind) => kind === 'capture'))
    await features.openers.capture?.(first, others);
  else for (const [i, path] of inputs.entries()) await (features.openers[kinds[i]] ?? importFile)(path, []);
}

export const openInput = (input: string): Promise<void> => openInputs([input]);

/** Opens what was dropped on the window. */
export async function openDropped(event: DragEvent, step?: () => void): Promise<void> {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0 || event.defaultPrevented) return;
  event.preventDefault();
  if (dialogs.stack.length > 0) return;
  const paths: string[] = [];
  for (const file of files) paths.push(await withProgress(`Opening ${file.name}`, () => bridge.pathOf(file)));
  await openInputs(paths, step);
}

export async function captureExtensions(): Promise<string[]> {
  return [...new Set((await call('captureFormats', {})).flatMap(({ extensions }) => extensions))];
}

export async function chooseAndOpen(step?: () => void): Promise<void> {
  const extensions = ['glassbench', ...(await captureExtensions()), ...FIRMWARE_EXTENSIONS, 'json'];
  const path = await bridge.pickFile('Open a file', [
    { name: 'Captures, firmware, scripts, panels and sessions', extensions },
  ]);
  if (path !== null) await openInputs([path], step);
}

function importFile(path: string): Promise<void> {
  return withProgress(`Opening ${baseName(path)}`, async (options) => {
    const { id } = await call('saveInput', { input: { path } }, options);
    if (id !== null) await openSession(id);
  });
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/**
 * Asks where to save, has `write` put the file there, and hands it over. Gives false where the user declines. The
 * suggested name is `name` without its extension, and with `suffix`.
 */
export async function saveAs(
  name: string,
  filter: FileFilter,
  write: (path: string) => Promise<unknown>,
  suffix = '',
): Promise<boolean> {
  const stem = name.replace(/\.[a-z]{2,10}$/i, '').replace(/[\p{Cc}/\\:*?"<>|]/gu, '_');
  const path = await bridge.pickSavePath(`${stem}${suffix && ` ${suffix}`}.${filter.extensions[0]}`, [
    filter,
  ]);
  if (path === null) return false;
  await flushDocuments();
  await write(path);
  await bridge.deliver(path);
  activity.notify({ tone: 'info', text: `Saved ${baseName(path)}` });
  return true;
}

/** Saves text or bytes that the window has made. */
export function saveContent(
  name: string,
  filter: FileFilter,
  content: string | Uint8Array<ArrayBuffer>,
  suffix?: string,
): Promise<boolean> {
  return saveAs(name, filter, (path) => call('writeFile', { path, content }), suffix);
}
