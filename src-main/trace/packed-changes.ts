// How a ChangeStore packs changes into words, and how they become chunks again.
import { CHUNK_SIZE, lastAtOrBelow, type Chunk } from './chunk.ts';
import type { SignalData } from './signal.ts';

// A change is one word: the ticks since the change before it, above a tag of three bits. Tags 0 to 3 are the value itself.
export const TAG_BITS = 3;
const TAG_MASK = 7;
/** The value follows as one word, or as the two of a double. */
const INTEGER = 4;
const DOUBLE = 5;
/** No change, but so many times MAX_STEP ticks. */
const LONG_STEP = 6;
export const MAX_STEP = 2 ** (31 - TAG_BITS);
export const MAX_WORDS_A_CHANGE = 4;

// A block is a run of one signal's changes in a slab. Its fields are the signal's block before it, or -1, the index and
// tick of its first change, and its place.
export const PREVIOUS = 0;
export const FIRST_INDEX = 1;
export const FIRST_TICK = 2;
export const SLAB = 3;
export const WORD = 4;
export const BLOCK_FIELDS = 5;

export interface PackedChanges {
  slabs: Int32Array<ArrayBuffer>[];
  /** The fields of all blocks; a block is known by its offset here. */
  blocks: Float64Array;
}

/** One signal's blocks in order, and the index of the first change of each. */
interface Chain {
  offsets: number[];
  firsts: number[];
}

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/** Gives the word after the change. */
export function writeChange(slab: Int32Array, at: number, step: number, value: number): number {
  if (step >= MAX_STEP) {
    slab[at++] = (Math.floor(step / MAX_STEP) << TAG_BITS) | LONG_STEP;
    step %= MAX_STEP;
  }
  const tag = !Object.is(value | 0, value) ? DOUBLE : value >>> 2 ? INTEGER : value;
  slab[at++] = (step << TAG_BITS) | tag;
  if (tag === INTEGER) slab[at++] = value;
  if (tag !== DOUBLE) return at;
  double[0] = value;
  slab[at] = doubleWords[0];
  slab[at + 1] = doubleWords[1];
  return at + 2;
}

export function chainOf({ blocks }: PackedChanges, last: number): Chain {
  const offsets: number[] = [];
  for (let block = last; block >= 0; block = blocks[block + PREVIOUS] | 0) offsets.push(block);
  offsets.reverse();
  return { offsets, firsts: offsets.map((block) => blocks[block + FIRST_INDEX] | 0) };
}

type Changes = Chunk & { ticks: Float64Array };

/** Puts a block's changes at `into[from..to)`. Those before 0 are passed over. */
function unpackBlock(
  { slabs, blocks }: PackedChanges,
  block: number,
  from: number,
  to: number,
  { ticks, values }: Changes,
): void {
  const slab = slabs[blocks[block + SLAB]];
  let tick = blocks[block + FIRST_TICK];
  let at = blocks[block + WORD] | 0;
  for (let i = from; i < to; i++) {
    let word = slab[at++];
    if ((word & TAG_MASK) === LONG_STEP) {
      tick += (word >> TAG_BITS) * MAX_STEP;
      word = slab[at++];
    }
    tick += word >> TAG_BITS;
    let value = word & TAG_MASK;
    if (value === INTEGER) value = slab[at++];
    else if (value === DOUBLE) {
      doubleWords[0] = slab[at++];
      doubleWords[1] = slab[at++];
      value = double[0];
    }
    if (i < 0) continue;
    ticks[i] = tick;
    values[i] = value;
  }
}

/** Fills `into` with a signal's changes from the one at `first` on. */
export function unpack(
  packed: PackedChanges,
  { offsets, firsts }: Chain,
  first: number,
  into: Changes,
): Chunk {
  const { length } = into.ticks;
  for (let link = lastAtOrBelow(firsts, first), to = 0; to < length; link++) {
    to = link + 1 < firsts.length ? Math.min(length, firsts[link + 1] - first) : length;
    unpackBlock(packed, offsets[link], firsts[link] - first, to, into);
  }
  return into;
}

const PEEKED = {
  ticks: new Float64Array(CHUNK_SIZE),
  levels: new Uint8Array(CHUNK_SIZE),
  values: new Float64Array(CHUNK_SIZE),
};

/** Changes that stay unpacked, of all signals together: at most 128 MiB. */
const MAX_KEPT_CHANGES = 2 ** 23;
const kept = new Set<{ chunks: (Chunk | undefined)[]; number: number; length: number }>();
let keptChanges = 0;

/** Notes a chunk as unpacked, and drops those that have been so for longest. */
function keep(chunks: (Chunk | undefined)[], number: number, length: number): void {
  keptChanges += length;
  for (const oldest of kept) {
    if (keptChanges <= MAX_KEPT_CHANGES) break;
    oldest.chunks[oldest.number] = undefined;
    keptChanges -= oldest.length;
    kept.delete(oldest);
  }
  kept.add({ chunks, number, length });
}

/** The chunks of the signal whose last block is `last`. */
export function chunksOf(
  packed: PackedChanges,
  last: number,
  count: number,
  logic: boolean,
): Pick<SignalData, 'chunk' | 'peek'> {
  const chunks: (Chunk | undefined)[] = [];
  let chain: Chain | undefined;
  const read = (number: number, keeps: boolean): Chunk => {
    const length = Math.min(CHUNK_SIZE, count - number * CHUNK_SIZE);
    const into = keeps
      ? { ticks: new Float64Array(length), values: new (logic ? Uint8Array : Float64Array)(length) }
      : {
          ticks: PEEKED.ticks.subarray(0, length),
          values: (logic ? PEEKED.levels : PEEKED.values).subarray(0, length),
        };
    if (keeps) keep(chunks, number, length);
    return unpack(packed, (chain ??= chainOf(packed, last)), number * CHUNK_SIZE, into);
  };
  return {
    chunk: (number) => (chunks[number] ??= read(number, true)),
    peek: (number) => chunks[number] ?? read(number, false),
  };
}
