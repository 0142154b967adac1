import type { SessionEntry } from '../../src-main/sessions/session.ts';
import { call } from './host.ts';

/** The list of saved sessions. */
class Library {
  entries = $state.raw<SessionEntry[]>([]);
  search = $state('');
  #refreshes = 0;

  async refresh(): Promise<void> {
    const refresh = ++this.#refreshes;
    const entries = await call('sessions', { search: this.search });
    if (refresh === this.#refreshes) this.entries = entries;
  }
}

export const library = new Library();
