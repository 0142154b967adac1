import type { Corrections, SpareOutput } from '../analysis/detect/detection.ts';
import type { Origin, ProgramLine, Table } from '../cpus/cpu.ts';
import type { Panel } from '../panel/panel.ts';
import type { Progress } from '../trace/progress.ts';
import type { RegisterField, RegisterSpec } from '../trace/registers.ts';
import type { Trace } from '../trace/trace.ts';
import type { ScriptTarget } from './script/target.ts';
import type { Settings, SettingSpec } from './settings.ts';

export type { Origin, RegisterField, RegisterSpec };

/** Firmware or a script. Sessions keep the text, so they do not depend on the file. */
export interface Source {
  /** The file's name, for messages. */
  name: string;
  text: string;
  /** Where the file is not text. */
  encoding?: 'base64';
  /** The text of the source files that it was built from, by path. */
  sources?: Record<string, string>;
  /** Program words that take the place of the firmware's own. */
  patch?: { address: number; word: number }[];
}

export interface Example {
  name: string;
  title: string;
  description: string;
  /** Under resources/examples/DEVICE/. */
  file: string;
  /** A panel file beside it. */
  panel?: string;
  seconds?: number;
  settings?: Record<string, string>;
}

/** Bits of a register, and the segments that they decide. */
export interface BitLink {
  register: string;
  mask: number;
  segments: string[];
}

/** What a run starts from. */
export interface Setup {
  settings: Settings;
  panel: Panel;
  source: Source;
}

/** A finished run, perhaps read back from a session. */
export interface Run extends Setup {
  trace: Trace;
}

/** What a device can tell of a firmware file before it runs. */
export interface Identity {
  /** Settings that the file states, such as its chip. */
  stated: Record<string, string>;
  /** Settings that it should state and does not, which only the user knows. */
  unstated: string[];
}

/** What it takes to find the glass on a chip's pins. */
export interface PinSearch {
  corrections: Corrections;
  /** Undefined where the pin, which was left out of `grid`, cannot be meant for glass. */
  spareOutput(grid: Panel, name: string): SpareOutput | undefined;
}

/** A simulator. It declares its settings and registers as data, so that no host needs code for it. */
export interface Device {
  id: string;
  title: string;
  summary: string;
  input: 'firmware' | 'script';
  settings: readonly SettingSpec[];
  examples: readonly Example[];
  /** What is assumed rather than known, a sentence each. The window and reports show them. */
  assumptions: readonly string[];
  /** True where a user's panel may take the place of the built-in one. */
  takesPanel?: boolean;
  /** Its drive is set freely, so it can light any panel. */
  drivesAnyPanel?: boolean;
  /** For a device that runs scripts, the id of the one that runs firmware on the same glass. */
  withFirmware?: string;
  /** Rows of keys. A press becomes the script step `key NAME`. */
  keypad?: readonly (readonly string[])[];

  /** Its built-in glass. Without one, a run gets a panel with no pins, and `findGlass` tells the rest. */
  panel?(): Panel;
  /** The glass for a run, where that depends on the settings or the user's panel must be adapted. */
  panelFor?(settings: Settings, own?: Panel): Panel;
  /** Undefined where the firmware cannot be for this device. */
  identify?(source: Source): Identity | undefined;
  /** Where the run decides the glass: its panel, or what detection should know to find it. */
  findGlass?(run: Run): { panel: Panel } | PinSearch | undefined;
  registers(setup: Setup): RegisterSpec[];
  /** Without `seconds`, a script runs to its end and firmware for the device's default time. */
  run(setup: Setup, seconds: number | undefined, progress: Progress): Trace;

  /** Values in the order of `registers`, where the write log alone does not give them. */
  readRegisters?(run: Run, tick: number): number[];
  /** Links between bits and segments that depend on the registers' values, such as a glyph in use. */
  links?(run: Run, values: readonly number[]): BitLink[];
  /** What a script talks to, just initialised. It records nothing after `cutTick`. */
  target?(setup: Setup, cutTick: number): ScriptTarget;
  program?(setup: Setup): ProgramLine[];
  /** The firmware's tables and when they were read; undefined where the session did not keep that. */
  tables?(run: Run): Table[] | undefined;
  /** The address of the instruction that is executing. */
  addressAt?(run: Run, tick: number): number;
  /** Why `signal` has the value it has at `tick`. */
  explain?(run: Run, signal: string, tick: number): Origin[];
}
