import type { Signal } from '../../trace/signal.ts';
import type { Trace } from '../../trace/trace.ts';
import { SPARE_OUTPUTS } from '../result.ts';
import { doubtAbout, type Assignment, type Channels } from './assignment.ts';
import { centreOf } from './candidates.ts';
import type { Corrections, Detection, Doubt, SpareOutput } from './detection.ts';

/** A channel's gain and offset errors, and its noise, reach this share of the swing beyond the rails. */
const RAIL_MARGIN = 0.25;
/** These doubts account for the channels that they leave out. */
const OWN_DOUBTS = ['divider-pins', 'other-drive'];

/**
 * A segment pin that is stuck, or that firmware shares with another job, no longer looks like one, and carries the
 * worst DC of all. So a channel that could be such a pin forbids a pass until the user gives it a role.
 */
export function leftOutDoubts(
  assignment: Assignment,
  explained: Set<Signal>,
  channels: Channels,
  trace: Trace,
): Doubt[] {
  const { commons, segmentPins, differences = [], drive, doubts } = assignment;
  const [first] = segmentPins.length > 0 ? commons : differences;
  if (!first || channels.simulated) return [];
  const placed = new Set([...commons, ...segmentPins, ...differences].map(({ signal }) => signal));
  const mentioned = new Set(
    doubts.flatMap(({ code, channels: names }) => (OWN_DOUBTS.includes(code) ? names : [])),
  );
  const open = new Map(channels.open.map((pin) => [pin.signal, pin]));
  const swingV = drive?.swingV ?? first.swingV;
  const reachV = swingV * (1 / 2 + RAIL_MARGIN);
  // With its commons on logic channels too, only static glass can pass.
  const canPassOnLogic =
    segmentPins.some(({ highV }) => highV > 0) && (first.highV === 0 || drive?.bias === 1);

  const couldBePin = (signal: Signal): boolean => {
    const { kind, unit = 'V' } = signal.info;
    const range = signal.range();
    if (kind === 'logic') return canPassOnLogic && range !== undefined;
    if (kind !== 'analog' || unit !== 'V' || !range || first.highV > 0) return false;
    const extremes = open.get(signal)?.levels ?? [range.min, range.max];
    return extremes.every((volts) => Math.abs(volts - centreOf(first)) <= reachV);
  };
  const suspects = trace.signals.filter(
    (signal) =>
      ![placed, explained, channels.leftOut].some((set) => set.has(signal)) &&
      !mentioned.has(signal.name) &&
      couldBePin(signal),
  );
  const isSteady = (signal: Signal): boolean => open.get(signal)?.steady ?? signal.count === 1;
  const advice = (pins: Signal[]): string =>
    pins.length > 1
      ? 'Name those that are wired to the glass as segment pins, and leave out the others'
      : 'Name it as a segment pin if it is wired to the glass, and leave it out if not';
  const [steady, moving] = [suspects.filter(isSteady), suspects.filter((signal) => !isSteady(signal))];
  return [
    ...doubtAbout(
      'steady-channel',
      'inconclusive',
      steady,
      (names) =>
        `The steady voltage on ${names} was not judged; a stuck segment pin would look the same, and put DC on its cells. ${advice(steady)}`,
    ),
    ...doubtAbout(
      'left-out',
      'inconclusive',
      moving,
      (names) =>
        `The signal on ${names} lies within the rails but was not judged; a segment pin that firmware also uses for another job would look the same. ${advice(moving)}`,
    ),
  ];
}

/** The same for a simulated chip, whose device tells which outputs might have glass. One that has a role by now is settled. */
export function spareDoubts(
  outputs: SpareOutput[],
  { commons, segmentPins }: Detection,
  { leftOut = [] }: Corrections,
): Doubt[] {
  const open = outputs.filter(({ name }) => ![...commons, ...segmentPins, ...leftOut].includes(name));
  const suspects = open.filter(({ tie }) => tie !== undefined);
  if (suspects.length === 0)
    return doubtAbout(
      SPARE_OUTPUTS,
      'warning',
      open,
      (names) => `${names} ${open.length > 1 ? 'are' : 'is'} assumed to have no glass`,
    );
  const [{ name, tie }] = suspects;
  return doubtAbout(
    'left-out',
    'inconclusive',
    suspects,
    (names) =>
      `Glass on ${names} would carry DC, and was not judged: ${name} does not invert with the commons, but it ${tie}. ` +
      `To settle it, list every segment pin; those found are --set segments=${segmentPins.join(',')}`,
  );
}
