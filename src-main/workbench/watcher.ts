import { statSync } from 'node:fs';

const POLL_MS = 200;

function stamp(path: string): string | undefined {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return size > 0 ? `${mtimeMs} ${size} ${ino}` : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Calls `changed` once a changed file has stood still for a moment, and so is no longer being written. It polls,
 * because editors and assemblers replace files and network drives send no events. Returns a function that stops it.
 */
export function watchFile(path: string, changed: () => void): () => void {
  let reported = stamp(path);
  let previous = reported;
  const timer = setInterval(() => {
    const current = stamp(path);
    if (current !== undefined && current === previous && current !== reported) {
      reported = current;
      changed();
    }
    previous = current;
  }, POLL_MS).unref();
  return () => clearInterval(timer);
}
