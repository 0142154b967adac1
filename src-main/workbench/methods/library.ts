import { z } from 'zod';
import { labelsSchema } from '../../sessions/session.ts';
import { InputError } from '../../trace/errors.ts';
import { LIMITS } from '../../trace/limits.ts';
import { part, stage } from '../../trace/progress.ts';
import type { Signal } from '../../trace/signal.ts';
import { withAllParts } from '../analysis.ts';
import { looksDigital } from '../digital.ts';
import { inputSchema, openHashedSession, overridesSchema } from '../input.ts';
import { job, query } from '../method.ts';
import { registerSpecsOf } from '../registers.ts';
import { destinationSchema, saveSession } from '../saving.ts';

const one = z.object({ session: z.int() });

const FIRST_ROWS = 48;
/** The window saves these at every pan and click. Where it cannot, that is not worth a message each time. */
const VIEW_DOCUMENTS = ['window', 'timing'];

/** Reads what the first picture will need, while the window is still laying itself out. */
function readPyramids(signals: readonly Signal[]): void {
  try {
    for (const signal of signals) void [signal.pyramid, signal.overview];
  } catch {
    // The picture's own query meets the same fault, and reports it.
  }
}

export const libraryMethods = {
  sessions: query(
    z.object({ search: z.string().optional(), trash: z.boolean().optional() }),
    async ({ search, trash }, context) => (await context.library()).list(search, trash),
  ),

  /** Why the library can only be read, or null. */
  libraryReadOnly: query(z.object({}), async (_, context) => (await context.library()).readOnly ?? null),

  lastSession: query(z.object({}), async (_, context) => (await context.library()).lastOpened() ?? null),

  /** All that the window needs to show a session, short of its waveforms. It also starts watching the firmware's file. */
  openSession: query(one, async ({ session: id }, context) => {
    const session = await context.session(id);
    const { name, tags, notes, createdAt, origin, glass, options, measurement, trace, documents } = session;
    try {
      (await context.library()).markOpened(id);
    } catch (error) {
      // A full disk must not stop anyone looking at what they have.
      if (!(error instanceof InputError)) throw error;
    }
    setImmediate(readPyramids, trace.signals.slice(0, FIRST_ROWS));
    context.watch(origin.kind === 'simulation' ? origin.path : undefined);
    return {
      id,
      name,
      tags,
      notes,
      createdAt,
      origin,
      glass,
      options,
      documents,
      check: withAllParts(session).measurement.check,
      history: measurement.history,
      ticksPerSecond: trace.ticksPerSecond,
      startTick: trace.startTick,
      endTick: trace.endTick,
      signals: trace.signals.map(({ info, count }) => ({ ...info, count })),
      isBus: origin.kind === 'capture' && !glass.panel && looksDigital(trace),
      events: trace.notes,
      warnings: trace.warnings,
      registers: registerSpecsOf(session),
    };
  }),

  /** Saves any input as a session: a file into the library (an import), or with `output` anything into a file (an export). */
  saveInput: job(
    z.object({ input: inputSchema, ...overridesSchema.shape, ...destinationSchema.shape }),
    async (args, context) => {
      const session = await openHashedSession(args.input, args, context, part(context.progress, 0, 0.75));
      return saveSession(session, args, context, stage(context.progress, 'Saving', 0.75, 1));
    },
  ),

  labelSession: query(one.extend(labelsSchema.partial().shape), async ({ session, ...labels }, context) =>
    (await context.library()).label(session, labels),
  ),

  setDocument: query(
    one.extend({ key: z.string().min(1).max(100), value: z.unknown() }),
    async ({ session, key, value = null }, context) => {
      if (JSON.stringify(value).length > LIMITS.documentBytes)
        throw new InputError(`the session's ${key} are too large to save`);
      const library = await context.library();
      if (!(library.readOnly && VIEW_DOCUMENTS.includes(key))) library.setDocument(session, key, value);
    },
  ),

  duplicateSession: job(one, async ({ session }, context) => (await context.library()).duplicate(session)),

  /** Moves it to the trash. */
  deleteSession: query(one, async ({ session }, context) => (await context.library()).remove(session)),

  restoreSession: query(one, async ({ session }, context) => (await context.library()).restore(session)),

  emptyTrash: job(z.object({}), async (_, context) => (await context.library()).emptyTrash()),

  /** Copies the whole sessions of a library, by default the one in use, into a new one in the folder `output`. */
  salvageLibrary: job(
    z.object({ path: z.string().min(1).optional(), output: z.string().min(1).optional() }),
    async ({ path, output }, context) =>
      (await import('../../sessions/salvage.ts')).salvage(
        path ?? context.home,
        output,
        stage(context.progress, 'Salvaging', 0, 1),
      ),
  ),

  tidyLibrary: job(z.object({ purge: z.array(z.int()).default([]) }), async ({ purge }, context) =>
    (await context.library()).tidy(purge),
  ),
};
