import { Command, CommanderError } from 'commander';
import { productVersion } from '../../resources.ts';
import { addCaptureCommands } from './commands/captures.ts';
import { addCheckCommands } from './commands/check.ts';
import { addCompareCommands } from './commands/compare.ts';
import { addDecodeCommands } from './commands/decode.ts';
import { addInspectCommands } from './commands/inspect.ts';
import { addPanelCommands } from './commands/panels.ts';
import { addReportCommands } from './commands/report.ts';
import { addScriptCommands } from './commands/scripts.ts';
import { addSessionCommands } from './commands/sessions.ts';
import { addSimulateCommands } from './commands/simulate.ts';
import { addSweepCommands } from './commands/sweep.ts';
import { addWindowCommands } from './commands/window.ts';
import { protectInputs } from './protect-inputs.ts';
import { closeWorkbench, EXIT, fail } from './terminal.ts';

const program = new Command('glassbench')
  .description('A logic analyzer and workbench for segment LCDs. With no command, it opens the window.')
  .version(productVersion())
  .hook('preAction', (_, command) => protectInputs(command))
  .helpCommand(true)
  .addHelpText(
    'after',
    '\nAn input is a capture file, a .glassbench file or session:ID.\nExit codes: 0 done, 1 failed the check or lint, 2 bad input or usage, 3 inconclusive.',
  )
  .exitOverride();

for (const add of [
  addSimulateCommands,
  addCheckCommands,
  addInspectCommands,
  addCaptureCommands,
  addDecodeCommands,
  addReportCommands,
  addCompareCommands,
  addSweepCommands,
  addScriptCommands,
  addPanelCommands,
  addSessionCommands,
  addWindowCommands,
]) {
  add(program);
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
