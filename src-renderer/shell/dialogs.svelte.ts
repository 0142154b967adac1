import type { Component } from 'svelte';

interface Closable {
  onclose: () => void;
}

class Dialogs {
  stack = $state.raw<{ component: Component<Closable>; props: Closable }[]>([]);

  /** Shows a component that is built on ui/Dialog.svelte. It is given `onclose`. */
  open<Props extends Closable>(component: Component<Props>, props: Omit<Props, 'onclose'>): void {
    const onclose = (): void => void (this.stack = this.stack.filter((other) => other !== entry));
    const entry = { component: component as unknown as Component<Closable>, props: { ...props, onclose } };
    this.stack = [...this.stack, entry];
  }
}

export const dialogs = new Dialogs();
