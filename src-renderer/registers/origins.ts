import { formatHex } from '../../src-main/trace/units.ts';
import type { RegisterWrite } from '../../src-main/trace/writes.ts';
import { bench } from '../shell/bench.svelte.ts';

/** The log gives no place for a write that came over a bus. Firmware's is found by running up to that moment. */
const cameOverBus = ({ register }: RegisterWrite): boolean =>
  bench.session?.registers.some(({ name, overBus }) => overBus && name === register) ?? false;

/**
 * Where a write came from: a line of the script, or a place in the firmware. One that was read off a captured bus, or
 * that a device made to set itself up, has no such place.
 */
export function originName(write: RegisterWrite): string | undefined {
  if (bench.device?.input === 'firmware') return cameOverBus(write) ? 'sender' : formatHex(write.origin, 12);
  const sniffed = bench.session?.glass.controller && cameOverBus(write);
  return bench.device && !sniffed && write.origin > 0 ? `line ${write.origin}` : undefined;
}

export function showOrigin(write: RegisterWrite): void {
  const script = bench.device?.input === 'script';
  const sent = !script && cameOverBus(write);
  if (sent) bench.moveCursor(write.tick);
  const place = script ? { line: write.origin } : { address: sent ? undefined : write.origin };
  bench.selection = { ...bench.selection, ...place };
  bench.pane = script ? 'script' : 'program';
}
