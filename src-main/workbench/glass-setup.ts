import { z } from 'zod';
import { detectGlass } from '../analysis/detect/detect.ts';
import {
  correctionsSchema,
  detectionSchema,
  spareOutputSchema,
  type Corrections,
  type Doubt,
  type SpareOutput,
} from '../analysis/detect/detection.ts';
import { gridPanel } from '../analysis/detect/grid.ts';
import { spareDoubts } from '../analysis/detect/left-out.ts';
import { wirePanel, wiringDoubts } from '../analysis/detect/wiring.ts';
import type { Panel } from '../panel/panel.ts';
import { channelOf } from '../analysis/channel.ts';
import type { Finding } from '../analysis/result.ts';
import { allSegments } from '../panel/shapes.ts';
import type { GlassSetup } from '../sessions/session.ts';
import { InputError } from '../trace/errors.ts';
import type { Progress } from '../trace/progress.ts';
import type { Trace } from '../trace/trace.ts';
import type { GlassRequest } from './glass-request.ts';
import { resolvePanel } from './panel-choice.ts';

const keptSchema = z.object({
  corrections: correctionsSchema,
  proposal: detectionSchema,
  spare: z.array(spareOutputSchema).optional(),
});

const asJson = (kept: z.output<typeof keptSchema>): GlassSetup['detection'] =>
  JSON.parse(JSON.stringify(kept)) as GlassSetup['detection'];

/** What detection proposed for a session, and what the user corrected. */
export function detectionOf(glass: GlassSetup | undefined): z.output<typeof keptSchema> | undefined {
  return keptSchema.safeParse(glass?.detection).data;
}

/** `current` is the session's set-up, where it has one. */
export function setUpGlass(
  trace: Trace,
  request: GlassRequest,
  current: GlassSetup | undefined,
  progress: Progress,
): GlassSetup {
  const { panel: choice, wiring, ...given } = request;
  const corrected = Object.values(given).some((names) => names !== undefined);
  const keepsPanel =
    choice === undefined && current?.from !== 'detection' && (wiring !== undefined || !corrected);
  const chosen = choice === null || choice === undefined ? undefined : resolvePanel(choice);
  const panel = keepsPanel ? current?.panel : chosen;
  if (!panel) {
    if (wiring)
      throw new InputError('channels can only be wired to the pins of a panel; give one with --panel');
    const { corrections, spare = [] } = detectionOf(current) ?? {};
    return withSpareOutputs(detected(trace, withEarlier(given, corrections), progress), spare, trace);
  }
  const wired = wirePanel(trace, panel, { ...given, wiring }, current?.wiring);
  return {
    panel,
    wiring: wired,
    from: 'user',
    findings: findingsOf(wiringDoubts(trace, panel, wired, progress), trace, panel, wired),
    detection: current?.detection,
  };
}

/** A list that is given replaces the earlier one, and takes its channels out of the others. */
function withEarlier(given: Corrections, earlier: Corrections = {}): Corrections {
  const named = Object.values(given).flat();
  const listOf = (key: keyof Corrections): string[] =>
    given[key] ?? earlier[key]?.filter((name) => !named.includes(name)) ?? [];
  return { commons: listOf('commons'), segmentPins: listOf('segmentPins'), leftOut: listOf('leftOut') };
}

function detected(trace: Trace, corrections: Corrections, progress: Progress): GlassSetup {
  const proposal = detectGlass(trace, corrections, progress);
  const panel = gridPanel(proposal) ?? null;
  const twoLevel = proposal.doubts.find(({ code }) => code === 'two-level');
  const message = proposal.summary;
  const noGlass: Doubt = { code: 'no-glass', severity: 'inconclusive', message, channels: [] };
  // With several commons, the measurement sees for itself that two levels are too few.
  const doubts = panel
    ? proposal.doubts.filter((doubt) => doubt !== twoLevel || panel.commons.length === 1)
    : [twoLevel ?? noGlass];
  const detection = asJson({ corrections, proposal });
  return { panel, wiring: {}, from: 'detection', findings: findingsOf(doubts, trace, panel, {}), detection };
}

/** Adds the doubts about a simulated chip's outputs to detected glass, and keeps them for when it is detected again. */
export function withSpareOutputs(glass: GlassSetup, spare: SpareOutput[], trace: Trace): GlassSetup {
  const kept = detectionOf(glass);
  if (!kept || spare.length === 0) return glass;
  const doubts = spareDoubts(spare, kept.proposal, kept.corrections);
  kept.proposal.doubts.push(...doubts);
  return {
    ...glass,
    findings: [...glass.findings, ...findingsOf(doubts, trace, glass.panel, {})],
    detection: asJson({ ...kept, spare }),
  };
}

function findingsOf(
  doubts: Doubt[],
  trace: Trace,
  panel: Panel | null,
  wiring: GlassSetup['wiring'],
): Finding[] {
  const segments = panel ? allSegments(panel) : [];
  return doubts.flatMap(({ code, severity, message, channels }) => {
    if (severity === 'note') return [];
    const involved = (pin = ''): boolean => channels.includes(channelOf(wiring, pin));
    return {
      code,
      severity,
      message,
      from: trace.seconds(trace.startTick),
      to: trace.seconds(trace.endTick),
      segments: segments.filter(({ com, seg }) => involved(com) || involved(seg)).map(({ id }) => id),
    };
  });
}
