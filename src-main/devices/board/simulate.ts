import { InputError } from '../../trace/errors.ts';
import { LIMITS } from '../../trace/limits.ts';
import type { Progress } from '../../trace/progress.ts';
import { Trace } from '../../trace/trace.ts';
import { formatExactTime, formatQuantity, plural } from '../../trace/units.ts';
import { powerOn, type Board } from './board.ts';
import { runWithCheckpoints } from './checkpoints.ts';
import { Circuit } from './circuit.ts';
import { maxChanges } from './limit.ts';
import { Recorder } from './recorder.ts';
import { TABLES } from './tables.ts';

/** From this share of the limit on, the rate of changes is trusted enough to refuse a run before it fills the memory. */
const TELLING_SHARE = 1 / 50;

export function simulate(board: Board, seconds: number, progress: Progress): Trace {
  const { program, wiring, clockHz } = board;
  const ticksPerSecond = clockHz / program.chip.clocksPerTick;
  const endTick = Math.round(seconds * ticksPerSecond);
  if (!(endTick >= 1 && seconds <= LIMITS.simulatedSeconds)) {
    const shortest = formatQuantity(1 / ticksPerSecond, 's');
    throw new InputError(
      `the duration must be from one cycle (${shortest}) to ${LIMITS.simulatedSeconds / 3600} h, not ${formatExactTime(seconds)}`,
    );
  }
  const recorder = new Recorder(wiring);
  const cpu = powerOn(board);
  const circuit = new Circuit(cpu, wiring, recorder);
  circuit.attach(board.parts?.() ?? []);
  const limit = maxChanges();
  const checkpoints = runWithCheckpoints(cpu, endTick, (tick) => {
    circuit.run(tick);
    const done = tick / endTick;
    if (recorder.count > TELLING_SHARE * limit && recorder.count / done > limit)
      throw tooManyChanges(recorder.count / (done * seconds), limit);
    progress(done);
  });
  const levels = recorder.levels();
  const found = board.findWiring?.(levels, ticksPerSecond) ?? wiring;
  const trace = new Trace({
    ticksPerSecond,
    startTick: 0,
    endTick,
    signals: recorder.signals(found, levels, board.unusedPinsLast),
    writes: recorder.writes.finish(),
    notes: recorder.notes,
    warnings: [...(board.warnings ?? []), ...program.warnings, ...found.warnings, ...recorder.warnings()],
    attachments: { [board.checkpoints]: checkpoints, [TABLES]: Buffer.from(JSON.stringify(cpu.tables())) },
  });
  return board.display?.addDrive(trace, recorder, () => progress(1)) ?? trace;
}

function tooManyChanges(perSecond: number, limit: number): InputError {
  return new InputError(
    `the firmware writes its ports so often (${plural(Math.round(perSecond), 'change')} a second) that the trace would ` +
      `pass the limit of ${plural(limit, 'change')}; run it for less than ${Math.floor(limit / perSecond)} s`,
  );
}
