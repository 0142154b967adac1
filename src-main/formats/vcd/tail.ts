// A second thread reads the later part of a large dump. It gives up on anything but plain numbers in good order, and
// the first thread then reads on by itself, so that every message and special case has one home.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { packageRoot } from '../../resources.ts';
import type { StoredChanges } from '../../trace/change-store.ts';
import type { SignalInfo } from '../../trace/signal.ts';
import type { CaptureFile } from '../capture-file.ts';
import type { TimeScale } from './body.ts';

/** A smaller file is read before a thread has started. */
export const MIN_SPLIT_BYTES = 2 ** 24;
/** With less, joining the two parts costs more than the second thread saves. */
const MIN_BYTES_A_SIGNAL = 2 ** 12;
/** About what the first thread reads while the second starts. */
const HEAD_START_BYTES = 20e6;
const MAX_HEAD_SHARE = 0.75;
const SEARCH_BYTES = 2 ** 20;
const POLL_MS = 50;

const WORKER_FILE = import.meta.url.endsWith('.ts')
  ? join(import.meta.dirname, 'tail-worker.ts')
  : join(packageRoot, 'out', 'main', 'vcd-tail.js');

export interface TailRequest {
  path: string;
  from: number;
  codes: string[];
  /** By the index of the code; undefined for a channel that is not kept. */
  tracks: ({ info: SignalInfo; isEvent: boolean } | undefined)[];
  time: TimeScale;
}

export interface Tail {
  firstTick: number;
  lastTick: number;
  total: number;
  changes: StoredChanges;
}

/** The offset of a time stamp near the middle, where the file is plain text and large enough to share. */
export function findSplit(file: CaptureFile, headerBytes: number, signals: number): number | undefined {
  const minBytes = Math.max(MIN_SPLIT_BYTES, signals * MIN_BYTES_A_SIGNAL);
  if (file.size - headerBytes < minBytes || availableParallelism() < 2) return undefined;
  if (!/^[\s$][\s -~]$/.test(file.read(0, 2).toString('latin1'))) return undefined;
  const bytes = file.size - headerBytes;
  const middle = headerBytes + Math.floor(Math.min((bytes + HEAD_START_BYTES) / 2, MAX_HEAD_SHARE * bytes));
  // A vector's code may stand on a line of its own and start with #, so the line before must be no bare vector.
  const found = /\n([01xzXZ]\S+|#\d+|[br]\S+ \S+)\r?\n(?=#\d)/.exec(
    file.read(middle, SEARCH_BYTES).toString('latin1'),
  );
  return found ? middle + found.index + found[0].length : undefined;
}

/** `wait` calls `poll` until the thread has ended, and gives null where it gave up. */
export function startTail(request: TailRequest): {
  wait: (poll: () => void) => Promise<Tail | null>;
  stop: () => void;
} {
  const worker = new Worker(WORKER_FILE, { workerData: request, execArgv: [] });
  const ended = new Promise<Tail | null>((resolve) => {
    worker.once('message', resolve);
    for (const event of ['error', 'exit']) worker.once(event, () => resolve(null));
  });
  return {
    async wait(poll) {
      for (;;) {
        const tail = await Promise.race([ended, setTimeout(POLL_MS, undefined, { ref: false })]);
        if (tail !== undefined) return tail;
        poll();
      }
    },
    stop: () => void worker.terminate(),
  };
}
