import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../trace/errors.ts';
import { command, sessionIdOf, type JsonFlag } from '../flags.ts';
import { call, closeWorkbench, print } from '../terminal.ts';

interface ServeFlags extends JsonFlag {
  port?: number;
  open?: boolean;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InputError(`--port: "${text}" is not a port from 0 to 65535`);
  return Number(text);
}

/** The input as the window takes it. One that is not there is refused here, before anything is started. */
async function checkInput(input: string | undefined): Promise<string | undefined> {
  if (input === undefined) return undefined;
  if (!input.startsWith('session:')) {
    await call('identifyFile', { path: input });
    return resolve(input);
  }
  const session = sessionIdOf(input);
  await call('openSession', { session });
  await closeWorkbench();
  return `session:${session}`;
}

/** Serves until the process is told to stop, then closes the library. */
async function serveWindow(input: string | undefined, flags: ServeFlags): Promise<void> {
  const host = await (await import('../../browser/server.ts')).serve({ port: flags.port, input });
  // Not `once`: a Ctrl+C comes twice, from the terminal and from the launcher or npm.
  const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop));
  print(flags, { url: host.url }, () => [host.url]);
  if (flags.open) await (await import('../open-browser.ts')).openBrowser(host.url);
  await stopped;
  await host.close();
}

async function openWindow(input: string | undefined): Promise<void> {
  const obstacle = await (await import('../desktop.ts')).runDesktop(input);
  if (obstacle === undefined) return;
  console.error(`${obstacle}\nServing the same window to a browser instead, until Ctrl+C:`);
  await serveWindow(input, { open: (await import('../../electron/runtime.ts')).hasDisplay() });
}

/** Whatever is no command comes here, so a mistyped one must be told from an input. */
function onlyInput([input, extra]: (string | undefined)[]): string | undefined {
  const help = '"glassbench --help" lists the commands';
  if (input?.startsWith('-')) throw new InputError(`there is no option "${input}"; ${help}`);
  if (input !== undefined && /^[a-z-]+$/i.test(input) && !existsSync(input))
    throw new InputError(`"${input}" is neither a command nor a file; ${help}`);
  if (extra !== undefined)
    throw new InputError(`"${extra}": the window takes one input and no options; ${help}`);
  return input;
}

export function addWindowCommands(program: Command): void {
  command(program, 'serve [input]', 'serve the window to a browser on this machine, and print its address')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', parsePort)
    .option('--open', 'open the address in the default browser')
    .action(async (input: string | undefined, flags: ServeFlags) =>
      serveWindow(await checkInput(input), flags),
    );

  // Last, since a command that is added later would inherit this leniency.
  program
    .argument('[input]', 'a capture, session file, firmware or session:ID to open in the window')
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async () => openWindow(await checkInput(onlyInput(program.args))));
}
