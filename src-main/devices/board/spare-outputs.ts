// A segment pin that the firmware never inverts is not found as one, though its cells carry the worst DC of all.
// No run can show that a pin has no glass on it, so this looks for what ties a left-out pin to the glass.
import type { SpareOutput } from '../../analysis/detect/detection.ts';
import type { Port } from '../../cpus/cpu.ts';
import { pinName, pinNamed } from '../../cpus/pins.ts';
import type { Panel } from '../../panel/panel.ts';
import { LOW } from '../../trace/levels.ts';
import type { Signal } from '../../trace/signal.ts';
import type { Trace } from '../../trace/trace.ts';

/** A pin that is only set up has no more values than this: floating, low, and its level. */
export const SET_UP_VALUES = 3;
/** Enough changes to tell whether two pins are written together, or one keeps a rhythm. */
const COMPARED_CHANGES = 64;
/** Most states of a serial line or of PWM are shorter than this, and no picture is. */
const FAST_SECONDS = 2e-3;
/** A blinking LED keeps its times to within this share, even if a busy main loop sets it. */
const RHYTHM_TOLERANCE = 0.1;
/** Pins 7 and 8, and 13 and A0, of an Arduino Uno or Nano are numbered in a row, though on different ports. */
const NEIGHBOURS_ACROSS_PORTS = [
  ['PD7', 'PB0'],
  ['PB5', 'PC0'],
];
/** An Uno has its crystal here, so firmware that uses these pins is for another board. */
const CRYSTAL_PINS = ['PB6', 'PB7'];

/** What can be said of the pin `name`, which is in use but was left out of `grid`. */
export function spareOutput(
  ports: readonly Port[],
  trace: Trace,
  grid: Panel,
  name: string,
): SpareOutput | undefined {
  const numbers = (names: readonly string[]): number[] => names.flatMap((one) => pinNamed(ports, one) ?? []);
  const signalOf = (one: number): Signal => trace.signal(pinName(ports, one));
  const pin = pinNamed(ports, name);
  if (pin === undefined) return undefined;
  const signal = trace.signal(name);
  const onPort = (pins: number[]): number[] => pins.filter((other) => other >> 3 === pin >> 3);
  const segmentPins = onPort(numbers(grid.segmentPins));
  if (isBetween(pin, segmentPins)) return { name, tie: 'lies between segment pins' };
  if (changesOnlyWith(signal, segmentPins.map(signalOf)))
    return { name, tie: 'changes only with segment pins' };

  const setUpAt = outputSince(ports, trace, pin);
  // An input, or a pin that a peripheral takes over, as the USART does.
  if (setUpAt === undefined)
    return switchesPullUp(signal)
      ? { name, tie: 'keeps switching its pull-up, as if it was meant to be an output' }
      : undefined;
  const glass = numbers([...grid.commons.flatMap((common) => common.split('+')), ...grid.segmentPins]);
  const isUno = numbers(CRYSTAL_PINS).every((one) => signalOf(one).count === 1);
  const isNeighbour = (other: number): boolean =>
    (other >> 3 === pin >> 3 && Math.abs(other - pin) === 1) ||
    (isUno &&
      NEIGHBOURS_ACROSS_PORTS.some((pair) => pair.includes(name) && pair.includes(pinName(ports, other))));
  if (glass.some(isNeighbour)) return { name, tie: 'is an output next to a pin of the glass' };
  const setUps = numbers(grid.segmentPins).flatMap((other) => outputSince(ports, trace, other) ?? []);
  if (isBetween(setUpAt, setUps)) return { name, tie: 'was made an output among the segment pins' };
  if (signal.count <= SET_UP_VALUES)
    return onPort(glass).length > 0 ? { name, tie: 'is a steady output on a port of the glass' } : { name };
  return hasOwnPace(signal, trace) ? { name } : { name, tie: 'changes now and then, as a symbol would' };
}

const isBetween = (value: number, others: number[]): boolean =>
  others.some((other) => other < value) && others.some((other) => other > value);

/** The ticks of a pin's last changes, without those that set it up. */
function lastChanges(signal: Signal): number[] {
  const length = Math.max(0, Math.min(COMPARED_CHANGES, signal.count - SET_UP_VALUES));
  return Array.from({ length }, (_, index) => signal.tickOf(signal.count - length + index));
}

function changesOnlyWith(signal: Signal, others: Signal[]): boolean {
  const ticks = lastChanges(signal);
  return (
    ticks.length > 0 &&
    ticks.every((tick) => others.some((other) => other.tickOf(other.indexAt(tick)) === tick))
  );
}

function switchesPullUp(signal: Signal): boolean {
  const ticks = lastChanges(signal);
  return ticks.length === COMPARED_CHANGES && ticks.every((tick) => signal.valueAt(tick) !== LOW);
}

/** It sends bits, or it blinks. */
function hasOwnPace(signal: Signal, trace: Trace): boolean {
  const ticks = lastChanges(signal);
  const states = ticks.slice(1).map((tick, index) => trace.seconds(tick - ticks[index]));
  if (states.length < 3) return false;
  return (
    states.filter((seconds) => seconds < FAST_SECONDS).length > (2 / 3) * states.length ||
    states.slice(2).every((seconds, index) => Math.abs(seconds / states[index] - 1) < RHYTHM_TOLERANCE)
  );
}

/** When the firmware first set the pin's bit in its port's direction register. */
function outputSince(ports: readonly Port[], { writes }: Trace, pin: number): number | undefined {
  const [, direction] = ports[pin >> 3].registers;
  return writes.find(direction, (value) => (value & (1 << (pin & 7))) !== 0)?.tick;
}
