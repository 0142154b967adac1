import type { z } from 'zod';
import type { Method } from './method.ts';
import type { decoderMethods } from './methods/decoders.ts';

const decoderGroup = async (): Promise<typeof decoderMethods> =>
  (await import('./methods/decoders.ts')).decoderMethods;

/** Everything that a host can ask for. Groups are loaded in this order until one has the method, so the usual come first. */
const GROUPS = [
  async () => (await import('./methods/info.ts')).infoMethods,
  async () => (await import('./methods/simulation.ts')).simulationMethods,
  async () => (await import('./methods/measurement.ts')).measurementMethods,
  async () => (await import('./methods/captures.ts')).captureMethods,
  async () => (await import('./methods/library.ts')).libraryMethods,
  async () => (await import('./methods/files.ts')).fileMethods,
  async () => (await import('./methods/inspection.ts')).inspectionMethods,
  decoderGroup,
  async () => (await import('./methods/controllers.ts')).controllerMethods,
  async () => (await import('./methods/compare.ts')).compareMethods,
  async () => (await import('./methods/panels.ts')).panelMethods,
  async () => (await import('./methods/preferences.ts')).preferenceMethods,
  async () => (await import('./methods/registers.ts')).registerMethods,
  async () => (await import('./methods/reports.ts')).reportMethods,
  async () => (await import('./methods/scripts.ts')).scriptMethods,
  async () => (await import('./methods/samples.ts')).sampleMethods,
  async () => (await import('./methods/sweep.ts')).sweepMethods,
  async () => (await import('./methods/timing.ts')).timingMethods,
  async () => (await import('./methods/wiring.ts')).wiringMethods,
] as const;

type Joined<Groups> = Groups extends readonly [() => Promise<infer Group>, ...infer Rest]
  ? Group & Joined<Rest>
  : unknown;
type Methods = Joined<typeof GROUPS>;

const loaded = new Map<string, Method>();
let groupsLoaded = 0;

export async function findMethod(name: string): Promise<Method | undefined> {
  // Decoding needs none of the groups before its own.
  if (name === 'decode') return (await decoderGroup()).decode;
  while (!loaded.has(name) && groupsLoaded < GROUPS.length) {
    const index = groupsLoaded;
    for (const [key, method] of Object.entries(await GROUPS[index]())) loaded.set(key, method);
    groupsLoaded = Math.max(groupsLoaded, index + 1);
  }
  return loaded.get(name);
}

export type MethodName = keyof Methods;
export type ArgsOf<Name extends MethodName> = z.input<Methods[Name]['schema']>;
export type ResultOf<Name extends MethodName> = Awaited<ReturnType<Methods[Name]['run']>>;

export interface CallOptions {
  onProgress?: (fraction: number, stage?: string) => void;
  signal?: AbortSignal;
}

export type Call = <Name extends MethodName>(
  name: Name,
  args: ArgsOf<Name>,
  options?: CallOptions,
) => Promise<ResultOf<Name>>;
