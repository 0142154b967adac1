import type { Command } from 'commander';
import { InputError } from '../../../trace/errors.ts';
import { command, type JsonFlag } from '../flags.ts';
import { print } from '../terminal.ts';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InputError(`--port: "${text}" is not a port from 0 to 65535`);
  return Number(text);
}

/** Serves until the process is told to stop, then closes the library. */
async function serveWindow(input: string | undefined, flags: JsonFlag & { port?: number }): Promise<void> {
  const host = await (await import('../../browser/server.ts')).serve({ port: flags.port, input });
  print(flags, { url: host.url }, () => [host.url]);
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await host.close();
}

export function addWindowCommands(program: Command): void {
  program
    .argument('[input]', 'a capture, session file, firmware or session:ID to open in the window')
    .action((input?: string) => serveWindow(input, {}));

  command(program, 'serve [input]', 'serve the window to a browser on this machine, and print its address')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', parsePort)
    .action(serveWindow);
}
