// Glass that is detected on a simulated chip's pins, and what must be said of the pins that were left out.
import { namesOf } from '../analysis/detect/candidates.ts';
import { gridPanel } from '../analysis/detect/grid.ts';
import type { Finding } from '../analysis/result.ts';
import { proposeControllers } from '../controllers/propose.ts';
import { SET_UP_VALUES } from '../devices/board/spare-outputs.ts';
import type { PinSearch } from '../devices/device.ts';
import type { GlassSetup } from '../sessions/session.ts';
import { Z } from '../trace/levels.ts';
import type { Progress } from '../trace/progress.ts';
import { Trace } from '../trace/trace.ts';
import { formatList } from '../trace/units.ts';
import { detectionOf, setUpGlass, withSpareOutputs } from './glass-setup.ts';

export function glassOnPins(
  trace: Trace,
  search: PinSearch,
  progress: Progress,
): { trace: Trace; glass: GlassSetup } {
  const { corrections } = search;
  let glass = setUpGlass(trace, corrections, undefined, progress);
  // On a capture, static glass has to be confirmed, since a logic analyzer hides middle levels. Port pins have none.
  const commons = detectionOf(glass)?.proposal.doubts.find(({ code }) => code === 'two-level')?.commons;
  if (commons) glass = setUpGlass(trace, { ...corrections, commons }, undefined, progress);
  if (!glass.panel) {
    // Detection's own advice is for a bench.
    const message = noGlassAdvice(trace);
    const finding: Finding = {
      code: 'no-glass',
      severity: 'inconclusive',
      message,
      from: 0,
      to: trace.duration,
      segments: [],
    };
    return { trace, glass: { ...glass, findings: [finding] } };
  }
  const proposal = detectionOf(glass)?.proposal;
  if (proposal?.drive?.bias === 1 && proposal.commons.length > 1) {
    const drive = { ...proposal.drive, rms: twoLevelRms(proposal.commons.length, proposal.drive.swingV) };
    glass.panel = gridPanel({ ...proposal, drive }) ?? glass.panel;
  }

  const leftOut = (proposal?.channels ?? []).filter(({ name, role }) => {
    const signal = trace.signal(name);
    const isInUse = signal.count > SET_UP_VALUES || signal.valueAt(trace.endTick) < Z;
    return role === 'none' && isInUse && !corrections.leftOut?.includes(name);
  });
  const grid = glass.panel;
  // A list of the segment pins says that the others have no glass.
  if (!corrections.segmentPins?.length)
    glass = withSpareOutputs(
      glass,
      leftOut.flatMap(({ name }) => search.spareOutput(grid, name) ?? []),
      trace,
    );
  const reasons = [...Map.groupBy(leftOut, ({ reason }) => reason)].map(
    ([reason, pins]) => `Left out of the glass: ${formatList(namesOf(pins), 24)}. ${reason}.`,
  );
  return { trace: new Trace({ ...trace, warnings: [...trace.warnings, ...reasons] }), glass };
}

/** Where idle commons stay at a rail, a cell has the whole swing for half of every other common's turn. */
function twoLevelRms(commons: number, swingV: number): { onV: number; offV: number } {
  const rms = (ownTurn: number): number => swingV * Math.sqrt((ownTurn + (commons - 1) / 2) / commons);
  return { onV: rms(1), offV: rms(0) };
}

function noGlassAdvice(trace: Trace): string {
  const [proposal] = proposeControllers(trace);
  if (proposal)
    return `No glass is on the pins themselves. ${proposal.reason}: --set controller=${proposal.spec} shows its display`;
  const moving = trace.signals.filter(({ count }) => count > SET_UP_VALUES + 1).map(({ name }) => name);
  const seen =
    moving.length === 0
      ? 'none moves. The firmware may be waiting for an input, or need a longer run'
      : `${formatList(moving, 24)} ${moving.length === 1 ? 'moves, but not' : 'move, but none'} like a common`;
  return `No glass was found on the pins: ${seen}. If there is glass, name its pins in the settings "commons" and "segments", or give a panel. A driver chip goes in "controller"`;
}
