import type { RegisterSpec } from '../devices/device.ts';
import { cachedBy, simulationOf, type Unmeasured } from './analysis.ts';

/** Empty for a capture. */
export const registerSpecsOf = cachedBy((session: Unmeasured): RegisterSpec[] => {
  const simulation = simulationOf(session);
  return simulation?.device.registers(simulation.run) ?? [];
});

/** In the order of `registerSpecsOf`. */
export function registerValuesAt(session: Unmeasured, tick: number): number[] {
  const simulation = simulationOf(session);
  return (
    simulation?.device.readRegisters?.(simulation.run, tick) ??
    registerSpecsOf(session).map(
      ({ name, reset = 0 }) => session.trace.writes.last(name, tick)?.value ?? reset,
    )
  );
}
