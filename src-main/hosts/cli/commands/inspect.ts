import type { Command } from 'commander';
import { formatHex, formatList, plural } from '../../../trace/units.ts';
import { addGlassFlags, glassRequestOf } from '../glass-flags.ts';
import { quantity } from '../../../workbench/option-values.ts';
import { inputCommand, inputOf, type JsonFlag } from '../flags.ts';
import { call, print, table, warn } from '../terminal.ts';

const MAX_LISTED = 24;

export function addInspectCommands(program: Command): void {
  addGlassFlags(
    inputCommand(program, 'inspect <input...>', 'show the registers and the glass at a moment')
      .optionsGroup('Options:')
      .requiredOption('--at <time>', 'the moment, such as 6.5s', quantity('--at', 's')),
  ).action(async (input: string[], flags: JsonFlag & { at: number }) => {
    const { warnings, ...state } = await call('inspect', {
      input: inputOf(input, flags),
      at: flags.at,
      glass: glassRequestOf(flags),
    });
    warn(warnings);
    print(flags, state, () => [
      ...(state.text === '' ? [] : state.text.split('\n').map((line) => `Reads: "${line}"`)),
      state.hasGlass ? `Lit: ${state.lit.join(' ') || 'nothing'}` : 'There is no glass to show.',
      ...(state.unknown.length > 0 ? [`Unknown: ${formatList(state.unknown, MAX_LISTED)}`] : []),
      ...table(
        state.registers.map(({ name, address, value, bits, label = '', internal, unknownMask = 0 }) => [
          internal ? '' : formatHex(address),
          name,
          unknownMask ? '?' : formatHex(value, bits),
          [...value.toString(2).padStart(bits, '0')]
            .map((digit, place) => ((unknownMask >> (bits - 1 - place)) & 1 ? '?' : digit))
            .join(''),
          label,
        ]),
        [2, 3],
      ),
    ]);
  });

  addGlassFlags(
    inputCommand(program, 'readings <input...>', 'list what the glass read over time, as a data log')
      .optionsGroup('Options:')
      .option('--from <time>', 'start of the log', quantity('--from', 's'))
      .option('--to <time>', 'end of the log', quantity('--to', 's'))
      .option('-o, --output <file>', 'write CSV: time, text, number and symbols lit'),
  ).action(async (input: string[], flags: JsonFlag & { from?: number; to?: number; output?: string }) => {
    const { from, to, output } = flags;
    const { readings, warnings } = await call('readings', {
      input: inputOf(input, flags),
      glass: glassRequestOf(flags),
      options: { from, to },
      output,
    });
    warn(warnings);
    const rows = readings.map(({ seconds, text, number, symbols }) => [
      seconds.toFixed(6),
      JSON.stringify(text),
      `${number ?? ''}`,
      symbols.join(' '),
    ]);
    print(flags, { readings }, () =>
      output === undefined
        ? table([['time (s)', 'text', 'number', 'symbols lit'], ...rows], [0, 2])
        : [`Wrote ${plural(rows.length, 'reading')} to ${output}.`],
    );
  });
}
