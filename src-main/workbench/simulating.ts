import type { Device, Setup } from '../devices/device.ts';
import type { GlassSetup } from '../sessions/session.ts';
import { part, stage, type Progress } from '../trace/progress.ts';
import type { Trace } from '../trace/trace.ts';
import { glassOnPins } from './found-glass.ts';

/** Runs a device, and says how its signals meet the glass. */
export function runWithGlass(
  device: Device,
  setup: Setup,
  seconds: number | undefined,
  progress: Progress,
): { trace: Trace; glass: GlassSetup } {
  const trace = device.run(setup, seconds, stage(progress, 'Simulating', 0, 0.9));
  const found = device.findGlass?.({ ...setup, trace }) ?? setup;
  if ('corrections' in found) return glassOnPins(trace, found, part(progress, 0.9, 1));
  return { trace, glass: { panel: found.panel, wiring: {}, from: 'device', findings: [] } };
}
