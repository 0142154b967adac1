import { SignalReader } from '../trace/reader.ts';
import { voltsOf, type Pin } from './pins.ts';

/** For each stretch between two boundaries, integrals over ticks. No voltage counts while a pin floats. */
export interface Integrals {
  volts: Float64Array;
  squares: Float64Array;
  floatingTicks: Float64Array;
}

export function newIntegrals(stretches: number): Integrals {
  return {
    volts: new Float64Array(stretches),
    squares: new Float64Array(stretches),
    floatingTicks: new Float64Array(stretches),
  };
}

/**
 * Integrates SEG minus COM exactly: between any two changes both are constant or straight. `into` is
 * overwritten, so that one set of arrays can serve every segment in turn.
 */
export function integrate(
  seg: Pin,
  com: Pin,
  boundaries: ArrayLike<number>,
  into = newIntegrals(Math.max(0, boundaries.length - 1)),
): Integrals {
  if (boundaries.length < 2) return into;
  let tick = boundaries[0];
  const a = new SignalReader(seg.signal, tick);
  const b = new SignalReader(com.signal, tick);
  const [segHighV, comHighV] = [seg.highV, com.highV];
  const sloped = Boolean(seg.signal.info.linear || com.signal.info.linear);
  for (let i = 1; i < boundaries.length; i++) {
    const end = boundaries[i];
    let volts = 0;
    let squares = 0;
    let floatingTicks = 0;
    while (tick < end) {
      const next = Math.min(end, a.nextTick, b.nextTick);
      const ticks = next - tick;
      const from = sloped
        ? voltsBetween(seg, a, tick) - voltsBetween(com, b, tick)
        : voltsOf(segHighV, a.value) - voltsOf(comHighV, b.value);
      const to = sloped ? voltsBetween(seg, a, next) - voltsBetween(com, b, next) : from;
      if (Number.isFinite(from + to)) {
        volts += ((from + to) / 2) * ticks;
        squares += ((from * from + from * to + to * to) / 3) * ticks;
      } else floatingTicks += ticks;
      tick = next;
      while (a.nextTick <= tick) a.advance();
      while (b.nextTick <= tick) b.advance();
    }
    into.volts[i - 1] = volts;
    into.squares[i - 1] = squares;
    into.floatingTicks[i - 1] = floatingTicks;
  }
  return into;
}

function voltsBetween(pin: Pin, reader: SignalReader, tick: number): number {
  const volts = voltsOf(pin.highV, reader.value);
  if (!pin.signal.info.linear || reader.nextTick === Infinity) return volts;
  return volts + ((reader.nextValue - volts) * (tick - reader.tick)) / (reader.nextTick - reader.tick);
}

/** Mean and RMS of SEG minus COM over one stretch. */
export function meanAndRms(
  seg: Pin,
  com: Pin,
  fromTick: number,
  toTick: number,
): { meanV: number; rmsV: number } {
  const { volts, squares } = integrate(seg, com, [fromTick, toTick]);
  const ticks = Math.max(1, toTick - fromTick);
  return { meanV: volts[0] / ticks, rmsV: Math.sqrt(squares[0] / ticks) };
}
