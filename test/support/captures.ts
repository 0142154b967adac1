import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { readCapture } from '../../src-main/formats/capture.ts';
import { labelOf } from '../../src-main/trace/levels.ts';
import { SignalReader } from '../../src-main/trace/reader.ts';
import { scratchFolder } from './needs.ts';

/** A file with a name that gives its format away to no one. */
export function fileWith(content, name = 'capture.dat') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const read = (content, options = {}) => readCapture(fileWith(content), options);

export const namesOf = (trace) => trace.signals.map(({ name }) => name);

/** Every stored change or sample as [tick, value], with labels in place of their indexes. */
export function changesOf(signal) {
  const changes = [];
  for (const reader = new SignalReader(signal); reader.nextTick !== Infinity; reader.advance()) {
    const label = signal.info.kind === 'analog' ? undefined : labelOf(signal.labels, reader.nextValue);
    changes.push([reader.nextTick, label ?? reader.nextValue]);
  }
  return changes;
}

/** As `changesOf`, in seconds, and with samples rid of the noise digits of single precision. */
export function pointsOf(trace, name) {
  return changesOf(trace.signal(name)).map(([tick, value]) => [
    Number(trace.seconds(tick).toPrecision(12)),
    typeof value === 'number' ? Number(value.toPrecision(6)) : value,
  ]);
}

/** A sigrok session from the keys of its device and its data members. */
export function sigrokSession(keys, members, version = '2') {
  const lines = Object.entries(keys).map(([key, value]) => `${key}=${value}\n`);
  const metadata = `[global]\nsigrok version=0.5.2\n\n[device 1]\n${lines.join('')}`;
  return Buffer.from(zipSync({ version: Buffer.from(version), metadata: Buffer.from(metadata), ...members }));
}

export const floats = (...values) => new Uint8Array(Float32Array.from(values).buffer);
