// Runs a controller's model on recorded lines, as a decoder.
import type { Decoder, Decoding, Emit, Modelled, Output } from '../decoders/decoder.ts';
import { suppressSpikes } from '../decoders/i2c-spikes.ts';
import { i2c } from '../decoders/i2c.ts';
import { Line } from '../decoders/line.ts';
import { spi } from '../decoders/spi.ts';
import { Settings } from '../devices/settings.ts';
import { InputError } from '../trace/errors.ts';
import type { TraceNote } from '../trace/trace.ts';
import { formatCount } from '../trace/units.ts';
import type { Bus, ByteListener, Controller, Host, Listener, Port, Reporter } from './controller.ts';
import { HistoryBuilder, Memory } from './memory.ts';
import { checkTiming } from './timing.ts';
import { warningOf } from './warnings.ts';

/** A fault that repeats with every refresh would bury the other findings. */
const MAX_FINDINGS_OF_A_CODE = 3;

/** The channels of the decoders that a controller can be stacked on, in the order of a bus's pins. */
const PINS_BELOW: Record<string, string[]> = { i2c: ['scl', 'sda'], spi: ['clk', 'mosi', 'cs'] };

/** The controller's bus, with the channels of the decoder below it where it is stacked. */
export function busOf(
  controller: Controller,
  options: Settings,
  has: (channel: string) => boolean,
  below?: string,
): Bus {
  const bus = controller.bus(options, has, below);
  return below === undefined ? bus : { ...bus, pins: PINS_BELOW[below] };
}

/** A controller's own options, out of those of a decoded or typed layer. */
export function settingsOf(controller: Controller, values: Readonly<Record<string, string>>): Settings {
  const specs = [...controller.options, ...(controller.stackOptions ?? [])];
  const own = Object.entries(values).filter(([key]) => specs.some((spec) => spec.key === key));
  return new Settings(specs, Object.fromEntries(own));
}

export function asDecoder(controller: Controller): Decoder {
  const { id, title, summary, channels, options, rows, stacksOn, stackOptions, assumptions, labels } =
    controller;
  const run = (decoding: Decoding): void => decoding.modelled(sniff(controller, decoding));
  return { id, title, summary, channels, options, rows, stacksOn, stackOptions, assumptions, labels, run };
}

function sniff(controller: Controller, decoding: Decoding): Modelled {
  const { below, has, note, simulated } = decoding;
  const { ticksPerSecond, startTick } = decoding.time;
  const bus = busOf(controller, decoding.options, has, below?.id);
  const channels = below ? bus.pins : controller.channels.map(({ id }) => id);
  const read = new Map(channels.filter(has).map((id) => [id, decoding.line(id)]));
  const lines = bus.pins.map((pin) => read.get(pin));
  const play = playerOf(decoding, bus, lines);
  const { report, findings } = reporterOf(controller, decoding);

  const given = settingsOf(controller, decoding.options.typed);
  const surveyed = controller.survey?.({ ...decoding, options: given, play, report });
  const options = settingsOf(controller, { ...given.typed, ...surveyed });
  const model = controller.model(options);
  const memory = new Memory(model.registers, simulated);
  const history = new HistoryBuilder(model.registers.length, decoding.shareAt);
  memory.known.forEach((known, register) => known && history.add(startTick, startTick, register, memory));
  const store: Host['store'] = (fromTick, toTick, register, value, mask, read) => {
    memory.set(register, value, mask);
    history.add(fromTick, toTick, register, memory, read);
  };
  play(
    model.listen({
      ...report,
      memory,
      ticksPerSecond,
      framing: bus.framing,
      wired: has,
      emitter: decoding.emitter,
      store,
    }),
  );

  const [clock, data] = lines;
  if (bus.timing && clock && data) {
    const filtered = bus.framing === 'two-wire' && suppressSpikes(clock, data, ticksPerSecond);
    const timed = filtered ? [filtered.scl, filtered.sda] : lines;
    checkTiming(bus.framing, bus.timing, timed, { ticksPerSecond, exact: simulated }, { ...report, note });
  }
  return { options: options.typed, history: history.finish(), findings: findings() };
}

function reporterOf(
  controller: Controller,
  decoding: Decoding,
): { report: Reporter; findings: () => TraceNote[] } {
  const byCode = new Map<string, { kept: TraceNote[]; count: number }>();
  const hasRow = controller.rows.some(({ kinds }) => 'warnings' in kinds);
  const warning: Emit | undefined = hasRow ? decoding.emitter('warnings') : undefined;

  function add(code: string, fromTick: number, toTick: number, message: () => string): void {
    const entry = byCode.get(code) ?? { kept: [], count: 0 };
    byCode.set(code, entry);
    if (entry.count++ < MAX_FINDINGS_OF_A_CODE)
      entry.kept.push({
        kind: 'finding',
        code,
        message: `${controller.title}: ${message()}`,
        fromTick,
        toTick,
      });
  }

  return {
    report: {
      fault: (code, fromTick, toTick, message) => add(code, fromTick, toTick, () => message),
      warn(fromTick, toTick, value, detail) {
        warning?.(fromTick, toTick, value, detail);
        const { code, text } = warningOf(detail);
        if (code) add(code, fromTick, toTick, () => `${text(value)}.`);
      },
    },
    findings: () =>
      [...byCode.values()].flatMap(({ kept, count }) =>
        kept.map((note, index) =>
          index === kept.length - 1 && count > kept.length
            ? {
                ...note,
                message: `${note.message} ${formatCount(count - kept.length)} more of this kind follow.`,
              }
            : note,
        ),
      ),
  };
}

function playerOf(
  decoding: Decoding,
  bus: Bus,
  lines: readonly (Line | undefined)[],
): (listener: Listener) => void {
  const [clock, data, select] = bus.pins;
  let words = decoding.below;
  return ({ port, bytes }) => {
    if (bytes && bus.framing === 'two-wire') {
      words ??= decoding.runBelow(i2c, { scl: clock, sda: data });
      playI2c(words, bytes, decoding);
    } else if (port) {
      if (bus.framing === 'three-wire' && lines.slice(0, 3).includes(undefined))
        throw new InputError(`it needs the channels ${bus.pins.slice(0, 3).join(', ')}`);
      playLevels(lines, port, decoding);
    } else if (bytes) {
      words ??= decoding.runBelow(spi, { clk: clock, mosi: data, cs: select });
      playSpi(words, bytes, decoding);
    }
  };
}

/** A pin without a line stays low. */
function playLevels(lines: readonly (Line | undefined)[], port: Port, { time, reached }: Decoding): void {
  const wired = lines.map((line) => line ?? new Line(0, new Float64Array(0)));
  const passed = new Uint32Array(wired.length);
  const next = Float64Array.from(wired, (line) => line.tickOf(0));
  let levels = wired.reduce((word, { initial }, pin) => word | (initial << pin), 0);
  port.setLevels(time.startTick, levels);
  for (;;) {
    let tick = Infinity;
    for (let pin = 0; pin < next.length; pin++) if (next[pin] < tick) tick = next[pin];
    if (tick === Infinity) return;
    for (let pin = 0; pin < next.length; pin++) {
      if (next[pin] !== tick) continue;
      levels ^= 1 << pin;
      next[pin] = wired[pin].tickOf(++passed[pin]);
    }
    port.setLevels(tick, levels);
    reached(tick);
  }
}

function playI2c(bus: Output, listener: ByteListener, { reached }: Decoding): void {
  const { kinds, kind, fromTick, toTick, value, detail } = bus.row('addr-data');
  const warnings = bus.row('warnings');
  const isAddress = kinds.map((name) => name.startsWith('address'));
  const isData = kinds.map((name) => name.startsWith('data'));
  // Where nothing is ever acknowledged, the record was made without the chip, and its bytes count as sent.
  const nack = kind.includes(kinds.indexOf('ack')) ? kinds.indexOf('nack') : -1;
  let warning = 0;
  for (let at = 0; at < kind.length; at++) {
    for (; warnings.fromTick[warning] <= fromTick[at]; warning++) {
      if (warnings.kinds[warnings.kind[warning]] === 'warnings')
        listener.cutShort?.(warnings.fromTick[warning], warnings.toTick[warning], warnings.detail[warning]);
    }
    const first = isAddress[kind[at]];
    // A host that finds no chip may pull the data line low within the ninth clock, which only looks like a start.
    const falseStart =
      first && nack < 0 && kinds[kind[at - 2]] === 'nack' && toTick[at - 2] === fromTick[at - 1];
    if (!first && !isData[kind[at]]) continue;
    if (first && !falseStart) listener.start(fromTick[at]);
    listener.byte(fromTick[at], toTick[at], first ? detail[at] : value[at], kind[at + 1] === nack);
    reached(toTick[at]);
  }
}

function playSpi(bus: Output, listener: ByteListener, { reached }: Decoding): void {
  if (bus.options.number('wordsize') !== 8) throw new InputError('it reads bytes, so spi needs wordsize=8');
  const { fromTick, toTick, value, detail } = bus.row('mosi-data');
  for (let at = 0; at < value.length; at++) {
    if (detail[at] === 0) listener.start(fromTick[at]);
    listener.byte(fromTick[at], toTick[at], value[at]);
    reached(toTick[at]);
  }
}
