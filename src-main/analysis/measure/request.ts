import type { Panel } from '../../panel/panel.ts';
import { InputError } from '../../trace/errors.ts';
import type { Trace } from '../../trace/trace.ts';
import { formatExactTime } from '../../trace/units.ts';
import type { Span } from '../drive/periods.ts';
import type { CheckOptions } from '../result.ts';

/** From AN563. */
export const DEFAULT_LIMIT_MV = 60;
/** The limit that several makers of glass state. */
export const MARGINAL_MV = 50;
export const DEFAULT_WINDOW_SECONDS = 1;

/** The options of a check, with their defaults and the range in ticks. */
export interface Request extends CheckOptions, Span {
  trace: Trace;
  panel: Panel;
  limitMv: number;
  windowSeconds: number;
}

export function requestOf(trace: Trace, options: CheckOptions): Omit<Request, 'panel'> {
  const { limitMv = DEFAULT_LIMIT_MV, windowSeconds = DEFAULT_WINDOW_SECONDS } = options;
  return { ...options, ...ticksOf(trace, options), trace, limitMv, windowSeconds };
}

function ticksOf(trace: Trace, { from, to }: CheckOptions): Span {
  const fromTick = Math.max(trace.startTick, from === undefined ? -Infinity : trace.ticks(from));
  const toTick = Math.min(trace.endTick, to === undefined ? Infinity : trace.ticks(to));
  if (fromTick < toTick || (from === undefined && to === undefined)) return { fromTick, toTick };
  const [first, last] = [from ?? trace.seconds(trace.startTick), to ?? trace.seconds(trace.endTick)].map(
    formatExactTime,
  );
  throw new InputError(
    `the range from ${first} to ${last} holds nothing; the trace runs ${trace.describeSpan()}`,
  );
}
