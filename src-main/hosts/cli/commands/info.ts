import type { Command } from 'commander';
import { formatCount, formatQuantity, plural } from '../../../trace/units.ts';
import { inputCommand, inputOf, type JsonFlag } from '../flags.ts';
import { call, print, table, warn } from '../terminal.ts';

export function addInfoCommand(program: Command): void {
  inputCommand(program, 'info <input...>', 'list what a capture or session holds').action(
    async (input: string[], flags: JsonFlag) => {
      const { warnings, ...info } = await call('info', { input: inputOf(input, flags) });
      warn(warnings);
      print(flags, info, () => {
        const rows = info.signals.map(({ name, kind, changes, min, max, unit, width }) => [
          name,
          width === undefined || kind !== 'bus' ? kind : `bus of ${width}`,
          formatCount(changes),
          ...[min, max].map((value) =>
            value === null ? '' : unit === undefined ? String(value) : formatQuantity(value, unit),
          ),
        ]);
        return [
          `${info.name}${info.device ? ` (${info.device})` : ''}: ${plural(rows.length, 'signal')}, ` +
            `${formatQuantity(info.duration, 's', 6)} from ${formatQuantity(info.start, 's', 6)}`,
          ...table([['signal', 'kind', 'changes', 'min', 'max'], ...rows], [2, 3, 4]),
        ];
      });
    },
  );
}
