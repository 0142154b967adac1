import { activity } from '../shell/activity.svelte.ts';

export function showWarnings(warnings: readonly string[]): void {
  if (warnings.length > 0) activity.notify({ tone: 'warning', text: warnings.join(' ') });
}
