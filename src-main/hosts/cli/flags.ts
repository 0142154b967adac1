import type { Command } from 'commander';
import { InputError } from '../../trace/errors.ts';
import type { Input } from '../../workbench/input.ts';
import { addCaptureFlags, captureOptionsOf } from './capture-flags.ts';
import { warn } from './terminal.ts';

export interface JsonFlag {
  json?: boolean;
}

/** A subcommand with `--json`. */
export function command(parent: Command, nameAndArguments: string, description: string): Command {
  return parent.command(nameAndArguments).description(description).option('--json', 'print one JSON value');
}

/** The `panel` command, whose subcommands come from more than one file. */
export function panelCommand(program: Command): Command {
  return (
    program.commands.find((one) => one.name() === 'panel') ??
    program.command('panel').description('work with panel files')
  );
}

/** A subcommand that takes an INPUT, and so the flags that correct how a capture is read. */
export function inputCommand(parent: Command, nameAndArguments: string, description: string): Command {
  return addCaptureFlags(command(parent, nameAndArguments, description));
}

export function sessionIdOf(text: string): number {
  const id = /^(?:session:)?(\d{1,15})$/.exec(text)?.[1];
  if (id === undefined)
    throw new InputError(`"${text}" is not a session's number; "glassbench sessions list" shows them`);
  return Number(id);
}

/** Several inputs are capture files that open as one. */
export function inputOf(given: string | readonly string[], flags: object): Input {
  const [text, ...others] = [given].flat();
  const session = [text, ...others].find((one) => one.startsWith('session:'));
  if (session && others.length > 0)
    throw new InputError(`${session}: a session cannot be joined with other files; give captures only`);
  const capture = captureOptionsOf(flags);
  if (/^session:|\.glassbench$/.test(text) && Object.values(capture).some((value) => value !== undefined)) {
    warn([`${text} is a session, so the flags that say how to read a capture do not apply to it.`]);
  }
  return text.startsWith('session:') ? { session: sessionIdOf(text) } : { path: text, others, capture };
}
