import type { Command } from 'commander';
import { findDevice, panelDevices } from '../../devices/list.ts';
import { FIRMWARE_FORMATS, isFirmware } from '../../formats/firmware/list.ts';
import { InputError } from '../../trace/errors.ts';
import { pairsOf, quantity, repeated } from '../../workbench/option-values.ts';
import type { Recipe } from '../../workbench/setup.ts';

export interface RecipeFlags {
  firmware?: string;
  script?: string;
  example?: string;
  duration?: number;
  set?: string[];
  panel?: string;
}

export function addRecipeFlags(to: Command): Command {
  return to
    .option('--firmware <file>', FIRMWARE_FORMATS.map(({ title }) => title).join(', '))
    .option('--script <file>', 'a script of register writes')
    .option('--example <name>', 'one of the examples that "devices" lists')
    .option('--duration <time>', 'simulated time, such as 9s', quantity('--duration', 's'))
    .option('--set <key=value>', 'a setting; may be repeated', repeated)
    .option('--panel <panel>', `a panel file, for the ${panelDevices()} devices`);
}

/** `file` stands for --firmware or --script, whichever the device takes. */
export function recipeOf(deviceId: string, typed: RecipeFlags, file?: string): Recipe {
  const named = findDevice(deviceId);
  const fileFlag = named.withFirmware && isFirmware(file ?? '', '') ? 'firmware' : named.input;
  if (file !== undefined && typed[fileFlag] !== undefined)
    throw new InputError(`${file} and --${fileFlag} cannot be used together`);
  const flags = file === undefined ? typed : { ...typed, [fileFlag]: file };
  const { id, input } = findDevice(
    (flags.firmware === undefined ? undefined : named.withFirmware) ?? named.id,
  );
  const given = (['firmware', 'script', 'example'] as const).filter((flag) => flags[flag] !== undefined);
  if (given.length > 1) throw new InputError(`--${given[0]} and --${given[1]} cannot be used together`);
  if (given.some((flag) => flag !== input && flag !== 'example'))
    throw new InputError(`${id} takes --${input}, not --${given[0]}`);
  const { example, duration: seconds, panel } = flags;
  return { device: id, path: flags[input], example, seconds, panel, settings: pairsOf('--set', flags.set) };
}
