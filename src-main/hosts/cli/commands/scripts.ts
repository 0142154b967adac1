import type { Command } from 'commander';
import { plural } from '../../../trace/units.ts';
import { command, panelCommand, type JsonFlag } from '../flags.ts';
import { call, EXIT, print, table } from '../terminal.ts';

const volts = (value: number | null): string => (value === null ? 'never' : `${value.toFixed(2)} V`);

export function addScriptCommands(program: Command): void {
  const panels = panelCommand(program);

  command(panels, 'lint <panel>', "find faults in the map of a panel file, or of a device's panel").action(
    async (panel: string, flags: JsonFlag) => {
      const result = await call('panelIssues', { panel });
      const faults = result.issues.filter(({ severity }) => severity === 'error').length;
      print(flags, result, () => [
        ...result.issues.map(({ severity, message, code }) => `${panel}: ${severity}: ${message} [${code}]`),
        `${result.name}: ${plural(faults, 'fault')}, ${plural(result.issues.length - faults, 'warning')}`,
      ]);
      if (faults > 0) process.exitCode = EXIT.failed;
    },
  );

  command(panels, 'tables <panel>', 'derive the tables of registers, bits and changing commons').action(
    async (panel: string, flags: JsonFlag) => {
      const result = await call('panelTables', { panel });
      print(flags, result, () =>
        result.tables.flatMap(({ title, columns, rows, note }, index) => {
          const texts = rows.map(({ label, cells }) => [label, ...cells.map(({ text }) => text || '.')]);
          return [
            ...(index > 0 ? [''] : []),
            title,
            ...(note ? [note] : table([columns, ...texts], [...columns.keys()])),
          ];
        }),
      );
    },
  );

  command(panels, 'voltage <panel>', "suggest a bias and a voltage for the glass's thresholds").action(
    async (panel: string, flags: JsonFlag) => {
      const result = await call('panelVoltage', { panel });
      const { commons, thresholds, best, biases } = result;
      const rows = biases.map(({ bias, bestV, onV, offV, faintBelowV, ghostAboveV }) => [
        bias,
        ...[bestV, onV, offV, faintBelowV, ghostAboveV].map(volts),
      ]);
      print(flags, result, () => [
        `Suggested: ${volts(best.bestV)} at ${best.bias} bias, for ${plural(commons, 'common')} and glass that is clear up to ` +
          `${volts(thresholds.clearV)} and dark from ${volts(thresholds.fullV)} RMS${thresholds.assumed ? ' (assumed)' : ''}`,
        ...table(
          [['bias', 'best', 'RMS on', 'RMS off', 'faint below', 'ghosts above'], ...rows],
          [1, 2, 3, 4, 5],
        ),
      ]);
    },
  );
}
