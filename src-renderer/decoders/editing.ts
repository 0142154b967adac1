import type { SavedStack } from '../../src-main/workbench/decoding.ts';
import { bench } from '../shell/bench.svelte.ts';
import { dialogs } from '../shell/dialogs.svelte.ts';
import { call } from '../shell/host.ts';
import DecoderDialog from './DecoderDialog.svelte';

/** Opens the dialog on a stack of the open session, or on a new one. */
export async function editStack(stack?: SavedStack): Promise<void> {
  const decoders = await call('decoders', {});
  if (bench.session) dialogs.open(DecoderDialog, { session: bench.session, decoders, stack });
}
