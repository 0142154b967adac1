import { Command, CommanderError } from 'commander';
import { productVersion } from '../../resources.ts';
import { commandGroupsFor } from './command-list.ts';
import { protectInputs } from './protect-inputs.ts';
import { closeWorkbench, EXIT, fail, setEncoding } from './terminal.ts';

const program = new Command('glassbench')
  .description('A logic analyzer and workbench for segment LCDs. With no command, it opens the window.')
  .version(productVersion())
  .hook('preAction', (_, command) => protectInputs(command))
  .hook('preAction', (_, command) => setEncoding(command.opts<{ encoding?: string }>().encoding))
  .helpCommand(true)
  .addHelpText(
    'after',
    '\nAn input is a capture file, a .glassbench file or session:ID.\nExit codes: 0 done, 1 failed the check or lint, 2 bad input or usage, 3 inconclusive.',
  )
  .exitOverride();

for (const add of await commandGroupsFor(process.argv[2])) add(program);

// Commands that take a capture have this flag already. It serves the others that read a panel or a script too.
for (const command of program.commands.flatMap((one) => (one.name() === 'panel' ? one.commands : one))) {
  const has = (flag: string): boolean => command.options.some(({ long }) => long === flag);
  if ((command.parent !== program || has('--panel')) && !has('--encoding'))
    command.option(
      '--encoding <name>',
      'the code page of text files that are not Unicode, such as windows-1251',
    );
}

// A reader such as `head` may leave before we have finished.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  error.code === 'EPIPE' ? undefined : fail(error),
);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) fail(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT.badInput;
} finally {
  await closeWorkbench();
}

// With nothing left to do, this spares Node the freeing of a trace's memory piece by piece.
process.once('beforeExit', () => process.exit());
