import type { Progress } from '../../trace/progress.ts';
import type { CaptureFile } from '../capture-file.ts';
import { checkRoom } from '../capture-reader.ts';
import { ENOUGH, scanText, SPACE } from '../text/text-scan.ts';
import type { VcdBody } from './body.ts';

/** Where the last whole word ends. */
export function afterLastSpace(bytes: Buffer, end: number): number {
  let at = end;
  while (at > 0 && bytes[at - 1] > SPACE) at--;
  return at;
}

/** Offsets in the text. `to` must lie at the start of a line. */
interface Part {
  from: number;
  to?: number;
  encoding?: string;
  /** One block is enough. */
  preview?: boolean;
}

/** Feeds part of the file to `body`. Says whether the file is cut off. */
export async function scanValues(
  file: CaptureFile,
  body: VcdBody,
  { from, to = Infinity, encoding, preview }: Part,
  progress: Progress,
): Promise<boolean> {
  let offset = 0;
  let cutOff = false;
  await scanText(file, encoding, progress, (bytes, end, last) => {
    if (last) {
      cutOff = !body.finish(bytes, end) || body.unclosed;
      return end;
    }
    const start = Math.min(Math.max(0, from - offset), end);
    const stop = Math.min(to - offset, afterLastSpace(bytes, end));
    const used = start === end ? end : body.parse(bytes, start, stop);
    checkRoom(file.path, body.total);
    const done = start < end && (preview || offset + stop === to);
    offset += used;
    return done ? ENOUGH : used;
  });
  return cutOff;
}
