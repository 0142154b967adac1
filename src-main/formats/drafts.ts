import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A hidden name beside `path`, for a file that is renamed once it is complete. */
export function draftPathFor(path: string): string {
  return join(
    dirname(path),
    `.${basename(path)}.${process.pid}-${process.getBuiltinModule('node:crypto').randomBytes(4).toString('hex')}.part`,
  );
}

/** Removes the drafts of `path` that killed processes left, with the journals that SQLite keeps beside them. */
export function removeAbandonedDrafts(path: string): void {
  const prefix = `.${basename(path)}.`;
  try {
    for (const name of readdirSync(dirname(path))) {
      const pid =
        name.startsWith(prefix) && /^(\d+)-[\da-f]{8}\.part(-journal)?$/.exec(name.slice(prefix.length))?.[1];
      if (pid && !isRunning(Number(pid))) rmSync(join(dirname(path), name));
    }
  } catch {
    // A folder that cannot be listed may still take the new file.
  }
}
