import { MediaQuery } from 'svelte/reactivity';

const systemDark = new MediaQuery('prefers-color-scheme: dark');

class Theme {
  choice = $state<'system' | 'light' | 'dark'>('system');
  readonly dark = $derived(this.choice === 'system' ? systemDark.current : this.choice === 'dark');

  /** The value of a colour of base.css, such as `accent`, for a canvas. An effect that reads one follows the theme. */
  colour(name: string): string {
    this.apply();
    return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  }

  apply(): void {
    const { dataset } = document.documentElement;
    const name = this.dark ? 'dark' : 'light';
    if (dataset.theme !== name) dataset.theme = name;
  }
}

export const theme = new Theme();
