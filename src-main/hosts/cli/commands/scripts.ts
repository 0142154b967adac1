import type { Command } from 'commander';

export const addScriptCommands: (program: Command) => void = () => {};
