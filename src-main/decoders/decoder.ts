import type { History } from '../controllers/memory.ts';
import type { Settings, SettingSpec } from '../devices/settings.ts';
import type { Signal } from '../trace/signal.ts';
import type { ShareAt } from '../trace/growth.ts';
import type { TimeBase, TraceNote } from '../trace/trace.ts';
import type { Annotation, AnnotationRow } from './annotations.ts';
import type { Line } from './line.ts';

export interface ChannelSpec {
  id: string;
  label: string;
  help: string;
  required?: boolean;
  /** Takes a bus signal, or the common start of the names of numbered lines. */
  bus?: boolean;
  /** Other names under which a signal is taken for this channel where none is given. */
  aliases?: readonly string[];
}

/** What an annotation is, as far as its colour goes. */
export type Tone = 'data' | 'address' | 'control' | 'warning';

export interface RowSpec {
  id: string;
  label: string;
  /** The kinds of annotation in this row. Within a row, annotations do not overlap. */
  kinds: Readonly<Record<string, Tone>>;
}

/** All that a host needs to offer a decoder. */
export interface Declaration {
  id: string;
  title: string;
  summary: string;
  /** Not used while the decoder is stacked on another. */
  channels: readonly ChannelSpec[];
  options: readonly SettingSpec[];
  rows: readonly RowSpec[];
  /** Decoders whose words it can read instead of channels. */
  stacksOn?: readonly string[];
  /** Options that exist only while it is stacked. */
  stackOptions?: readonly SettingSpec[];
  /** What is assumed rather than known, a sentence each. */
  assumptions?: readonly string[];
}

/** Adds an annotation. `detail` is a whole number from 0 to 2^32 - 1 that only its labels and state need. */
export type Emit = (fromTick: number, toTick: number, value?: number, detail?: number) => void;

/** What one decoder made. */
export interface Output {
  id: string;
  options: Settings;
  row(id: string): AnnotationRow;
}

export interface Decoding {
  time: TimeBase;
  shareAt: ShareAt;
  options: Settings;
  below?: Output;
  /** The lines were simulated from power-on, and not sampled from a running bus. */
  simulated: boolean;
  /** In a stack, the channels are those of the lowest decoder. */
  has(channel: string): boolean;
  line(channel: string): Line;
  bus(channel: string): Signal;
  emitter(kind: string): Emit;
  /** Runs another decoder on this one's channels. `channels` maps its ids to ours. */
  runBelow(decoder: Decoder, channels: Record<string, string>, options?: Record<string, string>): Output;
  /** A sentence for the user about how the input was read. */
  note(text: string): void;
  modelled(result: Modelled): void;
  /** Call it once a step of the main loop: it is cheap, reports progress, and lets the user cancel. */
  reached(tick: number): void;
}

export interface ScreenCell {
  code: number;
  character: string;
  /** Rows of five dots, where the character comes from CGRAM. */
  dots?: number[];
}

export interface Screen {
  lines: ScreenCell[][];
  text: string;
  on: boolean;
  cursor?: { line: number; column: number; underline: boolean; blink: boolean };
  /** The user-defined characters, as rows of five dots. */
  glyphs: number[][];
}

export interface ControllerRegister {
  name: string;
  address: number;
  bits: number;
  /** Null until the capture shows a write. */
  value: number | null;
  /** What each bit does, from bit 0. */
  bitNames: string[];
  writtenTick?: number;
}

/** What the controller on the bus holds at one moment, as far as the traffic tells. */
export interface ControllerState {
  facts: { name: string; value: string }[];
  screen?: Screen;
  registers?: ControllerRegister[];
}

/** What a controller's model adds to its annotations. */
export interface Modelled {
  /** With those that were `auto` settled. */
  options: Readonly<Record<string, string>>;
  history: History;
  findings: TraceNote[];
}

export interface Decoder extends Declaration {
  run(decoding: Decoding): void;
  /** From the longest to the shortest. Made on demand, since most annotations are never looked at. */
  labels(annotation: Annotation, output: Output): string[];
}
