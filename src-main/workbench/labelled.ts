// Readings from moments of a capture that the user has labelled.
import { z } from 'zod';
import { decode } from '../decoders/stack.ts';
import { inspectorOf } from '../decoders/table.ts';
import type { Panel, Thresholds } from '../panel/panel.ts';
import { allSegments } from '../panel/shapes.ts';
import { MAX_READINGS, labelSchema, type PlaceStates, type Problem } from '../analysis/solver/problem.ts';
import { memoryPlaces, setBits } from '../analysis/solver/memory.ts';
import { steadyPictures } from '../analysis/solver/pictures.ts';
import { placeReading, portableReadingSchema } from '../analysis/solver/portable.ts';
import type { Session } from '../sessions/session.ts';
import { InputError } from '../trace/errors.ts';
import { stage, type Progress } from '../trace/progress.ts';
import type { Trace } from '../trace/trace.ts';
import { pictureAt } from './analysis.ts';
import { glassRequestSchema } from './glass-request.ts';
import { completeSession, inputSchema, openTrace } from './input.ts';
import type { Context } from './method.ts';

export const labelledSchema = z.object({
  input: inputSchema,
  glass: glassRequestSchema.optional(),
  /** A stack of decoders whose display memory is to be solved, in place of the crossings of the glass. */
  decoder: z.string().optional(),
  /** `at` is in seconds. */
  labels: z.array(labelSchema.extend({ at: z.number() })).max(MAX_READINGS),
  /** What was labelled in other captures of the same glass. */
  earlier: z.array(portableReadingSchema).max(MAX_READINGS).optional(),
});

type Labelled = z.output<typeof labelledSchema>;

function ticksOf(trace: Trace, labels: Labelled['labels']): number[] {
  return labels.map(({ name, at }) => {
    const tick = trace.ticks(at);
    if (tick >= trace.startTick && tick <= trace.endTick) return tick;
    throw new InputError(`${name}: the time is outside the capture, which runs ${trace.describeSpan()}`);
  });
}

export interface LabelledProblem extends Problem {
  /** Of crossings: the thresholds by which they were found lit. */
  thresholds?: Thresholds;
  technology?: Panel['technology'];
}

export async function labelledProblem(
  { input, glass, decoder, labels, earlier = [] }: Labelled,
  context: Context,
): Promise<LabelledProblem> {
  const opened = await openTrace(input, context, stage(context.progress, 'Reading', 0, 0.4));
  const ticks = ticksOf(opened.trace, labels);
  const memory =
    decoder === undefined
      ? undefined
      : memoryOf(opened.trace, decoder, stage(context.progress, 'Decoding', 0.4, 0.5));
  const request = decoder === undefined ? glass : { controller: decoder, panel: null };
  const session = await completeSession(
    opened,
    { glass: request },
    stage(context.progress, 'Measuring', 0.5, 0.8),
  );
  const { statesAt, ...rest } = memory ?? crossingsOf(session);
  const { trace } = opened;
  // A sniffed session holds its last picture for a while after the capture's end.
  const moments =
    memory &&
    steadyPictures(session.measurement.check).map((picture) => {
      const at = Math.min(picture.at, trace.seconds(trace.endTick));
      return { at, ...statesAt(trace.ticks(at)) };
    });
  const readings = labels.map(({ name, shows, lit }, index) => {
    context.progress(0.8, 'Reading');
    return { name, shows, lit, ...statesAt(ticks[index]) };
  });
  return {
    moments,
    ...rest,
    technology: session.glass.panel?.technology,
    readings: [...readings, ...earlier.map((one) => placeReading(one, rest.places))],
  };
}

type Source = Omit<LabelledProblem, 'readings'> & { statesAt: (tick: number) => PlaceStates };

function memoryOf(trace: Trace, decoder: string, progress: Progress): Source {
  const stateAt = inspectorOf(decode(trace, decoder, progress));
  const registersAt = (tick: number): { bits: number; value: number | null }[] =>
    stateAt?.(tick).registers ?? [];
  const registers = registersAt(trace.endTick);
  if (registers.length === 0)
    throw new InputError(`"${decoder}" rebuilds no display memory; name a segment controller's decoder`);
  const bits = Math.max(...registers.map((register) => register.bits));
  return {
    places: memoryPlaces(registers.length, bits),
    statesAt(tick) {
      const values = registersAt(tick).map(({ value }) => value);
      return {
        set: setBits(
          values.map((value) => value ?? 0),
          bits,
        ),
        unknown: setBits(
          values.map((value) => (value === null ? 2 ** bits - 1 : 0)),
          bits,
        ),
      };
    },
  };
}

function crossingsOf(session: Session): Source {
  const { panel } = session.glass;
  const places: { com: string; seg: string }[] = [];
  const indices = new Map<string, number>();
  const crossings = new Set<string>();
  for (const { id, com, seg } of panel ? allSegments(panel) : []) {
    if (com === undefined || seg === undefined || crossings.has(JSON.stringify([com, seg]))) continue;
    crossings.add(JSON.stringify([com, seg]));
    indices.set(id, places.push({ com, seg }) - 1);
  }
  if (places.length === 0)
    throw new InputError(
      `${session.name}: no crossings of COM and SEG were found; for a bus, name its controller with -P`,
    );
  const indicesOf = (ids: readonly string[] = []): number[] =>
    ids.flatMap((id) => indices.get(id) ?? []).sort((a, b) => a - b);
  const statesOf = (picture: { lit: string[]; unknown?: string[] } | null): PlaceStates => ({
    set: indicesOf(picture?.lit),
    unknown: picture ? indicesOf(picture.unknown) : [...places.keys()],
  });
  return {
    places,
    thresholds: panel?.thresholds,
    moments: steadyPictures(session.measurement.check).map((one) => ({ at: one.at, ...statesOf(one) })),
    statesAt: (tick) => statesOf(pictureAt(session, tick)),
  };
}
