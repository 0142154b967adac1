import type { History } from '../../cpus/cpu.ts';
import { pinName } from '../../cpus/pins.ts';
import type { Panel } from '../../panel/panel.ts';
import { allSegments } from '../../panel/shapes.ts';
import { clamp } from '../../trace/numbers.ts';
import type { Trace } from '../../trace/trace.ts';
import type { Device, RegisterSpec, Run, Setup } from '../device.ts';
import { powerOn, type Board } from './board.ts';
import { restoreCheckpoint } from './checkpoints.ts';
import { Circuit } from './circuit.ts';
import { explain } from './explain.ts';
import { correctionsOf } from './found-wiring.ts';
import { Playback } from './part.ts';
import { simulate } from './simulate.ts';
import { spareOutput } from './spare-outputs.ts';
import { storedTables } from './tables.ts';

const DEFAULT_SECONDS = 10;

type Behaviour = Required<
  Pick<
    Device,
    | 'registers'
    | 'run'
    | 'program'
    | 'readRegisters'
    | 'addressAt'
    | 'explain'
    | 'tables'
    | 'findGlass'
    | 'links'
  >
>;

/** All that a device does with firmware, given the board that a setup describes. */
export function firmwareDevice(build: (setup: Setup) => Board): Behaviour {
  // Kept for as long as the trace is, so that moving the cursor does not read the firmware again.
  const replays = new WeakMap<Trace, { panel: Panel; board: Board; history: History }>();
  const replayOf = (run: Run): { board: Board; history: History } => {
    const known = replays.get(run.trace);
    if (known?.panel === run.panel) return known;
    const board = build(run);
    const replay = { panel: run.panel, board, history: historyOf(board, run.trace) };
    replays.set(run.trace, replay);
    return replay;
  };
  const within = ({ trace }: Run, tick: number): number => Math.floor(clamp(tick, 0, trace.endTick));
  return {
    registers: (setup) => registerSpecs(build(setup), setup.panel),
    run: (setup, seconds, progress) => simulate(build(setup), seconds ?? DEFAULT_SECONDS, progress),
    program: (setup) => build(setup).program.lines(),
    findGlass(run) {
      const { display, findWiring, wiring } = build(run);
      const panel = display?.panelOf?.(run.trace);
      if (panel) return { panel };
      return (
        findWiring && {
          corrections: correctionsOf(wiring, run.settings, run.trace),
          spareOutput: (grid, name) => spareOutput(wiring.ports, run.trace, grid, name),
        }
      );
    },
    links: (run, values) => replayOf(run).board.display?.links?.(values) ?? [],
    tables: (run) => storedTables(run.trace),
    readRegisters: (run, tick) => replayOf(run).history.seek(within(run, tick)).readRegisters(),
    addressAt(run, tick) {
      const { board, history } = replayOf(run);
      return board.program.addressAt(history, within(run, tick));
    },
    explain(run, signal, tick) {
      const { board, history } = replayOf(run);
      return explain(board, run.trace, history, signal, within(run, tick));
    },
  };
}

function historyOf(board: Board, trace: Trace): History {
  const cpu = powerOn(board);
  const circuit = new Circuit(cpu, board.wiring);
  const partPins = board.parts?.().flatMap(({ pins }) => pins) ?? [];
  const recorded = new Map(partPins.map((pin) => [pin, trace.signal(pinName(board.wiring.ports, pin))]));
  return {
    writes: trace.writes,
    seek(tick) {
      circuit.attach([]);
      restoreCheckpoint(cpu, trace.attachments[board.checkpoints], tick);
      circuit.attach([new Playback(recorded, cpu.tick)]);
      circuit.run(tick);
      return cpu;
    },
    runTo: (tick) => circuit.run(tick),
  };
}

/** The CPU's registers, with the pins and segments that each bit of a port reaches. */
function registerSpecs(
  { program, display, wiring: { ports, commons, segmentPins } }: Board,
  panel: Panel,
): RegisterSpec[] {
  const segments = allSegments(panel);
  const segmentsOn = (pin: number): string[] => {
    const common = commons.find(({ pins }) => pins.includes(pin));
    const onPin = segments.filter(({ com, seg = '' }) =>
      common ? com === common.name : segmentPins.get(seg) === pin,
    );
    return onPin.map(({ id }) => id);
  };
  const specs = program.registers();
  return (display?.registers(specs) ?? specs).map((spec) => {
    const port = ports.findIndex(({ registers }) => registers.includes(spec.name));
    if (port < 0) return spec;
    const pins = Array.from({ length: 8 }, (_, bit) =>
      ports[port].mask & (1 << bit) ? 8 * port + bit : null,
    );
    return {
      ...spec,
      pins: pins.map((pin) => (pin === null ? null : pinName(ports, pin))),
      segments: pins.map((pin) => (pin === null ? [] : segmentsOn(pin))),
    };
  });
}
