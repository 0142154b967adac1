import { CHUNK_SIZE, type Values } from '../trace/chunk.ts';
import { DamagedData } from './damaged.ts';
import { packBytes, unpackBytes } from './packed-bytes.ts';

// Columns of numbers, stored exactly and arranged so that they deflate well. Each column, little-endian:
//   0  type of the numbers    1  1 if they are steps    2  how many levels    4  the base of the steps, as a double
//   12  the levels, as doubles; then the first byte of every number, the second byte of every number, and so on
// The type is the narrowest that holds every number. Where there are levels, the numbers are indexes into them.
// A step is a value less the one before it.
const TYPES = [Uint8Array, Uint16Array, Uint32Array, Float32Array, Float64Array] as const;
const [UINT8, UINT16, UINT32, FLOAT32, FLOAT64] = TYPES.keys();
const HEADER_BYTES = 12;

/** Every code of a 10-bit converter. With more, the table costs about what the indexes save. */
const MAX_LEVELS = 1024;
const SLOT_BITS = 12;
/** 2³² divided by the golden ratio, which spreads similar keys over the slots. */
const HASH_FACTOR = 0x9e3779b1;

export interface Column {
  values: Values;
  /** Times, whose steps repeat or are small where the values are not. */
  rising?: boolean;
}

/** `Object.is` for all but NaN, at a fraction of its cost. */
const isExactly = (a: number, b: number): boolean => a === b && (a !== 0 || 1 / a === 1 / b);

function narrowestType(numbers: Values): number {
  if (numbers instanceof Uint8Array) return UINT8;
  let bits = 0;
  let i = 0;
  for (; i < numbers.length && isExactly(numbers[i] >>> 0, numbers[i]); i++) bits |= numbers[i];
  if (i === numbers.length) return bits >>> 16 ? UINT32 : bits >>> 8 ? UINT16 : UINT8;
  if (numbers instanceof Float32Array) return FLOAT32;
  for (i = 0; i < numbers.length; i++) {
    if (!Object.is(Math.fround(numbers[i]), numbers[i])) return FLOAT64;
  }
  return FLOAT32;
}

/** Reused, since allocating it for each chunk costs more than filling it. */
const stepScratch = new Float64Array(CHUNK_SIZE);

/** Undefined where adding the steps up would not give the values back exactly. */
function stepsOf(values: Values): Float64Array | undefined {
  const steps =
    values.length > CHUNK_SIZE ? new Float64Array(values.length) : stepScratch.subarray(0, values.length);
  for (let i = 0, previous = values[0]; i < values.length; previous = values[i++]) {
    steps[i] = values[i] - previous;
    if (!isExactly(previous + steps[i], values[i])) return undefined;
  }
  return steps;
}

const indexScratch = new Uint16Array(CHUNK_SIZE);
const slots = new Uint16Array(2 ** SLOT_BITS);
const levelScratch = new Float64Array(MAX_LEVELS + 1);
const levelWords = new Int32Array(levelScratch.buffer);

/** LCD drive and a converter's samples take few distinct values. Undefined where there are too many. */
function indexLevels(numbers: Values): { levels: Float64Array; indexes: Uint16Array } | undefined {
  const maxLevels = Math.min(MAX_LEVELS, numbers.length >> 2);
  const indexes =
    numbers.length > CHUNK_SIZE ? new Uint16Array(numbers.length) : indexScratch.subarray(0, numbers.length);
  let count = 0;
  slots.fill(0);
  for (let i = 0; i < numbers.length; i++) {
    // Compared by their bits, so that NaN equals itself and -0 is not 0.
    levelScratch[count] = numbers[i];
    const low = levelWords[2 * count];
    const high = levelWords[2 * count + 1];
    let slot = Math.imul(high ^ Math.imul(low, HASH_FACTOR) ^ (low >>> 16), HASH_FACTOR) >>> (32 - SLOT_BITS);
    let level = slots[slot] - 1;
    while (level >= 0 && (levelWords[2 * level] !== low || levelWords[2 * level + 1] !== high)) {
      slot = (slot + 1) % slots.length;
      level = slots[slot] - 1;
    }
    if (level < 0) {
      if (count === maxLevels) return undefined;
      level = count++;
      slots[slot] = count;
    }
    indexes[i] = level;
  }
  return { levels: levelScratch.slice(0, count), indexes };
}

/** Reads `bytes` as a table of `rows` rows, and writes it column by column. */
function transpose(bytes: Uint8Array, rows: number, turned: Uint8Array): void {
  const width = bytes.length / rows;
  if (rows === 1 || width === 1) return turned.set(bytes);
  // The inner loop is the long one, whichever way the table is turned.
  if (rows > width) {
    for (let column = 0, to = 0; column < width; column++)
      for (let from = column; from < bytes.length; from += width) turned[to++] = bytes[from];
  } else {
    for (let row = 0, from = 0; row < rows; row++)
      for (let to = row; to < bytes.length; to += rows) turned[to] = bytes[from++];
  }
}

const narrowScratch = new ArrayBuffer(8 * CHUNK_SIZE);
const packScratch = Buffer.alloc(2 * (HEADER_BYTES + 8 * CHUNK_SIZE));

/** Gives the offset after the column. */
function writeColumn({ values, rising }: Column, into: Buffer, from: number): number {
  const steps = rising ? stepsOf(values) : undefined;
  const numbers = steps ?? values;
  const { length } = numbers;
  let type = narrowestType(numbers);
  const indexed = type > UINT16 ? indexLevels(numbers) : undefined;
  const levels = indexed?.levels ?? new Float64Array(0);
  if (indexed) type = levels.length > 2 ** 8 ? UINT16 : UINT8;
  into[from] = type;
  into[from + 1] = steps ? 1 : 0;
  into.writeUInt16LE(levels.length, from + 2);
  into.writeDoubleLE(steps?.length ? values[0] : 0, from + 4);
  into.set(new Uint8Array(levels.buffer), from + HEADER_BYTES);
  const at = from + HEADER_BYTES + levels.byteLength;
  const narrow = new TYPES[type](
    length > CHUNK_SIZE ? new ArrayBuffer(8 * length) : narrowScratch,
    0,
    length,
  );
  narrow.set(indexed?.indexes ?? numbers);
  transpose(new Uint8Array(narrow.buffer, 0, narrow.byteLength), length, into.subarray(at));
  return at + narrow.byteLength;
}

/** No column takes more than its numbers would as doubles. */
const maxBytesOf = (columns: readonly Values[]): number =>
  columns.reduce((sum, { length }) => sum + HEADER_BYTES + 8 * length, 0);

export function packColumns(columns: readonly Column[]): Buffer {
  const maxBytes = maxBytesOf(columns.map(({ values }) => values));
  const bytes = maxBytes > packScratch.length ? Buffer.alloc(maxBytes) : packScratch;
  return packBytes(
    bytes.subarray(
      0,
      columns.reduce((at, column) => writeColumn(column, bytes, at), 0),
    ),
  );
}

/** Fills `columns`, which have the lengths of those that were packed. */
export function unpackColumns(packed: Buffer, columns: readonly Values[], what: string): void {
  const bytes = unpackBytes(packed, what, maxBytesOf(columns));
  let at = 0;
  const take = (length: number): Buffer => {
    if (!(at + length <= bytes.length)) throw new DamagedData(`${what} has the wrong length`);
    return bytes.subarray(at, (at += length));
  };
  for (const values of columns) {
    const header = take(HEADER_BYTES);
    const Narrow = TYPES[header[0]];
    const levels = new Float64Array(new Uint8Array(take(8 * header.readUInt16LE(2))).buffer);
    const width = Narrow?.BYTES_PER_ELEMENT;
    const turned = take(values.length * width);
    const narrow = new Narrow(values.length);
    transpose(turned, width, new Uint8Array(narrow.buffer));
    values.set(narrow);
    if (levels.length > 0) lookUp(values, levels);
    if (header[1]) addUp(values, header.readDoubleLE(4));
  }
  if (at !== bytes.length) throw new DamagedData(`${what} has the wrong length`);
}

function lookUp(indexes: Values, levels: Float64Array): void {
  for (let i = 0; i < indexes.length; i++) indexes[i] = levels[indexes[i]];
}

function addUp(steps: Values, base: number): void {
  for (let i = 0, sum = base; i < steps.length; i++) steps[i] = sum += steps[i];
}
