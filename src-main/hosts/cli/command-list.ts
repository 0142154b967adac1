import type { Command } from 'commander';

type AddCommands = (program: Command) => void;

/** Each file of commands, in the order of the help, with the commands that need no other file. */
export const COMMAND_GROUPS: [names: string[], load: () => Promise<AddCommands>][] = [
  [['devices', 'simulate'], async () => (await import('./commands/simulate.ts')).addSimulateCommands],
  [['check'], async () => (await import('./commands/check.ts')).addCheckCommands],
  [['info'], async () => (await import('./commands/info.ts')).addInfoCommand],
  [['inspect', 'readings'], async () => (await import('./commands/inspect.ts')).addInspectCommands],
  [['import', 'convert', 'capture'], async () => (await import('./commands/captures.ts')).addCaptureCommands],
  [['decode', 'decoders', 'detect'], async () => (await import('./commands/decode.ts')).addDecodeCommands],
  [['report'], async () => (await import('./commands/report.ts')).addReportCommands],
  [['compare'], async () => (await import('./commands/compare.ts')).addCompareCommands],
  [['sweep'], async () => (await import('./commands/sweep.ts')).addSweepCommands],
  [[], async () => (await import('./commands/scripts.ts')).addScriptCommands],
  [[], async () => (await import('./commands/panels.ts')).addPanelCommands],
  [['sessions'], async () => (await import('./commands/sessions.ts')).addSessionCommands],
  [['serve'], async () => (await import('./commands/window.ts')).addWindowCommands],
];

/** Loads only the group that has the command `name`. Anything else, such as the help or a file to open, gets them all. */
export function commandGroupsFor(name: string | undefined): Promise<AddCommands[]> {
  const own = COMMAND_GROUPS.filter(([names]) => names.includes(name ?? ''));
  return Promise.all((own.length > 0 ? own : COMMAND_GROUPS).map(([, load]) => load()));
}
