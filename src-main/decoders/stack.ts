import { Settings } from '../devices/settings.ts';
import { InputError } from '../trace/errors.ts';
import { noProgress, stage, type Progress } from '../trace/progress.ts';
import type { Trace } from '../trace/trace.ts';
import { formatList, parseQuantity, type Unit } from '../trace/units.ts';
import { RowBuilder, type AnnotationRow } from './annotations.ts';
import { Channels, type InputOptions } from './channels.ts';
import type { Decoder, Modelled, Output } from './decoder.ts';
import { findDecoder } from './list.ts';
import { optionsOf } from './declared.ts';
import { channelsByName } from './names.ts';
import { parseSpec, type Layer } from './spec.ts';

/** What one decoder of a stack made, as plain data that can move between threads. */
export interface DecodedLayer {
  id: string;
  /** As typed, defaults included. */
  options: Record<string, string>;
  stacked: boolean;
  /** The signals that it read. */
  signals: string[];
  rows: Record<string, AnnotationRow>;
  notes: string[];
  /** Where it is a controller. */
  modelled?: Modelled;
}

/** Runs the stack that `spec` describes, and gives its layers from the bottom up. */
export function decode(
  trace: Trace,
  spec: string,
  progress: Progress = noProgress,
  simulated = false,
): DecodedLayer[] {
  const layers = parseSpec(spec);
  const setups = layers.map((layer, index) => naming(layer.id, () => setUp(trace, layer, layers[index - 1])));
  const [{ channels, options: input }] = setups;
  const decoded: DecodedLayer[] = [];
  for (const [index, setup] of setups.entries()) {
    const below = index > 0 ? outputOf(decoded[index - 1]) : undefined;
    const part = stage(progress, 'Decoding', index / setups.length, (index + 1) / setups.length);
    decoded.push(
      naming(setup.decoder.id, () => run(trace, { ...setup, channels, input, simulated }, below, part)),
    );
  }
  return decoded;
}

export function outputOf({ id, options, stacked, rows }: DecodedLayer): Output {
  return { id, options: new Settings(optionsOf(findDecoder(id), stacked), options), row: (row) => rows[row] };
}

function naming<T>(id: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${id}: ${error.message.replace(/^setting /, '')}`);
  }
}

interface Setup {
  decoder: Decoder;
  /** For each channel, the name of its signal. */
  channels: Record<string, string>;
  options: Settings;
  /** The options for reading the channels; in a stack, those of the lowest decoder. */
  input?: Settings;
  simulated?: boolean;
}

function setUp(trace: Trace, { id, values }: Layer, below: Layer | undefined): Setup {
  const decoder = findDecoder(id);
  if (below && !decoder.stacksOn?.includes(below.id)) {
    const choices = decoder.stacksOn ? `only on ${formatList(decoder.stacksOn)}` : 'it reads channels';
    throw new InputError(`cannot be stacked on ${below.id}; ${choices}`);
  }
  const channelSpecs = below ? [] : decoder.channels;
  const optionSpecs = optionsOf(decoder, below !== undefined);
  const channels: Record<string, string> = {};
  const options: Record<string, string> = {};
  for (const [key, value] of Object.entries(values)) {
    const option = optionSpecs.find((spec) => spec.key === key);
    // sigrok-cli writes one stop bit as 1.0.
    if (option) options[key] = option.type === 'choice' ? value.replace(/^(\d)\.0$/, '$1') : value;
    else if (channelSpecs.some((spec) => spec.id === key)) channels[key] = value;
    else {
      const keys = [...channelSpecs.map((spec) => spec.id), ...optionSpecs.map((spec) => spec.key)];
      throw new InputError(
        `there is no channel or option "${key}"; there are ${formatList(keys, 40) || 'none'}`,
      );
    }
  }
  // Whoever names one channel has chosen the optional ones; required ones may still be found by their names.
  const open = channelSpecs.filter(
    ({ id, required }) => !(id in channels) && (required || Object.keys(channels).length === 0),
  );
  const infos = trace.signals.map((signal) => signal.info);
  Object.assign(channels, channelsByName(open, infos));
  const missing = channelSpecs
    .filter((spec) => spec.required && !(spec.id in channels))
    .map((spec) => spec.id);
  if (missing.length > 0) {
    const names = infos.map(({ name }) => name);
    throw new InputError(
      `give a signal for ${formatList(missing)}, like ${id}:${missing[0]}=NAME; there are ${formatList(names, 24)}`,
    );
  }
  return { decoder, channels, options: new Settings(optionSpecs, options) };
}

function inputOptionsOf(options: Settings): InputOptions {
  const given = (key: string, unit: Unit): number | undefined => {
    const text = options.typed[key] ?? 'auto';
    if (text.toLowerCase() === 'auto') return undefined;
    const value = parseQuantity(text, unit, key, unit === 'V');
    if (value < 0 && key !== 'threshold') throw new InputError(`${key}: it cannot be negative`);
    return value;
  };
  return {
    volts: given('threshold', 'V'),
    hysteresisV: given('hysteresis', 'V'),
    glitchSeconds: given('glitch_filter', 's'),
  };
}

function run(trace: Trace, setup: Setup, below: Output | undefined, progress: Progress): DecodedLayer {
  const { decoder, channels, options, input = options, simulated = false } = setup;
  const notes = new Set<string>();
  const note = (text: string): void => void notes.add(text);
  const source = new Channels(trace, inputOptionsOf(input), below ? () => undefined : note, () =>
    progress(0),
  );
  const shareAt = (tick: number): number => (tick - trace.startTick) / (trace.endTick - trace.startTick);
  const builders = decoder.rows.map((row) => new RowBuilder(Object.keys(row.kinds), shareAt));
  let steps = 0;
  let modelled: Modelled | undefined;
  decoder.run({
    time: trace,
    shareAt,
    options,
    below,
    simulated,
    note,
    modelled: (result) => (modelled = result),
    has: (channel) => channel in channels,
    line: (channel) => source.line(channels[channel]),
    bus: (channel) => source.bus(channels[channel]),
    emitter(kind) {
      const index = decoder.rows.findIndex((row) => kind in row.kinds);
      const [builder, code] = [builders[index], Object.keys(decoder.rows[index].kinds).indexOf(kind)];
      return (fromTick, toTick, value = NaN, detail = 0) =>
        builder.add(fromTick, toTick, code, value, detail);
    },
    runBelow(lower, ours, given) {
      const { threshold, hysteresis, glitch_filter } = options.typed;
      const lowerSetup = {
        decoder: lower,
        channels: Object.fromEntries(Object.entries(ours).map(([theirs, id]) => [theirs, channels[id]])),
        options: new Settings(optionsOf(lower, false), { ...given, threshold, hysteresis, glitch_filter }),
      };
      const layer = run(trace, lowerSetup, undefined, progress);
      layer.notes.forEach(note);
      for (const name of layer.signals) source.signals.add(name);
      return outputOf(layer);
    },
    reached(tick) {
      if ((++steps & 0x3fff) === 0) progress(shareAt(tick));
    },
  });
  const rows = Object.fromEntries(decoder.rows.map(({ id }, index) => [id, builders[index].finish()]));
  return {
    id: decoder.id,
    options: Object.fromEntries(
      Object.entries(options.typed).map(([key, typed]) => [key, modelled?.options[key] ?? typed]),
    ),
    stacked: below !== undefined,
    signals: [...source.signals],
    rows,
    notes: [...notes],
    modelled,
  };
}
