import type { Signal } from '../trace/signal.ts';
import type { Trace } from '../trace/trace.ts';

/** Few, because each may read a chunk of a saved session. */
const SPOT_CHECKS = 32;
const MAX_CHANNELS = 8;
/** Of the swing: a value this near a rail is on it. The middle levels of LCD drive lie further in, up to 1/4 bias. */
const RAIL_SHARE = 0.2;
/** Of the spot checks: what edges and ringing may take. */
const MAX_BETWEEN_SHARE = 0.15;
/** A channel with less swing is idle or not connected. */
const MIN_SWING_V = 0.8;

/** Whether a channel stays at its two rails, or undefined where it hardly moves. */
function keepsToRails(signal: Signal, { startTick, endTick }: Trace): boolean | undefined {
  const { min, max } = signal.range() ?? { min: 0, max: 0 };
  if (max - min < MIN_SWING_V) return undefined;
  let between = 0;
  for (let spot = 0; spot < SPOT_CHECKS; spot++) {
    const share =
      (signal.valueAt(startTick + ((spot + 0.5) / SPOT_CHECKS) * (endTick - startTick)) - min) / (max - min);
    if (share > RAIL_SHARE && share < 1 - RAIL_SHARE) between++;
  }
  return between <= MAX_BETWEEN_SHARE * SPOT_CHECKS;
}

/** Whether a capture looks like one of a bus: it has hardly any analog channels, or those that move carry logic. */
export function looksDigital(trace: Trace): boolean {
  const analog = trace.signals.filter(({ info }) => info.kind === 'analog');
  if (analog.length < 2) return true;
  const moving = analog.slice(0, MAX_CHANNELS).flatMap((signal) => keepsToRails(signal, trace) ?? []);
  return moving.length > 0 && !moving.includes(false);
}
