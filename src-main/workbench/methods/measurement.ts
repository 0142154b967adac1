import { z } from 'zod';
import { checkOptionsSchema } from '../../analysis/result.ts';
import { stage } from '../../trace/progress.ts';
import { pictureAt } from '../analysis.ts';
import { glassRequestSchema } from '../glass-request.ts';
import { completeSession, inputSchema, openSession, overridesSchema } from '../input.ts';
import { job, query } from '../method.ts';

export const measurementMethods = {
  check: job(overridesSchema.extend({ input: inputSchema }), async (args, context) => {
    const { name, measurement, trace } = await openSession(args.input, args, context);
    return { name, check: measurement.check, warnings: trace.warnings };
  }),

  /** Measures a saved session again, and keeps the result. `options` replace the session's as a whole. */
  remeasure: job(
    z.object({
      session: z.int(),
      options: checkOptionsSchema.optional(),
      glass: glassRequestSchema.optional(),
    }),
    async ({ session: id, options, glass }, context) => {
      const saved = await context.session(id);
      const opened = { ...saved, options: options ?? saved.options, measurement: undefined };
      const session = await completeSession(opened, { glass }, context.progress);
      (await context.library()).replace(id, session, stage(context.progress, 'Saving', 1, 1));
    },
  ),

  picture: query(z.object({ session: z.int(), tick: z.number() }), async ({ session, tick }, context) =>
    pictureAt(await context.session(session), tick),
  ),
};
