import { currentLinks, linkedRegisters } from '../controllers/inspect.ts';
import type { BitLink, RegisterSpec } from '../devices/device.ts';
import { simulationOf, type Unmeasured } from './analysis.ts';
import { cachedBy } from './cached.ts';
import { controlledGlassOf } from './sniffed.ts';

const sniffedGlassOf = cachedBy((session: Unmeasured) => controlledGlassOf(session));

/** Those of a simulated device, then those of a sniffed controller. */
export const registerSpecsOf = cachedBy((session: Unmeasured): RegisterSpec[] => {
  const [simulation, glass] = [simulationOf(session), sniffedGlassOf(session)];
  const own = simulation?.device.registers(simulation.run) ?? [];
  const sniffed = glass ? linkedRegisters(glass) : [];
  return [...own.filter(({ name }) => !sniffed.some((other) => other.name === name)), ...sniffed];
});

/** In the order of `registerSpecsOf`. */
export function registerValuesAt(session: Unmeasured, tick: number): number[] {
  const simulation = simulationOf(session);
  const read = simulation?.device.readRegisters?.(simulation.run, tick);
  return registerSpecsOf(session).map(
    ({ name, reset = 0 }, index) => read?.[index] ?? session.trace.writes.last(name, tick)?.value ?? reset,
  );
}

/** For each of them, the bits that a sniffed bus has not shown by then. */
export function unknownBitsAt(session: Unmeasured, tick: number): number[] {
  const sniffed = new Set(sniffedGlassOf(session)?.model.registers.map(({ name }) => name));
  return registerSpecsOf(session).map(({ name, bits }) =>
    sniffed.has(name) ? (session.trace.writes.last(name, tick)?.origin ?? 2 ** bits - 1) : 0,
  );
}

/** The links between bits and segments that depend on the registers' values. */
export function linksFor(session: Unmeasured, values: readonly number[]): BitLink[] {
  const [simulation, glass] = [simulationOf(session), sniffedGlassOf(session)];
  return glass ? currentLinks(glass, values) : (simulation?.device.links?.(simulation.run, values) ?? []);
}
