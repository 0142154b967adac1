import type { Command } from 'commander';
import type { CaptureOptions } from '../../formats/capture-options.ts';

export const addCaptureFlags = (to: Command): Command => to;

export const captureOptionsOf: (flags: object) => CaptureOptions = () => ({});
