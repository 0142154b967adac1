import { statSync } from 'node:fs';
import { InputError } from '../../trace/errors.ts';
import type { JsonFlag } from './flags.ts';
import { call, print } from './terminal.ts';

export interface OutputFlags extends JsonFlag {
  output?: string;
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** Writes a file, unless it is one of those that the command has read. */
export async function writeOutput(
  path: string,
  content: string,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  const identity = identityOf(path);
  if (identity && inputs.some((input) => input !== undefined && identityOf(input) === identity))
    throw new InputError(`${path}: the output would replace an input; choose another name`);
  await call('writeFile', { path, content });
}

/** Puts `text` in the output file or else on standard output. `--json` prints `value`. */
export async function deliver(
  flags: OutputFlags,
  text: string,
  value: unknown,
  inputs: readonly (string | undefined)[] = [],
): Promise<void> {
  if (flags.output !== undefined) await writeOutput(flags.output, text, inputs);
  print(flags, value, () => (flags.output === undefined ? [text.trimEnd()] : []));
}
