import { SignalBuilder } from '../../trace/builder.ts';
import { HIGH, X, Z } from '../../trace/levels.ts';
import { SignalReader } from '../../trace/reader.ts';
import type { Signal } from '../../trace/signal.ts';

/** Beside LOW, HIGH and Z, the level of a pin that only its pull-up holds. A trace shows it as HIGH. */
export const PULLED_UP = X;
/** Assumed: the middle of the AVR datasheets' 20 to 50 kΩ. */
const PULL_UP_OHMS = 35e3;

export interface Resistor {
  key: string;
  ohms: number;
}

/** With two pins, a resistor goes to each. With one, the common is on that pin, and they go to the supply and ground. */
export interface Common {
  name: string;
  pins: number[];
  resistors: [Resistor, Resistor];
}

/** The voltage of a common from its pins' levels, or NaN where nothing holds it. The glass draws no current. */
export function commonVolts({ pins, resistors }: Common, vdd: number, first: number, second: number): number {
  let firstOhms = resistors[0].ohms;
  let secondOhms = resistors[1].ohms;
  if (pins.length === 1) {
    if (first < Z) return vdd * first;
    if (first === PULLED_UP) firstOhms = 1 / (1 / firstOhms + 1 / PULL_UP_OHMS);
    return vdd * (secondOhms / (firstOhms + secondOhms));
  }
  if (first === PULLED_UP) [first, firstOhms] = [HIGH, firstOhms + PULL_UP_OHMS];
  if (second === PULLED_UP) [second, secondOhms] = [HIGH, secondOhms + PULL_UP_OHMS];
  if (first === Z) return second === Z ? NaN : vdd * second;
  if (second === Z || second === first) return vdd * first;
  const firstShare = secondOhms / (firstOhms + secondOhms);
  return vdd * (first === HIGH ? firstShare : 1 - firstShare);
}

/** `pins` has the levels of the chip's pins, by number. */
export function commonSignal(common: Common, vdd: number, pins: readonly Signal[]): Signal {
  const builder = new SignalBuilder({ name: common.name, kind: 'analog' });
  const [first, second = first] = common.pins.map((pin) => new SignalReader(pins[pin]));
  const volts = Float64Array.from({ length: 16 }, (_, levels) =>
    commonVolts(common, vdd, levels >> 2, levels & 3),
  );
  for (let tick = 0; tick < Infinity; tick = Math.min(first.nextTick, second.nextTick))
    builder.set(tick, volts[(first.advanceTo(tick) << 2) | second.advanceTo(tick)]);
  return builder.finish();
}
