import type { Component } from 'svelte';
import { activity, type Notice } from './activity.svelte.ts';

interface Closable {
  onclose: () => void;
}

class Dialogs {
  stack = $state.raw<{ component: Component<Closable>; props: Closable }[]>([]);
  /** What was said before a dialog opened is not about it, and waits until it closes. */
  earlierNotices = $state.raw<Notice[]>([]);

  /** Shows a component that is built on ui/Dialog.svelte. It is given `onclose`. */
  open<Props extends Closable>(component: Component<Props>, props: Omit<Props, 'onclose'>): void {
    const onclose = (): void => void (this.stack = this.stack.filter((other) => other !== entry));
    const entry = { component: component as unknown as Component<Closable>, props: { ...props, onclose } };
    if (this.stack.length === 0) this.earlierNotices = activity.notices;
    this.stack = [...this.stack, entry];
  }
}

export const dialogs = new Dialogs();
