// Finds a known controller's traffic among a trace's channels, whatever they are called.
import { Channels } from '../decoders/channels.ts';
import { Line } from '../decoders/line.ts';
import { findDecoder } from '../decoders/list.ts';
import { channelsByName } from '../decoders/names.ts';
import { formatSpec, parseSpec } from '../decoders/spec.ts';
import { decode, outputOf } from '../decoders/stack.ts';
import { SignalBuilder } from '../trace/builder.ts';
import { CHUNK_SIZE } from '../trace/chunk.ts';
import { InputError } from '../trace/errors.ts';
import { HIGH, LOW } from '../trace/levels.ts';
import { noProgress, type Progress } from '../trace/progress.ts';
import { Signal } from '../trace/signal.ts';
import { Trace } from '../trace/trace.ts';
import { formatList } from '../trace/units.ts';
import { requiredBy } from './common.ts';
import type { Bus, Controller } from './controller.ts';
import { CONTROLLERS } from './list.ts';
import { busOf, settingsOf } from './sniff.ts';
import { endsInController } from './spec.ts';

export interface Proposal {
  /** For `-P`. */
  spec: string;
  title: string;
  /** The chip and its channels, in words. */
  reason: string;
}

/** Only the start of each channel is looked at, so that a proposal costs the same for any length of capture. */
const SAMPLED_CHUNKS = { logic: 2, analog: 256 };
const MAX_LINES = 24;
/** The shortest frame of any controller has this many clocks, and a parallel byte two pulses. */
const MIN_CLOCKS = 8;
const MIN_LIKELIHOOD = 0.55;
/** The share of clocks that may break a bus's rules, as noise and the record's two ends do. */
const STRAY_SHARE = 0.2;

interface Wire {
  name: string;
  line: Line;
  /** Where the part that was looked at ends. */
  endTick: number;
}

function wiresOf(trace: Trace): Wire[] {
  const moving = trace.signals.filter(
    ({ info, count }) => (info.kind === 'logic' || info.kind === 'analog') && count > 1,
  );
  return moving.slice(0, MAX_LINES).flatMap((signal) => {
    const count = Math.min(
      signal.count,
      CHUNK_SIZE * SAMPLED_CHUNKS[signal.info.kind === 'logic' ? 'logic' : 'analog'],
    );
    const head = new Signal(signal.info, count, { chunk: (index) => signal.chunk(index), labels: () => [] });
    const whole = new Channels(
      new Trace({ ...trace, signals: [head] }),
      {},
      () => undefined,
      noProgress,
    ).line(signal.name);
    const edges = whole.edges.subarray(0, SAMPLED_CHUNKS.logic * CHUNK_SIZE);
    const endTick =
      count < signal.count || edges.length < whole.edges.length ? edges[edges.length - 1] : trace.endTick;
    return edges.length > 0 ? { name: signal.name, line: new Line(whole.initial, edges), endTick } : [];
  });
}

/** The clock's rising edges while all of the wires are known. */
function risesOf(clock: Wire, ...others: Wire[]): number[] {
  const endTick = Math.min(...others.map((wire) => wire.endTick));
  return [...clock.line.edges].filter(
    (tick, edge) => tick <= endTick && clock.line.levelAfter(edge) === HIGH,
  );
}

/** Whether `data` moves, and mostly while the clock is low, but for the starts and stops of two wires. */
function isDataFor(clock: Wire, data: Wire): boolean {
  const edges = data.line.edges.filter((tick) => tick <= clock.endTick);
  const clocks = risesOf(clock, data);
  const among = edges.filter((tick) => tick >= clocks[0] && tick <= clocks[clocks.length - 1]).length;
  return clocks.length >= MIN_CLOCKS && among >= 2 && among <= clocks.length * (1 + STRAY_SHARE);
}

/** Whether `select` cuts the clock into frames. Other chips may share the clock. */
function isSelectFor(clock: Wire, select: Wire): boolean {
  const { line } = select;
  const clocks = risesOf(clock, select);
  const frames = new Map<number, number>();
  for (const tick of clocks)
    if (line.at(tick) === LOW) frames.set(line.edgeAfter(tick), (frames.get(line.edgeAfter(tick)) ?? 0) + 1);
  const short = [...frames.values()].filter((count) => count < MIN_CLOCKS).length;
  // Any line that falls and stays low would make one endless frame of any two others.
  const ended = [...frames].some(([edge, count]) => count >= MIN_CLOCKS && edge < line.edges.length);
  return ended && short <= Math.max(1, frames.size * STRAY_SHARE);
}

interface Candidate {
  controller: Controller;
  below?: string;
  /** By channel of the lowest decoder. */
  wires: Record<string, Wire>;
}

function* candidatesOf(wires: readonly Wire[]): Generator<Candidate> {
  const pairs = wires.flatMap((clock) =>
    wires.filter((data) => data !== clock && isDataFor(clock, data)).map((data) => [clock, data]),
  );
  const selects = new Map(pairs.map(([clock]) => [clock, [] as Wire[]]));
  for (const [clock, found] of selects)
    found.push(...wires.filter((select) => select !== clock && isSelectFor(clock, select)));
  const triples = pairs.flatMap(([clock, data]) =>
    (selects.get(clock) ?? []).filter((select) => select !== data).map((select) => [clock, data, select]),
  );
  for (const controller of CONTROLLERS.filter(({ likelihood }) => likelihood)) {
    const options = settingsOf(controller, {});
    const required = requiredBy(controller);
    const ways: { bus: Bus; below?: string }[] = [
      { bus: busOf(controller, options, required) },
      { bus: busOf(controller, options, () => true) },
      ...(controller.stacksOn?.includes('i2c')
        ? [{ bus: busOf(controller, options, required, 'i2c'), below: 'i2c' }]
        : []),
    ];
    // One way for each framing: on the controller's own channels where it can be.
    for (const [index, { bus, below }] of ways.entries()) {
      if (ways.findIndex((other) => other.bus.framing === bus.framing) < index) continue;
      if (bus.framing !== 'parallel') {
        for (const set of bus.framing === 'two-wire' ? pairs : triples)
          yield {
            controller,
            below,
            wires: Object.fromEntries(set.map((wire, place) => [bus.pins[place], wire])),
          };
        continue;
      }
      const named = channelsByName(
        controller.channels,
        wires.map(({ name }) => ({ name, kind: 'logic' })),
      );
      const places = controller.channels.every(({ id, required }) => !required || id in named)
        ? Object.fromEntries(
            Object.entries(named).map(([id, name]) => [id, wires.findIndex((wire) => wire.name === name)]),
          )
        : controller.findChannels?.(wires.map(({ line }) => line));
      if (places)
        yield {
          controller,
          wires: Object.fromEntries(Object.entries(places).map(([id, place]) => [id, wires[place]])),
        };
    }
  }
}

function inChannelOrder({ controller, wires }: Candidate): [string, Wire][] {
  const order = controller.channels.map(({ id }) => id);
  return Object.entries(wires).sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
}

function specOf(candidate: Candidate): string {
  const { controller, below } = candidate;
  const values = Object.fromEntries(inChannelOrder(candidate).map(([id, { name }]) => [id, name]));
  return formatSpec(
    below
      ? [
          { id: below, values },
          { id: controller.id, values: {} },
        ]
      : [{ id: controller.id, values }],
  );
}

/** Decodes the start of the wires as the candidate, and asks its controller what it makes of that. */
function likelihoodOf(candidate: Candidate, { ticksPerSecond, startTick }: Trace): number {
  const wires = Object.values(candidate.wires);
  const endTick = Math.min(...wires.map((wire) => wire.endTick));
  const signals = wires.map(({ name, line }) => {
    const builder = new SignalBuilder({ name, kind: 'logic' });
    builder.set(startTick, line.initial);
    for (let edge = 0; line.tickOf(edge) <= endTick; edge++)
      builder.set(line.edges[edge], line.levelAfter(edge));
    return builder.finish();
  });
  const layers = decode(new Trace({ ticksPerSecond, startTick, endTick, signals }), specOf(candidate));
  return candidate.controller.likelihood?.(outputOf(layers[layers.length - 1]), ticksPerSecond) ?? 0;
}

/** The controllers whose traffic the trace holds, the likeliest first. No two share their clock and their select line. */
export function proposeControllers(trace: Trace, progress: Progress = noProgress): Proposal[] {
  const likely = [];
  for (const candidate of candidatesOf(wiresOf(trace))) {
    progress(0, 'Looking for a controller');
    const likelihood = likelihoodOf(candidate, trace);
    if (likelihood >= MIN_LIKELIHOOD) likely.push({ ...candidate, likelihood });
  }
  likely.sort((a, b) => b.likelihood - a.likelihood);
  const taken = new Set<Wire>();
  return likely.flatMap((candidate) => {
    const wires = Object.entries(candidate.wires);
    // Chips may share clock and data, but each has a select line of its own, which comes last.
    const own = wires.length === 3 ? [wires[2]] : wires;
    if (own.some(([, wire]) => taken.has(wire))) return [];
    for (const [, wire] of wires) taken.add(wire);
    const { title } = candidate.controller;
    const roles = inChannelOrder(candidate).map(([id, { name }]) =>
      id.toUpperCase() === name.toUpperCase() ? name : `${id.toUpperCase()} on ${name}`,
    );
    const reason = `The traffic fits the ${title}${candidate.below ? ' behind an I²C backpack' : ''}, with ${formatList(roles, roles.length)}`;
    return { spec: specOf(candidate), title, reason };
  });
}

/**
 * The spec to decode with. `auto` is the likeliest controller. A controller that was given no channels, and whose own are
 * not among the signals' names, gets those of a proposal with the same pins. `note` says what was chosen.
 */
export function completeSpec(
  spec: string,
  trace: Trace,
  progress: Progress,
): { spec: string; note?: string } {
  if (spec === 'auto') {
    const [found] = proposeControllers(trace, progress);
    if (found) return { spec: found.spec, note: `${found.reason}.` };
    throw new InputError(
      'auto: no traffic of a known controller was found; name the chip and its channels, like -P ht1621:cs=D0:wr=D1:data=D2. "glassbench decoders" lists the chips',
    );
  }
  if (!endsInController(spec)) return { spec };
  const [lowest, ...above] = parseSpec(spec);
  const { channels } = findDecoder(lowest.id);
  const named = channelsByName(
    channels,
    trace.signals.map(({ info }) => info),
  );
  const hasRequired = (values: object): boolean =>
    channels.every(({ id, required }) => !required || id in values);
  if (hasRequired(named) || channels.some(({ id }) => id in lowest.values)) return { spec };
  const found = proposeControllers(trace, progress)
    .map((proposal) => parseSpec(proposal.spec)[0].values)
    .find(hasRequired);
  if (!found) return { spec };
  const own = Object.entries(found).filter(([key]) => channels.some(({ id }) => id === key));
  const completed = formatSpec([
    { id: lowest.id, values: { ...Object.fromEntries(own), ...lowest.values } },
    ...above,
  ]);
  return { spec: completed, note: `The channels were found from the traffic: ${completed}` };
}
