import { SampleBuilder } from '../../trace/builder.ts';
import { InputError } from '../../trace/errors.ts';
import { SignalReader } from '../../trace/reader.ts';
import type { Signal, SignalInfo } from '../../trace/signal.ts';
import { Trace } from '../../trace/trace.ts';
import { formatQuantity, plural } from '../../trace/units.ts';
import { checkRoom, TICKS_PER_SECOND, type ReadRequest } from '../capture-reader.ts';
import { finishChannels, keptChannels, uniqueNames } from '../channels.ts';
import { refusal } from '../diagnostics.ts';
import {
  parseExportNotes,
  samplingFrom,
  type ExportNotes,
  type Sampling,
  type SignalNote,
} from '../export-notes.ts';
import { ENOUGH, scanText } from '../text/text-scan.ts';
import { NeedsShift, VcdBody, type TimeScale } from './body.ts';
import { CodeTable } from './codes.ts';
import { VcdHeader, type Variable } from './header.ts';
import { findSplit, startTail, type Tail } from './tail.ts';
import { VcdTrack } from './track.ts';
import { afterLastSpace, scanValues } from './values.ts';

/** What GTKWave assumes too. */
const ASSUMED_UNIT = 'ns';

/** Reads the declarations, and counts their bytes. */
async function readHeader({ file, options, progress }: ReadRequest): Promise<[VcdHeader, number]> {
  const header = new VcdHeader(file.path);
  let headerBytes = 0;
  await scanText(file, options.encoding, progress, (bytes, end, last) => {
    const used = header.parse(bytes, last ? end : afterLastSpace(bytes, end));
    headerBytes += used;
    return header.done ? ENOUGH : used;
  });
  if (header.variables.length === 0) throw refusal(file.path, `the file declares no signals ($var)`);
  if (!header.done)
    throw InputError.at(file.path, header.line, 'the file is cut off before its first values');
  return [header, headerBytes];
}

function infoOf({ kind, width }: Variable, name: string, note: SignalNote | undefined): SignalInfo {
  const info: SignalInfo = { name, kind };
  if (kind === 'bus') info.width = width;
  if (kind === 'logic' && note?.highV !== undefined) info.highV = note.highV;
  if (kind === 'analog' && note?.unit !== undefined) info.unit = note.unit;
  if (kind === 'analog' && note?.linear) info.linear = true;
  if (kind === 'analog' && note?.acquisition) info.acquisition = note.acquisition;
  return info;
}

/** VCD holds only changes, but the measurement's uncertainty depends on knowing that these were samples. */
function asSamples(
  { file, progress }: ReadRequest,
  signal: Signal,
  noted: Sampling,
  startTick: number,
  endTick: number,
): Signal {
  const sampling = samplingFrom(noted, startTick);
  checkRoom(file.path, (endTick - sampling.firstTick) / sampling.stepTicks);
  const [reader, samples] = [new SignalReader(signal), new SampleBuilder()];
  for (let tick = sampling.firstTick; tick <= endTick; tick += sampling.stepTicks) {
    if (samples.count % 2 ** 20 === 0) {
      progress(1);
      checkRoom(file.path, 0);
    }
    samples.push(reader.advanceTo(tick));
  }
  return samples.finish({ ...signal.info, sampling });
}

function unitsPerSecond({ options, detected }: ReadRequest, header: VcdHeader): number {
  const stated =
    options.sampleRate ?? (options.timeUnit ? TICKS_PER_SECOND[options.timeUnit] : header.unitsPerSecond);
  if (stated === undefined) {
    detected.options.timeUnit = ASSUMED_UNIT;
    detected.doubts.push({
      message: `The file has no $timescale; 1 ${ASSUMED_UNIT} is assumed`,
      option: 'timeUnit',
    });
  }
  return stated ?? TICKS_PER_SECOND[ASSUMED_UNIT];
}

interface Declarations {
  header: VcdHeader;
  headerBytes: number;
  unitsPerSecond: number;
  notes?: ExportNotes;
}

/** Reads all the values, on two threads where the file allows. Says whether it is cut off. */
async function readBody(
  { file, options: { encoding }, preview, progress }: ReadRequest,
  from: number,
  body: VcdBody,
  byCode: ReadonlyMap<string, VcdTrack | undefined>,
  time: TimeScale,
): Promise<boolean> {
  const split = preview || encoding !== undefined ? undefined : findSplit(file, from, byCode.size);
  if (split === undefined) return scanValues(file, body, { from, encoding, preview }, progress);
  const tracks = [...byCode.values()];
  const thread = startTail({
    path: file.path,
    from: split,
    codes: [...byCode.keys()],
    tracks: tracks.map((track) => track && { info: track.info, isEvent: track.isEvent }),
    time,
  });
  let tail: Tail | null;
  try {
    await scanValues(file, body, { from, to: split }, (share) => progress((share * file.size) / split));
    tail = await thread.wait(() => progress(1));
  } finally {
    thread.stop();
  }
  const follows = tail && tail.firstTick > body.tick && !body.unclosed && !Number.isNaN(body.firstTick);
  if (!tail || !follows || tracks.some((track) => track?.changedKind))
    return scanValues(file, body, { from: split }, () => progress(1));
  body.changes.absorb(tail.changes);
  body.tick = tail.lastTick;
  checkRoom(file.path, (body.total += tail.total));
  return false;
}

async function readValues(request: ReadRequest, declarations: Declarations, shift: number): Promise<Trace> {
  const { file } = request;
  const { header, notes } = declarations;
  const names = notes ? uniqueNames(notes.signals.map(({ name }) => name)) : header.names();
  const kept = keptChannels(request, names);
  const tracks = new Map<string, VcdTrack | undefined>();
  header.variables.forEach((variable, index) => {
    if (tracks.get(variable.code)) return;
    const info = infoOf(variable, names[index], notes?.signals[index]);
    tracks.set(variable.code, kept[index] ? new VcdTrack(info, variable.isEvent) : undefined);
  });

  // Our own exports say what the tick was, and times that were rounded to the timescale find back to it.
  const restored = shift === 0 && declarations.unitsPerSecond === header.unitsPerSecond ? notes : undefined;
  const fileRate =
    shift < 0 ? declarations.unitsPerSecond * 10 ** -shift : declarations.unitsPerSecond / 10 ** shift;
  const ticksPerSecond = restored?.ticksPerSecond ?? fileRate;
  const time = {
    shift,
    ticksPerUnit: ticksPerSecond / fileRate,
    zero: Math.round(header.timeZero / 10 ** shift),
  };
  if (restored) time.zero = Math.min(0, restored.startTick);
  const body = new VcdBody(
    file.path,
    header.line,
    new CodeTable([...tracks.keys()]),
    [...tracks.values()],
    time,
  );

  const cutOff = await readBody(request, declarations.headerBytes, body, tracks, time);
  if (!Number.isSafeInteger(body.tick)) throw InputError.at(file.path, body.line, 'the time is out of range');

  const warnings: string[] = [];
  if (cutOff) warnings.push(`The file is cut off in line ${body.line}; what comes before was read.`);
  else if (body.total === 0) warnings.push('The file holds no values for these signals.');
  if (body.rounded) warnings.push(`Times are rounded down to ${formatQuantity(1 / ticksPerSecond, 's')}.`);
  if (body.skipped) {
    const { count, line, cause } = body.skipped;
    warnings.push(`Passed over ${plural(count, 'value')}, the first in line ${line}: ${cause}.`);
  }
  const startTick = Number.isNaN(body.firstTick) ? 0 : body.firstTick;
  const indexes = new Map([...tracks.keys()].map((code, index) => [code, index]));
  const signals = finishChannels(request, names, (index) => {
    // Variables with one code share their changes, each under its own name.
    const { code } = header.variables[index];
    const track = kept[index] ? tracks.get(code) : undefined;
    const signal =
      track &&
      body.changes.signal(indexes.get(code) ?? 0, { ...track.info, name: names[index] }, track.labels);
    const sampling = restored?.signals[index].sampling;
    return sampling && signal?.info.kind === 'analog'
      ? asSamples(request, signal, sampling, startTick, body.tick)
      : signal;
  });
  return new Trace({ ticksPerSecond, startTick, endTick: body.tick, signals, warnings });
}

export async function readVcd(request: ReadRequest): Promise<Trace> {
  const [header, headerBytes] = await readHeader(request);
  const notes = header.notes ? parseExportNotes(header.notes) : undefined;
  const declarations = {
    header,
    headerBytes,
    unitsPerSecond: unitsPerSecond(request, header),
    notes: notes?.signals.length === header.variables.length ? notes : undefined,
  };
  // After a coarser tick was needed, a finer one is never tried, so this ends.
  for (let shift = 0; ;) {
    try {
      return await readValues(request, declarations, shift);
    } catch (error) {
      if (!(error instanceof NeedsShift)) throw error;
      shift = error.shift === 0 ? 1 : error.shift;
    }
  }
}
