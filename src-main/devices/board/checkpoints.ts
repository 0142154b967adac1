import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Cpu } from '../../cpus/cpu.ts';
import { InputError } from '../../trace/errors.ts';

// The first byte is the format. Records follow: the CPU's state after each `checkpointTicks`, and its CRC-32.
/** Records of one size. */
const PLAIN = 1;
/** Each record is deflated, and follows its length. */
const DEFLATED = 2;
/** A state up to this size is not worth deflating, and must keep its size. */
const MAX_PLAIN_BYTES = 256;
/** Far more than any chip's memory. It bounds what a damaged record can inflate to. */
const MAX_STATE_BYTES = 2 ** 22;
const WORD_BYTES = 4;
/** zlib's usual 16 KiB for each of thousands of small records would wait long for the collector. */
const DEFLATE_OPTIONS = { level: 1, chunkSize: 1024 };

/** Has `runTo` take `cpu` from power-on to `endTick`, stretch by stretch, and gives its checkpoints. */
export function runWithCheckpoints(cpu: Cpu, endTick: number, runTo: (tick: number) => void): Uint8Array {
  const format = cpu.save(0).length <= MAX_PLAIN_BYTES ? PLAIN : DEFLATED;
  let bytes = Buffer.of(format);
  let at = bytes.length;
  for (let tick = 0; tick <= endTick; tick += cpu.checkpointTicks) {
    const state = format === PLAIN ? cpu.save(tick) : deflateRawSync(cpu.save(tick), DEFLATE_OPTIONS);
    const end = at + state.length + 2 * WORD_BYTES;
    if (end > bytes.length) bytes = Buffer.concat([bytes], 2 * end);
    if (format === DEFLATED) at = bytes.writeUInt32LE(state.length + WORD_BYTES, at);
    bytes.set(state, at);
    at = bytes.writeUInt32LE(crc32(state), at + state.length);
    runTo(Math.min(endTick, tick + cpu.checkpointTicks));
  }
  return bytes.subarray(0, at);
}

/** Where record `index` starts and ends. */
function placeOf(cpu: Cpu, bytes: Buffer, index: number): [number, number] {
  if (bytes[0] === PLAIN) {
    const size = cpu.save(cpu.tick).length + WORD_BYTES;
    return [1 + index * size, 1 + (index + 1) * size];
  }
  let [from, to] = [0, 1];
  for (let passed = 0; passed <= index; passed++) {
    from = to + WORD_BYTES;
    if (from > bytes.length) return [from, from];
    to = from + bytes.readUInt32LE(to);
  }
  return [from, to];
}

/** Puts `cpu` into the state of the last checkpoint that was taken for `tick` or before. */
export function restoreCheckpoint(cpu: Cpu, stored: Uint8Array | undefined, tick: number): void {
  const unusable = (cause: string): InputError =>
    new InputError(`the session's checkpoints ${cause}; run the firmware again to see its registers`);
  if (!stored?.length) throw unusable('are missing');
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  if (bytes[0] !== PLAIN && bytes[0] !== DEFLATED)
    throw unusable(`are in format ${bytes[0]}, and this Glassbench reads formats ${PLAIN} and ${DEFLATED}`);
  const index = Math.floor(tick / cpu.checkpointTicks);
  const [from, to] = placeOf(cpu, bytes, index);
  if (!(index >= 0 && to <= bytes.length && to - from > WORD_BYTES))
    throw unusable('are damaged: they end too early');
  const state = bytes.subarray(from, to - WORD_BYTES);
  if (bytes.readUInt32LE(to - WORD_BYTES) !== crc32(state)) throw unusable('are damaged');
  try {
    const whole = bytes[0] === PLAIN ? state : inflateRawSync(state, { maxOutputLength: MAX_STATE_BYTES });
    cpu.restore(whole, index * cpu.checkpointTicks);
  } catch {
    // A right checksum does not prove that we wrote the record.
    throw unusable('are damaged');
  }
}
