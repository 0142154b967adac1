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
 * Calls `changed` once changed files have stood still for a moment, and so are no longer being written. It polls,
 * because editors and assemblers replace files and network drives send no events. Returns a function that stops it.
 */
export function watchFiles([main, ...others]: string[], changed: () => void): () => void {
  // Without the main file there is nothing to run, whereas a missing include is for the assembler to report.
  const stamps = (): string | undefined => stamp(main)?.concat(...others.map((path) => `\n${stamp(path)}`));
  let reported = stamps();
  let previous = reported;
  const timer = setInterval(() => {
    const current = stamps();
    if (current !== undefined && current === previous && current !== reported) {
      reported = current;
      changed();
    }
    previous = current;
  }, POLL_MS).unref();
  return () => clearInterval(timer);
}
