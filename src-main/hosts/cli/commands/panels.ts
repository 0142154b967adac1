import type { Command } from 'commander';

export const addPanelCommands: (program: Command) => void = () => {};
