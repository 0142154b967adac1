import { SampleBuilder, SignalBuilder } from '../../trace/builder.ts';
import { LIMITS } from '../../trace/limits.ts';
import type { Signal, SignalInfo } from '../../trace/signal.ts';
import { Trace } from '../../trace/trace.ts';
import { formatCount, formatList } from '../../trace/units.ts';
import { checkRoom, checkSignalCount, type ReadRequest } from '../capture-reader.ts';
import { finishChannels, keptChannels, uniqueNames } from '../channels.ts';
import { quote, refusal } from '../diagnostics.ts';
import { parseExportNotes, type ExportNotes, type Sampling, type SignalNote } from '../export-notes.ts';
import { LogicUnpacker } from '../binary/packed-logic.ts';
import {
  FLOAT_BYTES,
  NOTES_MEMBER,
  parseMetadata,
  parseSampleRate,
  type SigrokMetadata,
} from './metadata.ts';
import { listZip, unzipAll, unzipText, type ZipMember } from '../binary/zip.ts';

/** The data of all logic channels, or of one analog channel. */
interface Stream {
  members: ZipMember[];
  samples: number;
  sampleBytes: number;
}

/** Gives the stream under a name: one member of that name (version 1), or NAME-1, NAME-2 and so on. */
function streamFinder(path: string, members: ZipMember[]): (name: string, sampleBytes: number) => Stream {
  const byName = new Map(members.map((member) => [member.name, member]));
  const counts = new Map<string, number>();
  for (const name of byName.keys()) {
    const stem = name.replace(/-\d{1,9}$/, '');
    if (stem !== name) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  }
  return (name, sampleBytes) => {
    const parts = byName.has(name)
      ? [name]
      : Array.from({ length: counts.get(name) ?? 0 }, (_, i) => `${name}-${i + 1}`);
    const found = parts.map((part) => {
      const member = byName.get(part);
      if (!member) throw refusal(path, `the archive is damaged: ${quote(part)} is missing`);
      return member;
    });
    const bytes = found.reduce((sum, member) => sum + member.bytes, 0);
    return { members: found, samples: Math.floor(bytes / sampleBytes), sampleBytes };
  };
}

async function readDescription(
  { file }: ReadRequest,
  members: ZipMember[],
  cutOff: boolean,
): Promise<{ metadata: SigrokMetadata; notes?: ExportNotes }> {
  const text = async (name: string): Promise<string | undefined> => {
    const member = members.find((candidate) => candidate.name === name);
    return member && unzipText(file, member);
  };
  const [version = '2', metadataText, notesText] = await Promise.all(
    ['version', 'metadata', NOTES_MEMBER].map(text),
  );
  if (metadataText === undefined) {
    const has = (pattern: RegExp): boolean => members.some((member) => pattern.test(member.name));
    let cause =
      'this zip archive is not a sigrok session or another capture; unpack it and open the capture inside';
    if (cutOff) cause = 'the file is cut off before the description of its channels';
    else if (has(/^(xl\/|content\.xml$)/)) cause = 'this is a spreadsheet; save it as CSV';
    throw refusal(file.path, cause);
  }
  if (!/^[12]$/.test(version.trim())) {
    throw refusal(
      file.path,
      `this is a sigrok session of version ${quote(version.trim())}; 1 and 2 are known`,
    );
  }
  const metadata = parseMetadata(metadataText);
  const { unitBytes, logic, analog } = metadata;
  checkSignalCount(file.path, logic.length + analog.length);
  if (
    logic.length > 0 &&
    !(Number.isInteger(unitBytes) && unitBytes >= 1 && unitBytes <= LIMITS.signals / 8)
  ) {
    throw refusal(file.path, 'the metadata gives no usable unitsize');
  }
  const notes = notesText === undefined ? undefined : parseExportNotes(notesText);
  return { metadata, notes: notes?.signals.length === logic.length + analog.length ? notes : undefined };
}

/** Blocks of a stream, up to `samples`. */
type Unpack = (stream: Stream) => AsyncGenerator<Buffer>;

async function readAnalog(
  blocks: AsyncGenerator<Buffer>,
  note: SignalNote,
  sampling: Sampling,
): Promise<Signal> {
  const samples = new SampleBuilder();
  // A simulated pin holds its value for thousands of samples, and its edges are exact.
  const changes = note.sampling ? undefined : new SignalBuilder({ ...note, kind: 'analog' });
  let tick = sampling.firstTick;
  let rest: Buffer = Buffer.alloc(0);
  for await (const block of blocks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, block]) : block;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const count = Math.floor(bytes.length / FLOAT_BYTES);
    if (changes) pushChanges(view, count, { ...sampling, firstTick: tick }, changes);
    else pushSamples(view, count, samples);
    tick += count * sampling.stepTicks;
    rest = bytes.subarray(count * FLOAT_BYTES);
  }
  return changes?.finish() ?? samples.finish({ ...note, sampling });
}

function floatAt(view: DataView, index: number): number {
  const value = view.getFloat32(index * FLOAT_BYTES, true);
  return Number.isFinite(value) ? value : NaN;
}

function pushSamples(view: DataView, count: number, samples: SampleBuilder): void {
  for (let i = 0; i < count; i++) samples.push(floatAt(view, i));
}

function pushChanges(
  view: DataView,
  count: number,
  { firstTick, stepTicks }: Sampling,
  changes: SignalBuilder,
): void {
  for (let i = 0; i < count;) {
    changes.set(firstTick + i * stepTicks, floatAt(view, i));
    const bits = view.getInt32(i * FLOAT_BYTES, true);
    while (++i < count && view.getInt32(i * FLOAT_BYTES, true) === bits);
  }
}

export async function readSigrok(request: ReadRequest): Promise<Trace> {
  const { file, options, preview, detected } = request;
  const { members, cutOff } = listZip(file);
  const { metadata, notes } = await readDescription(request, members, cutOff);
  const rate = options.sampleRate ?? notes?.ticksPerSecond ?? parseSampleRate(metadata.rateText ?? '');
  if (rate === undefined) throw refusal(file.path, 'the file states no sample rate; give one', 'sampleRate');
  detected.options.sampleRate = options.sampleRate ?? rate / (notes?.stepTicks ?? 1);

  const warnings: string[] = [];
  if (metadata.devices > 1)
    warnings.push(`The session holds ${metadata.devices} devices; only the first is read.`);
  const findStream = streamFinder(file.path, members);
  const logicStream = findStream(metadata.captureFile, metadata.unitBytes);
  const declared = [
    ...metadata.logic.map(({ name, number }) => ({ name, bit: number - 1, stream: logicStream })),
    ...metadata.analog.map(({ name, number }) => ({
      name,
      bit: -1,
      stream: findStream(`analog-1-${number}`, FLOAT_BYTES),
    })),
  ].map((channel, index) => ({ ...channel, note: notes?.signals[index] }));
  const hasData = ({ bit, stream }: (typeof declared)[number]): boolean =>
    stream.samples > 0 && bit < 8 * stream.sampleBytes;
  const channels = declared.filter(hasData);
  if (channels.length === 0)
    throw refusal(
      file.path,
      `the file ${cutOff ? 'is cut off before its first samples end' : 'holds no samples'}`,
    );
  const empty = declared.filter((channel) => !hasData(channel)).map(({ name }) => name);
  if (empty.length > 0) warnings.push(`The file holds no samples for ${formatList(empty)}.`);

  const names = uniqueNames(channels.map(({ name }) => name));
  const kept = keptChannels(request, names);
  const streams = [...new Set(channels.filter((_, index) => kept[index]).map(({ stream }) => stream))];
  // Past the shortest channel, the others' last values would seem to hold on.
  const samples = streams.reduce((least, stream) => Math.min(least, stream.samples), Infinity);
  const count = formatCount(samples);
  if (cutOff) warnings.push(`The file is cut off; its first ${count} samples are whole and were read.`);
  else if (streams.some((stream) => stream.samples > samples)) {
    warnings.push(`The channels differ in length; the first ${count} samples, which all have, were read.`);
  }
  const sampled = channels.filter(
    ({ bit, note }, index) => kept[index] && bit < 0 && (!note || note.sampling),
  );
  if (!preview) checkRoom(file.path, sampled.length * samples);

  const totalBytes = streams.reduce((sum, stream) => sum + samples * stream.sampleBytes, 0);
  let bytesDone = 0;
  const unpack: Unpack = async function* (stream) {
    let left = samples * stream.sampleBytes;
    // Members that lie wholly past the last sample are not read.
    let before = 0;
    const members = preview ? [] : stream.members.filter(({ bytes }) => (before += bytes) - bytes < left);
    for await (const block of unzipAll(file, members)) {
      request.progress(bytesDone / totalBytes);
      const wanted = block.subarray(0, left);
      left -= wanted.length;
      bytesDone += wanted.length;
      yield wanted;
    }
  };

  const timed = options.sampleRate === undefined ? notes : undefined;
  const sampling = { firstTick: timed?.startTick ?? 0, stepTicks: timed?.stepTicks ?? 1 };
  const endTick = sampling.firstTick + (samples - 1) * sampling.stepTicks;
  if (!Number.isSafeInteger(endTick)) throw refusal(file.path, 'the times are out of range');
  const logic: (SignalInfo | undefined)[] = [];
  const analog = new Map<number, Signal>();
  for (const [index, { bit, stream, note }] of channels.entries()) {
    if (!kept[index]) continue;
    const name = names[index];
    if (bit >= 0) logic[bit] = { name, kind: 'logic', ...(note?.highV && { highV: note.highV }) };
    else {
      analog.set(index, await readAnalog(unpack(stream), { ...(note ?? { sampling }), name }, sampling));
      checkRoom(file.path, 0);
    }
  }
  const unpacker = new LogicUnpacker(logic, logic.length > 0 ? metadata.unitBytes : 1, sampling);
  if (logic.length > 0) {
    for await (const block of unpack(logicStream)) {
      unpacker.push(block);
      checkRoom(file.path, unpacker.edges + sampled.length * samples);
    }
  }
  const signals = finishChannels(
    request,
    names,
    (index) => analog.get(index) ?? unpacker.signal(channels[index].bit),
  );
  return new Trace({ ticksPerSecond: rate, startTick: sampling.firstTick, endTick, signals, warnings });
}
