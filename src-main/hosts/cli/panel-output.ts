import type { JsonFlag } from './flags.ts';
import { call, print } from './terminal.ts';

export interface OutputFlags extends JsonFlag {
  output?: string;
}

/** Puts `text` in the output file or else on standard output. `--json` prints `value`. */
export async function deliver(flags: OutputFlags, text: string, value: unknown): Promise<void> {
  if (flags.output !== undefined) await call('writeFile', { path: flags.output, content: text });
  print(flags, value, () => (flags.output === undefined ? [text.trimEnd()] : []));
}
