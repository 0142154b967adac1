import { z } from 'zod';
import { untornPictures } from '../../analysis/solver/pictures.ts';
import { proposeControllers, type Proposal } from '../../controllers/propose.ts';
import { readingsCsv, readingsOf, type Reading } from '../../controllers/readings.ts';
import { endsInController, readControllerSpec } from '../../controllers/spec.ts';
import { memoryAt } from '../../controllers/write-log.ts';
import { replaceFileWith } from '../../formats/replace-file.ts';
import type { Session } from '../../sessions/session.ts';
import { InputError } from '../../trace/errors.ts';
import type { Progress } from '../../trace/progress.ts';
import { recordedTrace } from '../bus-setup.ts';
import { inputSchema, openSession, openTrace, overridesSchema } from '../input.ts';
import { job, query } from '../method.ts';
import { savedStacks } from '../saved-stacks.ts';
import { controlledGlassOf, settledPictures } from '../sniffed.ts';

function logOf(session: Session, progress: Progress): { readings: Reading[]; warnings: string[] } {
  const { glass, measurement, trace } = session;
  const { check } = measurement;
  if (!glass.panel) throw new InputError(`${session.name} has no glass to read. ${check.summary}`);
  const settled = settledPictures(session);
  const readings: Reading[] = [];
  for (const reading of readingsOf(glass.panel, settled ?? untornPictures(check))) {
    progress((reading.seconds - check.from) / (check.to - check.from), 'Reading the glass');
    if (reading.seconds > check.to) break;
    // The reading that stands as the range begins is the first.
    if (reading.seconds <= check.from) readings.length = 0;
    readings.push(reading);
  }
  const warnings = [
    ...trace.warnings,
    ...(glass.controller ? glass.findings.map(({ message }) => message) : []),
  ];
  if (glass.panel.digits.length === 0 && !glass.panel.matrices?.length)
    warnings.push(
      'This glass has no digits, so only its lit cells are listed. Give its panel, or find one with the solver.',
    );
  if (!settled && check.timelineCut)
    warnings.push('The picture changes too often to list it all. Read the rest with a later start.');
  return { readings, warnings };
}

export const controllerMethods = {
  /** The controllers that a session's decoders name, then those whose traffic it holds. */
  proposeControllers: job(
    z.object({ input: inputSchema }),
    async ({ input }, context): Promise<Proposal[]> => {
      const opened = await openTrace(input, context);
      const named = savedStacks(opened)
        .filter(({ spec }) => endsInController(spec))
        .map(({ spec }) => {
          const { title } = readControllerSpec(spec).controller;
          return { spec, title, reason: `A decoder reads this bus as the ${title}` };
        });
      const found = proposeControllers(recordedTrace(opened), context.progress);
      return [...named, ...found.filter(({ title }) => !named.some((one) => one.title === title))];
    },
  ),

  /** What the glass read over time. With `output`, that goes to a CSV file too. */
  readings: job(
    overridesSchema.extend({ input: inputSchema, output: z.string().min(1).optional() }),
    async (args, context) => {
      const log = logOf(await openSession(args.input, args, context), context.progress);
      if (args.output !== undefined) await replaceFileWith(args.output, `\ufeff${readingsCsv(log.readings)}`);
      return log;
    },
  ),

  /** The bus write that last set a segment of a sniffed session; null where there was none before `tick`. */
  segmentWrite: query(
    z.object({ session: z.int(), segment: z.string(), tick: z.number() }),
    async (args, context) => {
      const session = await context.session(args.session);
      const glass = controlledGlassOf(session);
      const crossing = glass?.crossings.find(({ segment }) => segment.id === args.segment);
      if (!glass || !crossing) return null;
      const { registers } = glass.model;
      const { writes } = session.trace;
      const names = glass
        .sources(memoryAt(writes, registers, args.tick), crossing)
        .map(({ register }) => registers[register].name);
      const [last] = writes.around(args.tick, 1, 0, names);
      if (!last) return null;
      // Its neighbours show how long a write takes on this bus.
      const gaps = writes
        .around(last.tick, 8, 8)
        .map(({ tick }) => Math.abs(tick - last.tick))
        .filter(Boolean);
      return { ...last, spanTicks: gaps.length > 0 ? Math.min(...gaps) : undefined };
    },
  ),
};
