import { accessSync, constants, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

export const projectRoot = resolve(import.meta.dirname, '../..');

/** A path in the reference material that lies beside the checkout. */
export const shared = (...parts) => resolve(projectRoot, '../shared', ...parts);

export function findProgram(name) {
  for (const folder of (process.env.PATH ?? '').split(delimiter)) {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return join(folder, name);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** Why a test cannot run, or undefined. Each need is `shared` or the name of a program. */
export function missing(...needs) {
  for (const need of needs) {
    if (need === 'shared' && !existsSync(shared())) return '../shared is not beside the checkout';
    if (need !== 'shared' && !findProgram(need)) return `${need} is not installed`;
  }
  return undefined;
}

/** Skips the running Vitest test, with the reason, unless everything it needs is there. */
export function needs(context, ...list) {
  const reason = missing(...list);
  if (reason) context.skip(reason);
}

let scratchRoot;

/** An empty folder that is removed when the process ends. */
export function scratchFolder() {
  if (!scratchRoot) {
    scratchRoot = mkdtempSync(join(tmpdir(), 'glassbench-test-'));
    process.on('exit', removeScratchFolders);
  }
  return mkdtempSync(join(scratchRoot, 'case-'));
}

export function removeScratchFolders() {
  if (scratchRoot) rmSync(scratchRoot, { recursive: true, force: true });
  scratchRoot = undefined;
}
