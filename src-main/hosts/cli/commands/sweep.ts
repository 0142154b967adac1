import type { Command } from 'commander';
import { cornerSettings, describeCorner } from '../../../devices/corner-text.ts';
import type { SweepResult } from '../../../devices/sweep.ts';
import { VERDICT_WORDS } from '../../../analysis/colours.ts';
import { formatMv } from '../../../trace/units.ts';
import { positive, quantity } from '../../../workbench/option-values.ts';
import { command, type JsonFlag } from '../flags.ts';
import { overridesOf } from '../glass-flags.ts';
import { addRecipeFlags, recipeOf, type RecipeFlags } from '../recipe-flags.ts';
import { call, print, table, VERDICT_EXIT, warn } from '../terminal.ts';

interface SweepFlags extends RecipeFlags, JsonFlag {
  tolerance: number;
  supplyTolerance?: number;
  limit?: number;
  window?: number;
  check?: boolean;
  name?: string;
  output?: string;
}

function describe({ verdict, summary, limitMv, curve }: Omit<SweepResult, 'warnings'>): string[] {
  const rows = curve.map((corner) => [
    `±${corner.tolerancePercent}%`,
    formatMv(corner.dcMv),
    corner.segment,
    corner.verdict,
    describeCorner(corner),
  ]);
  return [
    `${VERDICT_WORDS[verdict]}  ${summary}`,
    `Limit ±${limitMv} mV.`,
    '',
    ...table([['tolerance', 'worst DC', 'segment', 'verdict', 'corner'], ...rows], [0, 1]),
  ];
}

export function addSweepCommands(program: Command): void {
  addRecipeFlags(
    command(
      program,
      'sweep <device>',
      'find the worst corner of the tolerances, and the loosest that passes',
    ),
  )
    .option(
      '--tolerance <percent>',
      'of the resistors, or of the supply where there are none',
      quantity('--tolerance', '%'),
      5,
    )
    .option(
      '--supply-tolerance <percent>',
      'of the supply (default: 0%)',
      quantity('--supply-tolerance', '%'),
    )
    .option('--limit <voltage>', 'the DC limit (default: 60mV)', positive('--limit', 'V'))
    .option('--window <time>', 'the time that DC is averaged over (default: 1s)', positive('--window', 's'))
    .option('--check', 'exit with 1 or 3, as "check" does, unless every corner passes')
    .option('--name <text>', 'save the worst corner to the library under this name')
    .option('-o, --output <file>', 'save the worst corner to this .glassbench file')
    .action(async (device: string, flags: SweepFlags) => {
      const { name, output, tolerance: tolerancePercent, supplyTolerance: supplyTolerancePercent } = flags;
      const recipe = { ...recipeOf(device, flags), options: overridesOf(flags).options };
      const { warnings, ...result } = await call('sweep', {
        ...recipe,
        tolerancePercent,
        supplyTolerancePercent,
      });
      warn(warnings);
      const settings = { ...recipe.settings, ...cornerSettings(result.worstCorner) };
      const saved =
        (name ?? output) === undefined
          ? undefined
          : await call('simulate', { ...recipe, settings, name, output });
      print(flags, { ...result, id: saved?.id }, () => [
        ...describe(result),
        ...(saved ? ['', `Saved the worst corner as ${output ?? `session:${saved.id}`}`] : []),
      ]);
      if (flags.check) process.exitCode = VERDICT_EXIT[result.verdict];
    });
}
