import { findDevice } from '../devices/list.ts';
import { Settings } from '../devices/settings.ts';
import { measure, unmeasured } from '../analysis/measure/measure.ts';
import { pictureMaker } from '../analysis/measure/picture.ts';
import { channelOf } from '../analysis/channel.ts';
import { wireGroups } from '../analysis/drive/pins.ts';
import { NOT_JUDGED, type Finding, type Measurement, type Picture } from '../analysis/result.ts';
import { nothingLitFindings, withThresholds } from '../analysis/verdict/contrast.ts';
import { proposeFixes, type Checked } from '../analysis/verdict/fix.ts';
import { withDoubts } from '../analysis/verdict/parts.ts';
import type { Session } from '../sessions/session.ts';
import { noProgress, stage, type Progress } from '../trace/progress.ts';
import { cachedBy } from './cached.ts';
import { asModelled, sniffedPictureMaker } from './sniffed.ts';
import { firmwareFindings, firmwareRunOf, judgeParts, type Simulation } from './verdict.ts';

export type Unmeasured = Omit<Session, 'measurement'>;

/** The device behind a session and what it ran; undefined for a capture. */
export const simulationOf = cachedBy(({ origin, trace }: Unmeasured): Simulation | undefined => {
  if (origin.kind !== 'simulation') return undefined;
  const device = findDevice(origin.device);
  return {
    device,
    run: {
      settings: new Settings(device.settings, origin.settings),
      panel: origin.panel,
      source: origin.source,
      trace,
    },
  };
});

const pictureMakerOf = cachedBy(
  ({ trace, glass, measurement, options }: Session) =>
    glass.panel &&
    pictureMaker(
      trace,
      withThresholds(glass.panel, options),
      measurement.boundaries,
      glass.wiring,
      options.logicHighV,
      measurement.check.railCorrections,
    ),
);

const sniffedMakerOf = cachedBy(sniffedPictureMaker);

export function pictureAt(session: Session, tick: number): Picture | null {
  return (sniffedMakerOf(session) ?? pictureMakerOf(session))?.(tick) ?? null;
}

/** Measures a session's DC, and adds the doubts about its set-up. */
function measureDc(session: Unmeasured, progress: Progress): Session {
  const { trace, glass, options } = session;
  const [reason] = glass.findings;
  const measurement: Measurement = glass.panel
    ? measure(trace, withThresholds(glass.panel, options), options, glass.wiring, progress)
    : unmeasured(
        trace,
        options,
        reason?.code ?? 'no-glass',
        reason?.message ?? 'These signals drive no LCD glass',
      );
  const { check } = measurement;
  check.findings.push(...glass.findings.slice(glass.panel ? 0 : 1));
  asModelled(session, measurement);
  // A controller that was never spoken to is the reason for whatever else is in doubt.
  const silent = check.findings.find(({ code }) => code === 'no-traffic');
  if (silent && check.verdict === 'inconclusive') check.summary = silent.message;
  Object.assign(check, withDoubts(check, glass.findings));
  return { ...session, measurement };
}

/** Measures a session, and judges all three parts of its verdict. */
export function judgeSession(bare: Unmeasured, progress: Progress): Session {
  const session = measureDc(bare, progress);
  const { check } = session.measurement;
  Object.assign(check, judgeParts(session, simulationOf(session), stage(progress, 'Following tables', 1, 1)));
  check.findings.push(...nothingLitFindings(check), ...firmwareFindings(session));
  return session;
}

/** Judges a session, then adds what only the device knows: the code behind each fault, and the change that mends it. */
export function measureSession(bare: Unmeasured, progress: Progress): Session {
  const session = judgeSession(bare, progress);
  for (const finding of session.measurement.check.findings) {
    progress(1);
    traceOrigins(session, finding);
  }
  if (session.measurement.check.verdict === 'fail') addFixes(session, stage(progress, 'Trying fixes', 1, 1));
  return session;
}

/** A session that was stored with only a DC verdict gets the other parts, as far as its result and its trace tell them. */
export const withAllParts = cachedBy((session: Session): Session => {
  const { measurement } = session;
  if (measurement.check.contrast.summary !== NOT_JUDGED.contrast.summary) return session;
  const check = { ...measurement.check, ...judgeParts(session, simulationOf(session), noProgress) };
  return { ...session, measurement: { ...measurement, check } };
});

function addFixes(session: Session, progress: Progress): void {
  const { trace, glass, options } = session;
  const simulation = simulationOf(session);
  const run = simulation && firmwareRunOf(simulation, progress);
  if (!run || !glass.panel) return;
  const checked = (one: Session): Checked => ({
    measurement: one.measurement,
    pictureAt: (tick) => pictureAt(one, tick),
  });
  proposeFixes({
    ...checked(session),
    run,
    panel: withThresholds(glass.panel, options),
    groups: wireGroups(trace, glass.panel, glass.wiring),
    checkCopy: (copy) => checked(measureDc({ ...session, trace: copy }, progress)),
  });
}

const MAX_ORIGINS = 24;

function traceOrigins(session: Unmeasured, { cause }: Finding): void {
  const simulation = simulationOf(session);
  if (!cause || !simulation?.device.explain) return;
  const { trace } = session;
  const seen = new Set<string>();
  for (const phase of cause.phases.toSorted((a, b) => a.number - b.number)) {
    const signal = channelOf(session.glass.wiring, phase.pin);
    for (const { tick, ...origin } of simulation.device.explain(
      simulation.run,
      signal,
      trace.ticks((phase.from + phase.to) / 2),
    )) {
      const key = `${phase.number} ${origin.address} ${origin.text}`;
      if (!seen.has(key) && seen.size < MAX_ORIGINS)
        cause.origins.push({ ...origin, phase: phase.number, at: trace.seconds(tick) });
      seen.add(key);
    }
  }
}
