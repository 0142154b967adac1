import { closeSync, openSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError, type ErrorData } from '../trace/errors.ts';
import { noProgress, type Progress } from '../trace/progress.ts';
import type { SignalInfo } from '../trace/signal.ts';
import { Trace } from '../trace/trace.ts';
import { CaptureFile } from './capture-file.ts';
import type { CaptureOptions } from './capture-options.ts';
import type { DetectedSettings } from './capture-reader.ts';
import { refusal, withFlag, type Diagnostic } from './diagnostics.ts';
import { CAPTURE_FORMATS, EXPORT_EXTENSIONS } from './list.ts';
import { onlyLogic } from './only-logic.ts';
import { noteCodePage, voltageWarnings } from './plausibility.ts';
import { replaceFile } from './replace-file.ts';
import { sniffFormat } from './sniff.ts';

const FORMAT_OPTIONS = [...new Set(CAPTURE_FORMATS.flatMap(({ options }) => options))];

async function read(
  path: string,
  options: CaptureOptions,
  progress: Progress,
  detected: DetectedSettings,
  preview: boolean,
): Promise<Trace> {
  const file = new CaptureFile(path);
  try {
    const format = options.format
      ? CAPTURE_FORMATS.find(({ id }) => id === options.format)
      : await sniffFormat(file, options.encoding);
    if (!format) throw refusal(path, `there is no format "${options.format}"`, 'format');
    detected.options.format = format.id;
    const unheeded = FORMAT_OPTIONS.filter(
      (option) => options[option] !== undefined && !format.options.includes(option),
    );
    const reader = await format.reader();
    const request = { file, options, progress, preview, detected };
    const trace = await reader(request);
    if (format.options.includes('encoding')) await noteCodePage(request, trace);
    const ignored = unheeded.map(
      (option) => `${withFlag({ message: `An option does not apply to ${format.title} files`, option })}.`,
    );
    return new Trace({ ...trace, warnings: [...ignored, ...trace.warnings] });
  } finally {
    file.close();
  }
}

/** Reads a capture in any format, whatever its name. What had to be assumed is among the trace's warnings. */
export async function readCapture(
  path: string,
  options: CaptureOptions = {},
  progress: Progress = noProgress,
): Promise<Trace> {
  const detected: DetectedSettings = { options: {}, doubts: [] };
  const trace = await read(path, options, progress, detected, false);
  const doubts = detected.doubts.map((doubt) => `${withFlag(doubt)}.`);
  if (options.reference !== undefined)
    doubts.push(
      `${withFlag({ message: 'There is only one file, so nothing is aligned', option: 'reference' })}.`,
    );
  return new Trace({ ...trace, warnings: [...doubts, ...trace.warnings, ...voltageWarnings(trace)] });
}

export interface CapturePreview extends DetectedSettings {
  /** Every channel, kept or not, with the file's name and unit for it. */
  channels: SignalInfo[];
  /** Of several files: the channels that are in each, and so could be the reference. */
  sharedChannels?: string[];
  refusal?: Diagnostic & ErrorData;
}

/** What the start of a capture is read as, or why it is refused. */
export async function previewCapture(path: string, options: CaptureOptions = {}): Promise<CapturePreview> {
  const detected: DetectedSettings = { options: {}, doubts: [] };
  try {
    const uncorrected = { ...options, channels: undefined, corrections: undefined };
    const trace = await read(path, uncorrected, noProgress, detected, true);
    return { ...detected, channels: trace.signals.map(({ info }) => info) };
  } catch (error) {
    return refusedPreview(detected, error);
  }
}

/** What was detected before `error`, which is thrown again unless it is the file's fault. */
export function refusedPreview(detected: DetectedSettings, error: unknown): CapturePreview {
  if (!(error instanceof InputError)) throw error;
  const { file, line, reason = error.message, option } = error.data;
  const { message } = file ? InputError.at(file, line, reason) : error;
  return {
    ...detected,
    channels: [],
    refusal: { message, file, line, reason, option: option as Diagnostic['option'] },
  };
}

export interface ExportOptions {
  fromTick?: number;
  toTick?: number;
  /** Names; all signals by default. */
  signals?: readonly string[];
  /** In hertz, for a format of samples. By default every edge keeps its time. */
  sampleRate?: number;
  /** Buses as their bits, and no analog or text signals. */
  onlyLogic?: boolean;
}

export const wrongExtension = (path: string, known: readonly string[]): InputError =>
  refusal(
    path,
    `the name must end in ${known.slice(0, -1).join(', ')} or ${known.at(-1)}, which chooses the format`,
  );

/** Writes the format that the extension names. The warnings say what the format could not hold. */
export async function writeCapture(
  trace: Trace,
  path: string,
  options: ExportOptions = {},
  progress: Progress = noProgress,
): Promise<{ warnings: string[] }> {
  const extension = extname(path).toLowerCase();
  const format = CAPTURE_FORMATS.find(({ extensions }) => `.${extensions[0]}` === extension);
  const writer = await format?.writer?.();
  if (!format || !writer) throw wrongExtension(path, EXPORT_EXTENSIONS);
  const { sampleRate } = options;
  if (sampleRate !== undefined && !format.exports?.samples)
    throw refusal(path, `${format.title} holds changes, not samples, so it takes no sample rate`);
  if (sampleRate !== undefined && !(sampleRate > 0)) throw refusal(path, 'the sample rate must be above 0');
  const fromTick = Math.max(trace.startTick, Math.round(options.fromTick ?? -Infinity));
  const toTick = Math.min(trace.endTick, Math.round(options.toTick ?? Infinity));
  if (fromTick > toTick) throw refusal(path, `the range is empty; the trace runs ${trace.describeSpan()}`);
  const chosen = options.signals
    ? [...new Set(options.signals.map((name) => trace.signal(name)))]
    : trace.signals;
  if (chosen.length === 0) throw refusal(path, 'there are no signals to write');
  const part = { path, fromTick, toTick, progress, signals: chosen };
  const { signals, warnings } = options.onlyLogic
    ? onlyLogic(part)
    : { signals: chosen, warnings: [] as string[] };
  await replaceFile(path, (draftPath) => {
    const descriptor = openSync(draftPath, 'w');
    try {
      warnings.push(
        ...writer({ ...part, signals, descriptor, ticksPerSecond: trace.ticksPerSecond, sampleRate }),
      );
    } finally {
      closeSync(descriptor);
    }
  });
  return { warnings };
}
