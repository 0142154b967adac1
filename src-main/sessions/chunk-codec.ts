import { crc32 } from 'node:zlib';
import type { Chunk, Values } from '../trace/chunk.ts';
import type { SignalInfo } from '../trace/signal.ts';

// A stored chunk, little-endian:
//   0  CRC-32 of all that follows      4  type of the values      5  type of the tick steps      6  unused
//   8  the first tick, as a double    16  the values, padded to 8 bytes, then the step from each tick to the next
// Each array has the narrowest type that holds it exactly. An evenly sampled signal has no steps.
const TYPES = [Uint8Array, Uint16Array, Uint32Array, Float32Array, Float64Array] as const;
const [FLOAT32, FLOAT64] = [3, 4];
const HEADER_BYTES = 16;

/** Stored bytes that cannot be what Glassbench wrote. */
export class DamagedData extends Error {
  override name = 'DamagedData';
}

function narrowestType(numbers: Values): number {
  if (numbers instanceof Uint8Array) return 0;
  if (numbers instanceof Float32Array) return FLOAT32;
  let bits = 0;
  let i = 0;
  for (; i < numbers.length && numbers[i] >>> 0 === numbers[i]; i++) bits |= numbers[i];
  if (i === numbers.length) return bits >>> 16 ? 2 : bits >>> 8 ? 1 : 0;
  for (i = 0; i < numbers.length; i++) {
    if (Math.fround(numbers[i]) !== numbers[i] && numbers[i] === numbers[i]) return FLOAT64;
  }
  return FLOAT32;
}

const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export function encodeChunk({ ticks, values }: Chunk): Buffer {
  const steps = new Float64Array(ticks ? ticks.length - 1 : 0);
  if (ticks) for (let i = 0; i < steps.length; i++) steps[i] = ticks[i + 1] - ticks[i];
  const [valueType, stepType] = [narrowestType(values), narrowestType(steps)];
  const stepsAt = HEADER_BYTES + padded(values.length * TYPES[valueType].BYTES_PER_ELEMENT);
  const memory = new ArrayBuffer(stepsAt + steps.length * TYPES[stepType].BYTES_PER_ELEMENT);
  new TYPES[valueType](memory, HEADER_BYTES, values.length).set(values);
  new TYPES[stepType](memory, stepsAt, steps.length).set(steps);
  const bytes = Buffer.from(memory);
  bytes[4] = valueType;
  bytes[5] = stepType;
  bytes.writeDoubleLE(ticks?.[0] ?? 0, 8);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  return bytes;
}

export function decodeChunk(stored: Buffer, count: number, info: SignalInfo): Chunk {
  if (stored.length < HEADER_BYTES || stored.readUInt32LE() !== crc32(stored.subarray(4))) {
    throw new DamagedData(`the data of signal ${info.name} fails its checksum`);
  }
  const [ValueArray, StepArray] = [TYPES[stored[4]], TYPES[stored[5]]];
  const stepCount = info.sampling ? 0 : count - 1;
  const stepsAt = HEADER_BYTES + padded(count * ValueArray?.BYTES_PER_ELEMENT);
  if (stored.length !== stepsAt + stepCount * StepArray?.BYTES_PER_ELEMENT) {
    throw new DamagedData(`the data of signal ${info.name} has the wrong length`);
  }
  const memory = aligned(stored);
  const Wide = info.kind === 'logic' ? Uint8Array : info.sampling ? Float32Array : Float64Array;
  const values = new Wide(new ValueArray(memory, HEADER_BYTES, count));
  if (info.sampling) return { ticks: null, values };
  const ticks = new Float64Array(count);
  ticks.set(new StepArray(memory, stepsAt, stepCount), 1);
  ticks[0] = stored.readDoubleLE(8);
  for (let i = 1; i < count; i++) ticks[i] += ticks[i - 1];
  return { ticks, values };
}

function aligned(bytes: Uint8Array): ArrayBuffer {
  const whole = bytes.byteOffset === 0 && bytes.byteLength === bytes.buffer.byteLength;
  return (whole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;
}

export function encodeDoubles(numbers: Float64Array): Buffer {
  return Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength);
}

export function decodeDoubles(stored: Buffer): Float64Array {
  if (stored.length % 8 !== 0) throw new DamagedData('a list of times has the wrong length');
  return new Float64Array(aligned(stored));
}
