import { activity, type Notice } from '../shell/activity.svelte.ts';

let shown: Notice[] = [];

export function showNotice(notice: Notice): void {
  shown.push(notice);
  activity.notify(notice);
}

export function showWarnings(about: string, warnings: readonly string[]): void {
  if (warnings.length > 0) showNotice({ tone: 'warning', text: `${about}: ${warnings.join(' ')}` });
}

/** What was said of the last capture goes when work on the next begins. A trace's warnings stay among its findings. */
export function clearNotices(): void {
  for (const notice of shown) activity.dismiss(notice);
  shown = [];
}
