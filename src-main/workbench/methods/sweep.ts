import { z } from 'zod';
import { sweep } from '../../devices/sweep.ts';
import { checkOptionsSchema } from '../../analysis/result.ts';
import { InputError } from '../../trace/errors.ts';
import { job } from '../method.ts';
import { prepareRun, recipeSchema } from '../setup.ts';
import { runWithGlass } from '../simulating.ts';

export const sweepMethods = {
  sweep: job(
    recipeSchema.extend({
      tolerancePercent: z.number(),
      supplyTolerancePercent: z.number().optional(),
      options: checkOptionsSchema.default({}),
    }),
    ({ tolerancePercent, supplyTolerancePercent, options, ...recipe }, { progress }) => {
      const { device, setup, origin } = prepareRun(recipe);
      const isToFind = device.findGlass && setup.panel.segments.length === 0;
      const { panel, findings } = isToFind
        ? runWithGlass(device, setup, origin.seconds, () => progress(0)).glass
        : { panel: setup.panel, findings: [] };
      if (!panel) throw new InputError(`there is nothing to sweep: ${findings[0].message}`);
      return sweep(
        device,
        { ...setup, panel },
        origin.seconds,
        { tolerancePercent, supplyTolerancePercent, check: options, findings },
        progress,
      );
    },
  ),
};
