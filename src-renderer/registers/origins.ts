import { formatHex } from '../../src-main/trace/units.ts';
import type { RegisterWrite } from '../../src-main/trace/writes.ts';
import { bench } from '../shell/bench.svelte.ts';

/** Where a write came from: a line of the script, or an address of the firmware. */
export function originName({ origin }: RegisterWrite): string {
  return bench.device?.input === 'script' ? `line ${origin}` : formatHex(origin, 12);
}

export function showOrigin({ origin }: RegisterWrite): void {
  const script = bench.device?.input === 'script';
  bench.selection = { ...bench.selection, ...(script ? { line: origin } : { address: origin }) };
  bench.pane = script ? 'script' : 'program';
}
