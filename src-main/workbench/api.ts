import type { z } from 'zod';
import { captureMethods } from './methods/captures.ts';
import { compareMethods } from './methods/compare.ts';
import { decoderMethods } from './methods/decoders.ts';
import { fileMethods } from './methods/files.ts';
import { inspectionMethods } from './methods/inspection.ts';
import { libraryMethods } from './methods/library.ts';
import { measurementMethods } from './methods/measurement.ts';
import { panelMethods } from './methods/panels.ts';
import { preferenceMethods } from './methods/preferences.ts';
import { registerMethods } from './methods/registers.ts';
import { reportMethods } from './methods/reports.ts';
import { scriptMethods } from './methods/scripts.ts';
import { simulationMethods } from './methods/simulation.ts';
import { sweepMethods } from './methods/sweep.ts';
import { timingMethods } from './methods/timing.ts';
import { wiringMethods } from './methods/wiring.ts';

/** Everything that a host can ask for. */
export const METHODS = {
  ...captureMethods,
  ...compareMethods,
  ...decoderMethods,
  ...fileMethods,
  ...inspectionMethods,
  ...libraryMethods,
  ...measurementMethods,
  ...panelMethods,
  ...preferenceMethods,
  ...registerMethods,
  ...reportMethods,
  ...scriptMethods,
  ...simulationMethods,
  ...sweepMethods,
  ...timingMethods,
  ...wiringMethods,
};

export type MethodName = keyof typeof METHODS;
export type ArgsOf<Name extends MethodName> = z.input<(typeof METHODS)[Name]['schema']>;
export type ResultOf<Name extends MethodName> = Awaited<ReturnType<(typeof METHODS)[Name]['run']>>;

export interface CallOptions {
  onProgress?: (fraction: number, stage?: string) => void;
  signal?: AbortSignal;
}

export type Call = <Name extends MethodName>(
  name: Name,
  args: ArgsOf<Name>,
  options?: CallOptions,
) => Promise<ResultOf<Name>>;
