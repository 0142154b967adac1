// What the binary files of all scopes come to: arrays of even samples, each with a scale and a time base.
import type { Acquisition } from '../../trace/acquisition.ts';
import { CHUNK_SIZE, type Chunk } from '../../trace/chunk.ts';
import { Signal } from '../../trace/signal.ts';
import { Trace } from '../../trace/trace.ts';
import { formatList, plural } from '../../trace/units.ts';
import { checkRoom, checkSignalCount, type ReadRequest } from '../capture-reader.ts';
import { finishParts, keptChannels, uniqueNames } from '../channels.ts';
import { peakDetectWarning, refusal } from '../diagnostics.ts';
import type { Sampling } from '../export-notes.ts';
import { ticksPerSample } from '../join.ts';
import { OUT_OF_RANGE } from '../text/number-scan.ts';
import { checkRange, withoutFloatNoise } from './fields.ts';
import { LogicUnpacker } from './packed-logic.ts';

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
};

export type SampleType = keyof typeof ARRAYS;
export const bytesOfSample = (type: SampleType): number => ARRAYS[type].BYTES_PER_ELEMENT;

export interface Waveform {
  /** One for an analog channel; for logic, one for each bit from the lowest. */
  names: string[];
  isLogic?: boolean;
  /** Volts by default. */
  unit?: string;
  acquisition?: Acquisition;
  startSeconds: number;
  intervalSeconds: number;
  count: number;
  /** Where the first sample lies in the file. */
  at: number;
  type: SampleType;
  bigEndian?: boolean;
  /** A value is `code × gain + offset`. */
  gain?: number;
  offset?: number;
  /** In peak-detect mode each point has two extremes: where the first point's other one lies. It may be the next sample. */
  otherPeakAt?: number;
}

/** More than any scope has. Without a limit, a file of empty waveforms would take minutes. */
export const MAX_WAVEFORMS = 100_000;
/** Single precision rounds the mark of a sample out of range, perhaps downwards. */
const MAX_VALUE = OUT_OF_RANGE / 2;
const BLOCK_SAMPLES = 32 * CHUNK_SIZE;

/** The segment of a segmented record to read, from 0. Segments are never joined, since time passes between them. */
export function chooseSegment({ file, options, detected }: ReadRequest, segments: number): number {
  const { step = 1 } = options;
  if (segments > 1) detected.steps = segments;
  if (step > segments)
    throw refusal(
      file.path,
      `there is no segment ${step}; the file holds ${plural(segments, 'segment')}`,
      'step',
    );
  if (segments > 1 && !options.step) {
    detected.options.step = 1;
    detected.doubts.push({
      message: `The file holds ${segments} segments; the first is read`,
      option: 'step',
    });
  }
  return step - 1;
}

/** 2 where the extremes of peak-detect mode alternate in one array. */
const strideOf = ({ at, type, otherPeakAt }: Waveform): number =>
  otherPeakAt === at + bytesOfSample(type) ? 2 : 1;

function checkWaveform({ file }: ReadRequest, waveform: Waveform): void {
  const {
    names,
    count,
    at,
    type,
    otherPeakAt,
    intervalSeconds,
    startSeconds,
    gain = 1,
    offset = 0,
  } = waveform;
  const fault = (cause: string): Error => refusal(file.path, `the file is damaged: ${names[0]} ${cause}`);
  if (!(Number.isInteger(count) && count > 0)) throw fault('has no samples');
  const bytes = count * bytesOfSample(type);
  checkRange(file, at, bytes * strideOf(waveform), `samples of ${names[0]}`);
  if (otherPeakAt !== undefined) checkRange(file, otherPeakAt, bytes, `samples of ${names[0]}`);
  if (!(
    intervalSeconds >= 1e-15 &&
    intervalSeconds <= 1e6 &&
    Math.abs(startSeconds / intervalSeconds) < 2 ** 42
  ))
    throw fault('has no possible time base');
  if (!Number.isFinite(gain + offset) || gain === 0) throw fault('has no possible vertical scale');
}

/** `count` of the file's own numbers. */
function readCodes(
  { file }: ReadRequest,
  { type, bigEndian }: Waveform,
  at: number,
  count: number,
): ArrayLike<number> {
  const codes = new ARRAYS[type](count);
  const bytes = file.readInto(Buffer.from(codes.buffer), at);
  if (bigEndian && codes.BYTES_PER_ELEMENT === 2) bytes.swap16();
  if (bigEndian && codes.BYTES_PER_ELEMENT === 4) bytes.swap32();
  return codes;
}

/** As a signal's chunks. Floats are scaled in place, since fresh memory costs more than the arithmetic. */
function scaleBlock(codes: ArrayLike<number>, gain: number, offset: number): Chunk[] {
  const values = codes instanceof Float32Array ? codes : new Float32Array(codes.length);
  for (let i = 0; i < codes.length; i++) {
    const value = codes[i] * gain + offset;
    values[i] = Math.abs(value) < MAX_VALUE ? value : NaN;
  }
  return Array.from({ length: Math.ceil(values.length / CHUNK_SIZE) }, (_, index) => ({
    ticks: null,
    values: values.subarray(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE),
  }));
}

function readAnalog(
  request: ReadRequest,
  waveform: Waveform,
  sampling: Sampling,
  onBlock: (count: number) => void,
): Signal {
  const { names, unit, count, at, type, otherPeakAt, gain = 1, offset = 0 } = waveform;
  const stride = strideOf(waveform);
  const chunks: Chunk[] = [];
  let halfSpreads = 0;
  for (let done = 0; done < count; done += BLOCK_SAMPLES) {
    const length = Math.min(BLOCK_SAMPLES, count - done);
    const skipped = done * stride * bytesOfSample(type);
    let codes = readCodes(request, waveform, at + skipped, length * stride);
    if (otherPeakAt !== undefined) {
      const peaks = codes;
      const others = stride === 2 ? peaks : readCodes(request, waveform, otherPeakAt + skipped, length);
      codes = new Float64Array(length).map((_, i) => {
        const [one, other] = [peaks[i * stride], others[i * stride + stride - 1]];
        if (Math.abs(one - other) < MAX_VALUE) halfSpreads += Math.abs(one - other) / 2;
        return (one + other) / 2;
      });
    }
    chunks.push(...scaleBlock(codes, gain, offset));
    onBlock(length);
  }
  // The signal lies anywhere between its extremes, so its mean lies within half their mean distance of the middle.
  const addedErrorV = (halfSpreads / count) * Math.abs(gain);
  const acquisition = addedErrorV > 0 ? { ...waveform.acquisition, addedErrorV } : waveform.acquisition;
  const info = {
    name: names[0],
    kind: 'analog' as const,
    sampling,
    ...(unit && unit !== 'V' && { unit }),
    ...(acquisition && { acquisition }),
  };
  return new Signal(info, count, { chunk: (index) => chunks[index] });
}

function readLogic(
  request: ReadRequest,
  waveform: Waveform,
  sampling: Sampling,
  onBlock: (count: number) => void,
): Signal[] {
  const { names, count, at, type } = waveform;
  const infos = names.map((name) => ({ name, kind: 'logic' as const }));
  const unpacker = new LogicUnpacker(infos, Uint32Array.BYTES_PER_ELEMENT, sampling);
  for (let done = 0; done < count; done += BLOCK_SAMPLES) {
    const length = Math.min(BLOCK_SAMPLES, count - done);
    const words = new Uint32Array(readCodes(request, waveform, at + done * bytesOfSample(type), length));
    unpacker.push(new Uint8Array(words.buffer));
    onBlock(length);
  }
  return infos.flatMap((_, bit) => unpacker.signal(bit) ?? []);
}

export function readWaveforms(
  request: ReadRequest,
  listed: readonly Waveform[],
  leftOut: readonly string[] = [],
): Trace {
  const { file, options, preview, detected, progress } = request;
  for (const waveform of listed) checkWaveform(request, waveform);
  const names = uniqueNames(listed.flatMap((waveform) => waveform.names));
  checkSignalCount(file.path, names.length);
  const kept = keptChannels(request, names);
  let next = 0;
  const waveforms = listed.flatMap((waveform) => {
    const [from, to] = [next, (next += waveform.names.length)];
    const count = preview ? 1 : waveform.count;
    return kept.slice(from, to).includes(true) ? { ...waveform, names: names.slice(from, to), count } : [];
  });
  const total = waveforms.reduce((sum, { count }) => sum + count, 0);
  checkRoom(file.path, total);
  let done = 0;
  const onBlock = (count: number): void => {
    progress((done += count) / total);
    checkRoom(file.path, 0);
  };
  const hasLogic = waveforms.some(({ isLogic }) => isLogic);
  const parts = waveforms.map((waveform) => {
    const ownRate = Number((1 / withoutFloatNoise(waveform.intervalSeconds)).toPrecision(15));
    const rate = options.sampleRate ?? ownRate;
    detected.options.sampleRate ??= rate;
    const start = preview ? 0 : withoutFloatNoise(waveform.startSeconds) * ownRate;
    const stepTicks = hasLogic ? 1 : ticksPerSample([start]);
    const sampling = { firstTick: Math.round(start * stepTicks) + 0, stepTicks };
    return new Trace({
      ticksPerSecond: rate * stepTicks,
      startTick: sampling.firstTick,
      endTick: sampling.firstTick + (waveform.count - 1) * stepTicks,
      signals: waveform.isLogic
        ? readLogic(request, waveform, sampling, onBlock)
        : [readAnalog(request, waveform, sampling, onBlock)],
    });
  });
  const peaks = waveforms.filter(({ otherPeakAt }) => otherPeakAt !== undefined).map(({ names }) => names[0]);
  return finishParts(request, names, parts, [
    ...(peaks.length > 0 ? [peakDetectWarning(peaks)] : []),
    ...(leftOut.length > 0
      ? [`Left out, since they are not values against time: ${formatList(leftOut)}.`]
      : []),
  ]);
}
