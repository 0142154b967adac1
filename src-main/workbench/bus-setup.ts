// Finds a capture's glass: behind a controller where one is named, and else on the recorded pins.
import { channelOf } from '../analysis/channel.ts';
import type { CheckOptions, Finding } from '../analysis/result.ts';
import { MODEL_PREFIX, modelGlass } from '../controllers/modelled.ts';
import { completeSpec, proposeControllers } from '../controllers/propose.ts';
import { readControllerSpec } from '../controllers/spec.ts';
import type { GlassSetup, Session } from '../sessions/session.ts';
import type { Progress } from '../trace/progress.ts';
import { Trace, type TraceNote } from '../trace/trace.ts';
import { formatArgument } from '../trace/units.ts';
import { WriteLog } from '../trace/writes.ts';
import type { GlassRequest } from './glass-request.ts';
import { setUpGlass } from './glass-setup.ts';
import { resolvePanel } from './panel-choice.ts';
import { savedStacks, withStack } from './saved-stacks.ts';
import { modelOf } from './sniffed.ts';

type SetUp = Pick<Session, 'trace' | 'glass' | 'documents'>;
type Opened = Omit<SetUp, 'glass'> & Partial<SetUp>;

/** The trace without what a controller's model added to it. */
export function recordedTrace({ trace, glass }: Pick<Opened, 'trace' | 'glass'>): Trace {
  if (!glass?.controller) return trace;
  const { endTick, warnings } = glass.controller;
  const modelled = new Set(modelOf(glass)?.registers.map(({ name }) => name));
  return new Trace({
    ...trace,
    endTick,
    signals: trace.signals.filter(({ name }) => !name.startsWith(MODEL_PREFIX)),
    writes: new WriteLog(trace.writes.signals.filter(({ name }) => !modelled.has(name))),
    warnings: trace.warnings.slice(0, warnings),
  });
}

const NO_PINS = ['no-glass', 'two-level'];
/** A rebuilt common, in a file that a sniffed session was exported to. */
const EXPORTED_MODEL = /(?:^|\.)model\.(?:COM|BP)\d/;

const hasGlassPins = (trace: Trace, progress: Progress): boolean =>
  !setUpGlass(trace, {}, undefined, progress).findings.some(({ code }) => NO_PINS.includes(code));

function findingOf(
  trace: Trace,
  { code, message, fromTick, toTick }: Omit<TraceNote, 'kind'>,
  severity: Finding['severity'],
): Finding {
  return { code, severity, message, from: trace.seconds(fromTick), to: trace.seconds(toTick), segments: [] };
}

/** Where the pins drive no glass but carry a controller's traffic, the finding that says so names the controller. */
function onPins(
  trace: Trace,
  request: GlassRequest,
  current: GlassSetup | undefined,
  progress: Progress,
): GlassSetup {
  const glass = setUpGlass(trace, request, current, progress);
  const whole = { fromTick: trace.startTick, toTick: trace.endTick };
  if (glass.panel && trace.signals.some(({ name }) => EXPORTED_MODEL.test(name))) {
    const message =
      "These signals were rebuilt from a controller's bus, so they do not show the DC on the real glass";
    glass.findings.push(findingOf(trace, { code: 'modelled-drive', message, ...whole }, 'inconclusive'));
  }
  const [first] = glass.findings;
  const unwired =
    glass.from === 'user' && glass.panel?.commons.every((pin) => !trace.find(channelOf(glass.wiring, pin)));
  const noPins = NO_PINS.includes(first?.code);
  const [proposal] =
    noPins || (unwired && !hasGlassPins(trace, progress)) ? proposeControllers(trace, progress) : [];
  if (!proposal) return glass;
  const advice = `${proposal.reason}: -P ${formatArgument(proposal.spec)} shows its display`;
  if (first?.code === 'no-glass') first.message = `No glass is on these channels themselves. ${advice}`;
  else if (noPins) first.message = `${first.message.replace(/\.$/, '')}. ${advice}`;
  else
    glass.findings.push(findingOf(trace, { code: 'controller-found', message: advice, ...whole }, 'warning'));
  return glass;
}

function behindController(
  opened: Opened,
  typed: string,
  request: GlassRequest,
  { thresholds }: CheckOptions,
  progress: Progress,
): SetUp {
  const [recorded, current] = [recordedTrace(opened), opened.glass];
  const earlier = current?.controller;
  const { spec, note } = completeSpec(typed, recorded, progress);
  const choice = request.panel === undefined && current?.from === 'user' ? current.panel : request.panel;
  const panel = choice ? resolvePanel(choice) : undefined;
  const sameGlass = request.panel === undefined && spec === earlier?.spec;
  const given = { ...(sameGlass && earlier.given), ...givenPins(request, panel) };
  const modelled = modelGlass(recorded, spec, { panel, pins: given, thresholds }, progress);
  const { trace, wiring, options, pins, swingV } = modelled;
  const { controller, text: decoded } = readControllerSpec(spec, panel);
  const { endTick, warnings } = recorded;
  return {
    trace: note ? new Trace({ ...trace, warnings: [...trace.warnings, note] }) : trace,
    documents: {
      ...opened.documents,
      decoders: withStack(savedStacks(opened), decoded, [spec, earlier?.decoded]),
    },
    glass: {
      panel: modelled.panel,
      wiring,
      from: panel ? 'user' : 'detection',
      findings: modelled.findings.map((one) => findingOf(trace, one, 'warning')),
      controller: {
        id: controller.id,
        spec,
        decoded,
        options,
        pins,
        given,
        swingV,
        endTick,
        warnings: warnings.length,
      },
    },
  };
}

export function setUpSession(
  opened: Opened,
  { controller: named, pinsFirst, ...request }: GlassRequest,
  options: CheckOptions,
  progress: Progress,
): SetUp {
  const { glass: current, documents } = opened;
  const trace = recordedTrace(opened);
  const typed = named === undefined ? current?.controller?.spec : named;
  const simulatedGlass = current?.from === 'device' && current.panel !== null;
  if (typed && !simulatedGlass && !(pinsFirst && hasGlassPins(trace, progress)))
    return behindController(opened, typed, request, options, progress);
  if (simulatedGlass && Object.values(request).every((value) => value === undefined))
    return { trace, documents, glass: current };
  return {
    trace,
    documents,
    glass: onPins(trace, request, current?.controller ? undefined : current, progress),
  };
}

/** `--wire`, `--commons` and `--segment-pins` name pins of the controller, as they name channels elsewhere. */
function givenPins(
  { wiring = {}, commons = [], segmentPins = [] }: GlassRequest,
  panel: GlassSetup['panel'] | undefined,
): Record<string, string> {
  const inOrder = (own: readonly string[] = [], pins: readonly string[]): string[][] =>
    own.slice(0, pins.length).map((pin, index) => [pin, pins[index]]);
  return Object.fromEntries([
    ...inOrder(panel?.commons, commons),
    ...inOrder(panel?.segmentPins, segmentPins),
    ...Object.entries(wiring),
  ]) as Record<string, string>;
}
