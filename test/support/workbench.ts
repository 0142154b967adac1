import { join } from 'node:path';
import { afterAll } from 'vitest';
import { Library } from '../../src-main/sessions/library.ts';
import { Workbench } from '../../src-main/workbench/workbench.ts';
import { scratchFolder } from './needs.ts';

/** The API on this thread, with a library of its own for as long as the test file runs. */
export function scratchWorkbench() {
  const folder = scratchFolder();
  const home = join(folder, 'home');
  const workbench = new Workbench({ home, threads: false });
  const library = new Library(home);
  afterAll(async () => {
    library.close();
    await workbench.close();
  });
  return {
    folder,
    call: workbench.call,
    /** Gives the new session as an input. */
    simulate: async (device, recipe = {}) => ({
      session: (await workbench.call('simulate', { device, ...recipe })).id,
    }),
    traceOf: ({ session }) => library.load(session).trace,
  };
}
