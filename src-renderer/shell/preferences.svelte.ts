import type { ArgsOf } from '../../src-main/workbench/api.ts';
import { theme } from '../ui/theme.svelte.ts';
import { call } from './host.ts';

/** How the window is laid out, whichever session it shows. Kept in the library, so every host agrees. */
class Preferences {
  sidebar = $state(true);
  upperPercent = $state(47);
  /** Without glass, the timing diagram is the main thing. */
  bareUpperPercent = $state(32);
  glassPercent = $state(38);
  #saved?: string;

  async load(): Promise<void> {
    const { theme: choice, ...layout } = await call('preferences', {});
    Object.assign(this, layout);
    theme.choice = choice ?? 'system';
    this.#saved = JSON.stringify(this.#current());
  }

  /** Call it in an effect: it saves a moment after anything has changed. */
  keep(): (() => void) | undefined {
    const current = this.#current();
    if (this.#saved === undefined || this.#saved === JSON.stringify(current)) return undefined;
    const timer = setTimeout(() => {
      this.#saved = JSON.stringify(current);
      void call('setPreferences', current);
    }, 150);
    return () => clearTimeout(timer);
  }

  #current(): ArgsOf<'setPreferences'> {
    const { sidebar, upperPercent, bareUpperPercent, glassPercent } = this;
    return { sidebar, upperPercent, bareUpperPercent, glassPercent, theme: theme.choice };
  }
}

export const preferences = new Preferences();
