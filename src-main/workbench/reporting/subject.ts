import { decode } from '../../decoders/stack.ts';
import type { ReportChoices, Subject } from '../../reports/subject.ts';
import type { Session } from '../../sessions/session.ts';
import { part, stage, type Progress } from '../../trace/progress.ts';
import { pictureAt, simulationOf } from '../analysis.ts';
import { decodeSession, fromLayers, rowsOf, type DecodedStack } from '../decoding.ts';
import { registerSpecsOf, registerValuesAt } from '../registers.ts';
import { crossingsOf } from '../timing/tracks.ts';
import { keptMeasurements } from './measurements.ts';
import { reportRows } from './rows.ts';

/** A spec that was just typed must work, whereas a saved one that no longer does is only noted. */
function decodeSpecs({ trace }: Session, specs: string[], progress: Progress): DecodedStack[] {
  return specs.map((spec, i) => ({ id: i + 1, spec, ...fromLayers(decode(trace, spec, progress)) }));
}

/** Gathers what a report needs from the device, the decoders and the saved view. */
export function subjectOf(
  session: Session,
  choices: ReportChoices,
  specs: string[] | undefined,
  progress: Progress,
): Subject {
  const decoding = stage(progress, 'Decoding', 0, 0.2);
  const stacks = specs ? decodeSpecs(session, specs, decoding) : decodeSession(session, decoding);
  const crossings = crossingsOf(session);
  return {
    session,
    simulation: simulationOf(session),
    crossings,
    registersAt: (tick) => ({ specs: registerSpecsOf(session), values: registerValuesAt(session, tick) }),
    pictureAt: (tick) => pictureAt(session, tick),
    measurements: (measuring) => keptMeasurements(session, measuring),
    ...reportRows(session, crossings, rowsOf(stacks), choices),
    decoded: stacks.map(({ spec, rows, layers, chipAt, error }) => ({
      spec,
      rows,
      chipAt,
      notes:
        error === undefined ? layers.flatMap(({ notes }) => notes) : [`This decoder could not run: ${error}`],
    })),
    choices,
    progress: part(progress, 0.2, 1),
  };
}
