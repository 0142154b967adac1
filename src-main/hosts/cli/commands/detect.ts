import type { Command } from 'commander';
import { replaceFileWith } from '../../../formats/replace-file.ts';
import type { Detection } from '../../../analysis/detect/detection.ts';
import { InputError } from '../../../trace/errors.ts';
import { formatArgument } from '../../../trace/units.ts';
import { inputCommand, inputOf, type JsonFlag } from '../flags.ts';
import { addRoleFlags, correctionsOf } from '../glass-flags.ts';
import { call, EXIT, print, table, warn } from '../terminal.ts';

function describe({ summary, commons, channels, doubts }: Detection): string[] {
  const roles = { segment: 'segment pin', none: 'left out' };
  const rows = channels.map(({ name, role, reason }) => [
    name,
    role === 'common' ? `common ${commons.indexOf(name)}` : roles[role],
    reason,
  ]);
  const lines = doubts
    .filter(({ message }) => message !== summary)
    .map(
      ({ severity, code, message, commons: instead }) =>
        `${severity} ${code}: ${message}${instead ? ` (--commons ${formatArgument(instead.join(','))})` : ''}`,
    );
  return [
    summary,
    '',
    ...table([['channel', 'role', 'why'], ...rows]),
    ...(lines.length > 0 ? ['', ...lines] : []),
  ];
}

export function addDetectCommand(program: Command): void {
  addRoleFlags(
    inputCommand(program, 'detect <input...>', "find a capture's commons and segment pins, and say why")
      .optionsGroup('Options:')
      .option('-o, --output <file>', 'also save the grid as a panel file'),
  ).action(async (input: string[], flags: JsonFlag & { output?: string }) => {
    const { proposal, panel, warnings } = await call('detect', {
      input: inputOf(input, flags),
      corrections: correctionsOf(flags),
    });
    warn(warnings);
    if (flags.output !== undefined) {
      if (!panel) throw new InputError(`${input[0]}: there is no grid to save. ${proposal.summary}`);
      await replaceFileWith(flags.output, `${JSON.stringify(panel, null, 2)}\n`);
    }
    print(flags, proposal, () => describe(proposal));
    if (!panel) process.exitCode = EXIT.inconclusive;
  });
}
