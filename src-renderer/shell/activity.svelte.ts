import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
import type { ArgsOf, MethodName, ResultOf } from '../../src-main/workbench/api.ts';
import { call } from './host.ts';

export interface Notice {
  tone: 'error' | 'warning' | 'info';
  text: string;
  action?: { title: string; run: () => void };
  /** The session that it is about. It goes when that is closed. */
  session?: number;
}

class Job {
  fraction = $state(0);
  stage = $state<string>();
  readonly title: string;
  readonly controller = new AbortController();

  constructor(title: string) {
    this.title = title;
  }
}

const MAX_NOTICES = 4;
const [INFO_MS, ACTION_MS] = [5000, 20_000];

/** What is running, and what the user has been told. */
class Activity {
  jobs = $state.raw<Job[]>([]);
  notices = $state.raw<Notice[]>([]);

  /** Errors and warnings stay until they are dismissed. */
  notify(notice: Notice): void {
    if (!notice.action) this.notices = this.notices.filter(({ text }) => text !== notice.text);
    if (this.notices.length === MAX_NOTICES) this.dismiss(this.notices[0]);
    this.notices = [...this.notices, notice];
    if (notice.tone === 'info') setTimeout(() => this.dismiss(notice), notice.action ? ACTION_MS : INFO_MS);
  }

  warnOfEach(warnings: readonly string[]): void {
    for (const text of warnings) this.notify({ tone: 'warning', text });
  }

  dismiss(notice: Notice, acted = false): void {
    if (!this.notices.includes(notice)) return;
    this.notices = this.notices.filter((other) => other !== notice);
    if (acted) notice.action?.run();
  }

  clearErrors(): void {
    for (const notice of this.notices) if (notice.tone === 'error') this.dismiss(notice);
  }

  cancelAll(): void {
    for (const job of this.jobs) job.controller.abort();
  }
}

export const activity = new Activity();

export function showError(error: unknown): void {
  if (!(error instanceof Cancelled)) activity.notify({ tone: 'error', text: messageOf(error) });
}

/** Runs `work` with a progress bar and a Cancel button. Its error is thrown on; one that nobody catches shows as a notice. */
export async function withProgress<T>(
  title: string,
  work: (options: {
    signal: AbortSignal;
    onProgress: (fraction: number, stage?: string) => void;
  }) => Promise<T>,
): Promise<T> {
  const job = new Job(title);
  activity.jobs = [...activity.jobs, job];
  try {
    return await work({
      signal: job.controller.signal,
      onProgress: (fraction, stage) => Object.assign(job, { fraction, stage }),
    });
  } finally {
    activity.jobs = activity.jobs.filter((other) => other !== job);
  }
}

export function runJob<Name extends MethodName>(
  title: string,
  name: Name,
  args: ArgsOf<Name>,
): Promise<ResultOf<Name>> {
  return withProgress(title, (options) => call(name, args, options));
}
