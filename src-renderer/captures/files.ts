import { activity } from '../shell/activity.svelte.ts';
import { bench } from '../shell/bench.svelte.ts';
import { bridge } from '../shell/host.ts';
import { baseName, captureExtensions } from '../shell/opening.ts';

/** A capture's file, and the others that make one capture with it. */
export interface Files {
  path: string;
  others?: string[];
}

export const nameOf = ({ path, others = [] }: Files): string =>
  others.length === 0
    ? baseName(path)
    : `${baseName(path)} and ${others.length === 1 ? baseName(others[0]) : `${others.length} more`}`;

export async function chooseCapture(title: string): Promise<string | null> {
  return bridge.pickFile(title, [{ name: 'Captures', extensions: await captureExtensions() }]);
}

export function showWarnings(about: string, warnings: readonly string[]): void {
  if (warnings.length > 0)
    activity.notify({ tone: 'warning', text: `${about}: ${warnings.join(' ')}`, session: bench.session?.id });
}
