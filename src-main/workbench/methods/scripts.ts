import { z } from 'zod';
import type { Setup } from '../../devices/device.ts';
import { adviseVoltage, bestBias, formatBias } from '../../panel/best-drive.ts';
import { editSchema, editScript } from '../../devices/script/edit.ts';
import { scriptErrors, type MakeTarget } from '../../devices/script/run.ts';
import { idealRms } from '../../panel/contrast.ts';
import { lintPanel } from '../../panel/lint.ts';
import { panelTables } from '../../panel/tables.ts';
import { InputError } from '../../trace/errors.ts';
import { LIMITS } from '../../trace/limits.ts';
import { simulationOf } from '../analysis.ts';
import { job, type Context } from '../method.ts';
import { panelChoiceSchema } from '../glass-request.ts';
import { resolvePanel } from '../panel-choice.ts';

const script = z.object({ session: z.int(), text: z.string().max(LIMITS.documentBytes) });
const onePanel = z.object({ panel: panelChoiceSchema });

/** A session's device and set-up, with other text for its script. */
async function withText(
  { session, text }: z.output<typeof script>,
  context: Context,
): Promise<[MakeTarget, Setup]> {
  const simulation = simulationOf(await context.session(session));
  if (!simulation?.device.target) throw new InputError('this session has no script');
  const { settings, panel, source } = simulation.run;
  return [simulation.device.target, { settings, panel, source: { name: source.name, text } }];
}

export const scriptMethods = {
  scriptErrors: job(script, async (args, context) =>
    scriptErrors(...(await withText(args, context)), context.progress),
  ),

  /** Gives the text that also does `edit` at a moment. It changes no session. */
  editScript: job(script.extend({ at: z.number(), edit: editSchema }), async (args, context) =>
    editScript(...(await withText(args, context)), args.at, args.edit, context.progress),
  ),

  panelIssues: job(onePanel, (args) => {
    const panel = resolvePanel(args.panel);
    return { name: panel.name, issues: lintPanel(panel) };
  }),

  panelTables: job(onePanel, (args) => ({ tables: panelTables(resolvePanel(args.panel)) })),

  /** The best bias and voltage for a panel's thresholds, and the best voltage at the biases around it. */
  panelVoltage: job(onePanel, (args) => {
    const { name, technology, commons, thresholds } = resolvePanel(args.panel);
    if (technology === 'led' || commons.length === 0)
      throw new InputError(`"${name}" has no LCD commons, so there is no drive voltage to choose`);
    const best = bestBias(commons.length);
    const advise = (
      bias: number,
    ): ReturnType<typeof adviseVoltage> & { bias: string; onV: number; offV: number } => {
      const advice = adviseVoltage(commons.length, bias, thresholds);
      return { bias: formatBias(bias), ...advice, ...idealRms(commons.length, bias, advice.bestV) };
    };
    const biases = best === 1 ? [1] : Array.from({ length: best }, (_, index) => index + 2);
    return { commons: commons.length, thresholds, best: advise(best), biases: biases.map(advise) };
  }),
};
