import { z } from 'zod';
import { InputError } from '../../trace/errors.ts';
import { formatExactTime } from '../../trace/units.ts';
import { pictureAt, simulationOf } from '../analysis.ts';
import { inputSchema, openSession, overridesSchema } from '../input.ts';
import { job, query } from '../method.ts';
import { registerSpecsOf, registerValuesAt, unknownBitsAt } from '../registers.ts';

const moment = z.object({ session: z.int(), tick: z.number() });

export const inspectionMethods = {
  inspect: job(overridesSchema.extend({ input: inputSchema, at: z.number() }), async (args, context) => {
    const session = await openSession(args.input, args, context);
    const { trace } = session;
    const tick = trace.ticks(args.at);
    if (tick < trace.startTick || tick > trace.endTick)
      throw new InputError(
        `${formatExactTime(args.at)} is outside the trace, which runs ${trace.describeSpan()}`,
      );
    const values = registerValuesAt(session, tick);
    const unknownBits = unknownBitsAt(session, tick);
    const picture = pictureAt(session, tick);
    const { lit = [], unknown = [], text = '' } = picture ?? {};
    const registers = registerSpecsOf(session).map(({ name, address, bits, label, internal }, i) => ({
      name,
      address,
      value: values[i],
      bits,
      label,
      internal,
      unknownMask: unknownBits[i] || undefined,
    }));
    // Without a picture, or behind a controller, the set-up's findings explain what is shown.
    const { controller, findings } = session.glass;
    const explained =
      controller || (session.origin.kind === 'capture' && session.measurement.check.segments.length === 0);
    const warnings = [...trace.warnings, ...(explained ? findings.map(({ message }) => message) : [])];
    return { at: args.at, registers, hasGlass: picture !== null, lit, unknown, text, warnings };
  }),

  program: query(z.object({ session: z.int() }), async ({ session }, context) => {
    const simulation = simulationOf(await context.session(session));
    return simulation?.device.program?.(simulation.run) ?? [];
  }),

  /** The instruction at a moment, and what gave each of `signals` the value it has then. */
  explain: query(
    moment.extend({ signals: z.array(z.string()).max(4) }),
    async ({ session, tick, signals }, context) => {
      const simulation = simulationOf(await context.session(session));
      if (!simulation) return { address: undefined, signals: [] };
      const { device, run } = simulation;
      return {
        address: device.addressAt?.(run, tick),
        signals: signals.map((name) => ({ name, origins: device.explain?.(run, name, tick) ?? [] })),
      };
    },
  ),
};
