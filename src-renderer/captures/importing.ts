import type { CaptureOptions } from '../../src-main/formats/capture-options.ts';
import { InputError, type ErrorData } from '../../src-main/trace/errors.ts';
import { plural } from '../../src-main/trace/units.ts';
import { activity, runJob, withProgress } from '../shell/activity.svelte.ts';
import { bench } from '../shell/bench.svelte.ts';
import { dialogs } from '../shell/dialogs.svelte.ts';
import { call, type SessionView } from '../shell/host.ts';
import { openSession } from '../shell/opening.ts';
import { chooseCapture, nameOf, showWarnings, type Files } from './files.ts';
import ImportDialog from './ImportDialog.svelte';

/** Reads a capture into the library, as a new session or in place of `replaced`, and shows it. */
async function importCapture(files: Files, capture: CaptureOptions, replaced?: SessionView): Promise<void> {
  const args = { input: { ...files, capture }, replace: replaced?.id, name: replaced?.name };
  await withProgress(`Opening ${nameOf(files)}`, async (options) => {
    const { id, warnings } = await call('saveInput', args, options);
    // Other corrections may give other ticks and signals, so the window starts afresh.
    if (replaced) bench.session = undefined;
    if (id !== null) await openSession(id);
    showWarnings(nameOf(files), warnings);
  });
}

function ask(
  files: Files,
  more: { initial?: CaptureOptions; fault?: ErrorData } = {},
  replaced?: SessionView,
): void {
  dialogs.open(ImportDialog, {
    files,
    ...more,
    onimport: (chosen, capture) => importCapture(chosen, capture, replaced),
  });
}

export function reopenWithCorrections(session: SessionView): void {
  const { origin } = session;
  if (origin.kind === 'capture' && origin.path !== undefined)
    ask({ path: origin.path, others: origin.otherPaths }, { initial: origin.options }, session);
}

/** Shows a file's signals at once, unless something about it needs the user's word. */
export async function openCapture(path: string, others: string[] = []): Promise<void> {
  const files = { path, others };
  const { refusal, doubts, table } = await runJob(`Opening ${nameOf(files)}`, 'previewCapture', files);
  if (refusal && !refusal.option) throw new InputError(refusal.message);
  if (refusal || doubts.length > 0) return ask(files);
  try {
    await importCapture(files, {});
  } catch (error) {
    if (!(error instanceof InputError && error.data.option)) throw error;
    return ask(files, { fault: error.data });
  }
  const { session } = bench;
  if (!session || !table) return;
  activity.notify({
    tone: 'info',
    session: session.id,
    text: `Read ${plural(session.signals.length, 'channel')} from ${nameOf(files)}`,
    action: { title: 'Correct…', run: () => reopenWithCorrections(session) },
  });
}

export async function chooseWithOptions(): Promise<void> {
  const path = await chooseCapture('Import a capture');
  if (path !== null) ask({ path });
}
