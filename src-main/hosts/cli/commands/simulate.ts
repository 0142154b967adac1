import { Option, type Command } from 'commander';
import { isFirmware } from '../../../formats/firmware/list.ts';
import { InputError } from '../../../trace/errors.ts';
import type { Saved } from '../../../workbench/saving.ts';
import { command, type JsonFlag } from '../flags.ts';
import { addRecipeFlags, recipeOf, type RecipeFlags } from '../recipe-flags.ts';
import { call, print, table, warn } from '../terminal.ts';
import { verdictLines } from '../verdict-lines.ts';

export function printSaved(flags: JsonFlag & { output?: string }, { warnings, ...saved }: Saved): void {
  warn(warnings);
  print(flags, { ...saved, file: flags.output }, () => [
    `Saved "${saved.name}" as ${flags.output ?? `session:${saved.id}`}`,
    ...verdictLines(saved),
  ]);
}

/** Firmware alone goes to the first device that it can be for. */
async function deviceAndFile(first: string, second: string | undefined): Promise<[string, string?]> {
  if (second !== undefined || !isFirmware(first, '')) return [first, second];
  const [fit] = await call('identifyFirmware', { path: first });
  if (!fit)
    throw new InputError(
      `${first}: the file does not tell which device it is for; name one before it, from "glassbench devices"`,
    );
  return [fit.device, first];
}

export function addSimulateCommands(program: Command): void {
  command(program, 'devices', 'list the devices, with their settings and examples').action(
    async (flags: JsonFlag) => {
      const devices = await call('devices', {});
      print(flags, devices, () =>
        devices.flatMap(({ id, title, summary, input, settings, examples, withFirmware }) => [
          `${id}: ${title}`,
          `  ${summary} Takes --${input}${withFirmware ? `, or --firmware as ${withFirmware}` : ''}.`,
          '  Settings (--set KEY=VALUE):',
          ...table(
            settings.map((one) => {
              const choices = one.type === 'choice' ? ` (${one.choices.join(', ')})` : '';
              return [
                '  ',
                `${one.key}=${one.default}`,
                `${one.help}${choices}${one.assumed ? ' [assumed]' : ''}`,
              ];
            }),
          ),
          '  Examples (--example NAME):',
          ...table(examples.map((one) => ['  ', one.name, one.description])),
          '',
        ]),
      );
    },
  );

  addRecipeFlags(command(program, 'simulate', 'run firmware or a script on a device, and save the session'))
    .argument('<device>', 'one that "devices" lists, or a firmware file, which picks its own')
    .argument('[file]', "the device's firmware or script")
    .addOption(
      new Option(
        '--until <goal>',
        'run until every table entry that feeds a pin was read, or for --duration (default: 10min)',
      ).choices(['covered']),
    )
    .option('--name <text>', "the session's name")
    .option('-o, --output <file>', 'save to this .glassbench file instead of the library')
    .action(
      async (
        first: string,
        second: string | undefined,
        flags: RecipeFlags & JsonFlag & { name?: string; output?: string; until?: 'covered' },
      ) => {
        const { name, output, until } = flags;
        const [device, file] = await deviceAndFile(first, second);
        printSaved(flags, await call('simulate', { ...recipeOf(device, flags, file), name, output, until }));
      },
    );
}
