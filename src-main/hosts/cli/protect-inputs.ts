import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../trace/errors.ts';

const OUTPUT_FLAGS = ['output', 'junit'];
const INPUT_FLAGS = ['firmware', 'script', 'capture', 'svg', 'pinTable'];

function identityOf(path: unknown): string | undefined {
  try {
    const { dev, ino } = statSync(path as string, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** Refuses a command whose output is one of its own inputs, by whatever name. Only a `panel` command may update a panel. */
export function protectInputs(command: Command): void {
  const flags = command.opts();
  const panel: unknown = command.parent?.name() === 'panel' ? undefined : flags.panel;
  const inputs = [...command.args, panel, ...INPUT_FLAGS.map((flag): unknown => flags[flag])];
  for (const flag of OUTPUT_FLAGS) {
    const identity = identityOf(flags[flag]);
    if (identity && inputs.some((input) => identityOf(input) === identity)) {
      throw new InputError(`${flags[flag]}: the output would replace an input; choose another name`);
    }
  }
}
