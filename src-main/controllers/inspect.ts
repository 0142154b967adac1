// Which of a controller's bits light which segments, and which write last set them.
import type { BitLink } from '../devices/device.ts';
import type { Panel } from '../panel/panel.ts';
import type { RegisterSpec } from '../trace/registers.ts';
import type { Trace } from '../trace/trace.ts';
import type { RegisterWrite, WriteLog } from '../trace/writes.ts';
import { range } from './bits.ts';
import type { Controller, Model } from './controller.ts';
import { ControlledGlass } from './glass.ts';
import { Memory } from './memory.ts';
import { meetPins, withPinsOfBits } from './pins.ts';
import { ledSignalName } from './rebuild.ts';
import { busOf } from './sniff.ts';
import { readControllerSpec } from './spec.ts';
import { memoryAt } from './write-log.ts';

/** The panel as the controller drives it: LEDs on an LED driver, and with pins where it gave only bits. */
export function fittedPanel(panel: Panel, controller: Controller, model: Model): Panel {
  return { ...withPinsOfBits(panel, model), technology: controller.technology };
}

/** A panel on the controller that a spec names. */
export function glassOn(spec: string, given: Panel): ControlledGlass {
  const { controller, options } = readControllerSpec(spec, given);
  const model = controller.model(options);
  const panel = fittedPanel(given, controller, model);
  return new ControlledGlass(
    model,
    panel,
    meetPins(panel, model, {}, () => undefined),
  );
}

function linksOf(glass: ControlledGlass, memory: Memory): BitLink[] {
  const links = new Map<number, BitLink>();
  const drives = glass.drives(memory);
  for (const crossing of glass.crossings) {
    for (const { register, mask } of glass.sources(memory, crossing, drives)) {
      const link = links.get(register * 256 + mask) ?? {
        register: glass.model.registers[register].name,
        mask,
        segments: [],
      };
      links.set(register * 256 + mask, link);
      link.segments.push(crossing.segment.id);
    }
  }
  return [...links.values()];
}

/** The registers, with the segments that each bit lights in the usual mode. On a character display that depends on the text. */
export function linkedRegisters(glass: ControlledGlass): RegisterSpec[] {
  const registers = glass.model.registers.map((spec) => ({ ...spec, overBus: true }));
  if (glass.model.glass) return registers;
  const links = linksOf(glass, new Memory(registers));
  return registers.map((spec) => {
    const own = links.filter(({ register }) => register === spec.name);
    return spec.internal
      ? spec
      : {
          ...spec,
          segments: range(spec.bits).map((bit) => own.find(({ mask }) => mask === 1 << bit)?.segments ?? []),
        };
  });
}

/** The links that hold for these values of the registers, beyond those of `linkedRegisters`. */
export function currentLinks(glass: ControlledGlass, values: readonly number[]): BitLink[] {
  const { registers } = glass.model;
  const memory = new Memory(registers);
  const usual = new Set(glass.model.glass ? [] : linksOf(glass, memory).map((link) => JSON.stringify(link)));
  memory.values.set(values.slice(-registers.length));
  return linksOf(glass, memory).filter((link) => !usual.has(JSON.stringify(link)));
}

/** The last write to any register that decides a segment on a pin of the panel, or on an LED's signal. */
export function lastWriteBehind(
  glass: ControlledGlass,
  writes: WriteLog,
  pin: string,
  tick: number,
): RegisterWrite[] {
  const { registers } = glass.model;
  const memory = memoryAt(writes, registers, tick, true);
  const drives = glass.drives(memory);
  const names = glass.crossings
    .filter(({ segment }) => [segment.seg, ledSignalName(segment)].includes(pin))
    .flatMap((crossing) => glass.sources(memory, crossing, drives))
    .map(({ register }) => registers[register].name);
  return writes.around(tick, 1, 0, [...new Set(names)]);
}

/** For a simulated board, the controller's registers. */
export const controllerRegisters = (spec: string, panel: Panel): RegisterSpec[] =>
  linkedRegisters(glassOn(spec, panel));

/** For a simulated board: the last write behind a signal of the glass, and the signal that carried its data. */
export function writesBehind(
  trace: Trace,
  spec: string,
  panel: Panel,
  signal: string,
  tick: number,
): (RegisterWrite & { dataSignal: string })[] {
  const { controller, options, layers } = readControllerSpec(spec, panel);
  const { id, values } = layers[0];
  const { framing, pins } = busOf(
    controller,
    options,
    (channel) => channel in values,
    layers.length > 1 ? id : undefined,
  );
  const dataSignal = values[framing === 'parallel' ? pins[pins.length - 1] : pins[1]];
  return lastWriteBehind(glassOn(spec, panel), trace.writes, signal, tick).map((write) => ({
    ...write,
    dataSignal,
  }));
}
