import type { Command } from 'commander';

export const addDecodeCommands: (program: Command) => void = () => {};
