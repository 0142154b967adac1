import type { Command } from 'commander';

export const addSweepCommands: (program: Command) => void = () => {};
