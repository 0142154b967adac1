import type { Command } from 'commander';
import type { GlassRequest } from '../../workbench/glass-setup.ts';

export function addGlassFlags(to: Command): Command {
  return to
    .optionsGroup('The glass:')
    .option('--panel <panel>', "a panel file or a device's name")
    .option('--commons <names>', 'the channels that are commons, separated by commas');
}

export function glassRequestOf(flags: object): GlassRequest {
  const { panel, commons } = flags as { panel?: string; commons?: string };
  return { panel, commons: commons?.split(',').map((name) => name.trim()) };
}
