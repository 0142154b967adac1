import type { Command } from 'commander';

export const addCompareCommands: (program: Command) => void = () => {};
