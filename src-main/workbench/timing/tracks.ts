import { z } from 'zod';
import { findLevels } from '../../analysis/drive/levels.ts';
import { toPin, wireGroups, type Crossing, type Group, type Pin } from '../../analysis/drive/pins.ts';
import type { ValueRange } from '../../plot/scale.ts';
import type { Session } from '../../sessions/session.ts';
import { differenceTrack } from '../../trace/difference.ts';
import { InputError } from '../../trace/errors.ts';
import { NUMERIC_BUS_BITS } from '../../trace/levels.ts';
import type { Signal } from '../../trace/signal.ts';
import { groupTrack, signalTrack, type Track } from '../../trace/track.ts';
import { cachedBy } from '../cached.ts';
import type { TrackSource } from './view.ts';

export const sourceSchema = z.union([
  z.object({ signal: z.string() }),
  z.object({ bits: z.array(z.string()).min(1).max(NUMERIC_BUS_BITS) }),
  z.object({ segment: z.string() }),
]) satisfies z.ZodType<TrackSource>;

/** In the order of the measurement's drives. */
export const drivesOf = cachedBy(({ trace, glass, options }: Session): Group[] =>
  glass.panel?.technology === 'lcd' ? wireGroups(trace, glass.panel, glass.wiring, options.logicHighV) : [],
);

/** By the id of their segment. */
export const crossingsOf = cachedBy(
  (session: Session): ReadonlyMap<string, Crossing> =>
    new Map(drivesOf(session).flatMap(({ crossings }) => crossings.map((one) => [one.segment.id, one]))),
);

export function crossingOf(session: Session, segment: string): Crossing | undefined {
  return crossingsOf(session).get(segment);
}

const levelsOf = cachedBy((signal: Signal) => findLevels(toPin(signal, 1)));

/** The voltages that a pin rests at. */
export const pinLevels = ({ signal, highV }: Pin): number[] =>
  highV > 0 ? [0, highV] : levelsOf(signal).volts;

/** By signal name, the voltage scale that all pins of its drive share, marked at the levels of the first common. */
export const driveScalesOf = cachedBy((session: Session): ReadonlyMap<string, ValueRange> => {
  const scales = new Map<string, ValueRange>();
  for (const { commons, crossings } of drivesOf(session)) {
    const pins = new Set([...commons, ...crossings.map(({ seg }) => seg)].map(({ signal }) => signal));
    const analog = [...pins].filter(({ info }) => info.kind === 'analog');
    const ends = analog.flatMap((signal) => Object.values(signal.range() ?? {}));
    const scale = { min: Math.min(...ends), max: Math.max(...ends), levels: pinLevels(commons[0]) };
    for (const { name } of analog) scales.set(name, scale);
  }
  return scales;
});

/** Undefined where every change of the signal is an edge. */
function restLevelsOf({ origin }: Session, signal: Signal): number[] | undefined {
  const { kind, sampling, linear } = signal.info;
  const range = kind === 'analog' && origin.kind === 'capture' ? signal.range() : undefined;
  if (!range) return undefined;
  const { volts, stepV } = levelsOf(signal);
  if (!sampling && !linear && stepV === 0) return undefined;
  // A rare pulse is too brief to count as a level, but is what a search is for.
  const far = (end: number): boolean => volts.every((v) => Math.abs(v - end) > (range.max - range.min) / 3);
  return [...volts, ...[range.min, range.max].filter(far)].sort((a, b) => a - b);
}

/** Levels of a difference that are closer than this part of its swing are one. */
const SAME_LEVEL_SHARE = 0.04;

function differenceLevels(session: Session, { seg, com }: Crossing): number[] | undefined {
  if (![seg, com].some(({ signal }) => restLevelsOf(session, signal))) return undefined;
  const [a, b] = [seg, com].map(pinLevels);
  const all = a.flatMap((x) => b.map((y) => x - y)).sort((x, y) => x - y);
  const apart = SAME_LEVEL_SHARE * (all[all.length - 1] - all[0]);
  const clusters: number[][] = [];
  all.forEach((volts, i) =>
    volts - all[i - 1] <= apart ? clusters.at(-1)?.push(volts) : clusters.push([volts]),
  );
  return clusters.map((cluster) => cluster.reduce((x, y) => x + y) / cluster.length);
}

/** Undefined where the session has no such thing, as just after its glass or its trace was changed. */
export function findTrack(session: Session, source: TrackSource): Track | undefined {
  if ('segment' in source) {
    const crossing = crossingOf(session, source.segment);
    if (!crossing) return undefined;
    return {
      ...differenceTrack(crossing.seg, crossing.com),
      restLevels: () => differenceLevels(session, crossing),
    };
  }
  if ('bits' in source) {
    const bits = source.bits.flatMap((name) => session.trace.find(name) ?? []);
    const whole = bits.length === source.bits.length && bits.every(({ info }) => info.kind === 'logic');
    return whole ? groupTrack(bits) : undefined;
  }
  const signal = session.trace.find(source.signal);
  return signal && { ...signalTrack(signal), restLevels: () => restLevelsOf(session, signal) };
}

export function trackOf(session: Session, source: TrackSource): Track {
  const track = findTrack(session, source);
  if (!track) throw new InputError(`this session has no waveform for ${Object.values(source).join()}`);
  return track;
}
