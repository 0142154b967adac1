import { clamp } from './numbers.ts';
import * as packing from './packed-changes.ts';
import { Signal, type SignalInfo } from './signal.ts';

// V8 folds a module's own constants into its loops, but loads imported ones each time.
const { MAX_STEP, MAX_WORDS_A_CHANGE, TAG_BITS, BLOCK_FIELDS, FIRST_INDEX, PREVIOUS } = packing;

/** A block has a word for every two changes before it, within these bounds. Blocks of all signals are cut from shared slabs. */
const BLOCK_WORDS = { min: 32, max: 2048 };
const SLAB_WORDS = { min: 2 ** 12, max: 2 ** 20 };

// For each signal, the value that `set` holds back and the last that was stored.
const HELD_TICK = 0;
const HELD_VALUE = 1;
const STORED_TICK = 2;
const STORED_VALUE = 3;
// For each signal, the next word and the last at which a change surely fits, in which slab, and its changes so far.
const NEXT = 0;
const LIMIT = 1;
const SLAB = 2;
const COUNT = 3;
const FIELDS = 4;
/** No reader gives this as a value. */
const NONE = Infinity;

/** What a store holds, as plain data that can move between threads. */
export interface StoredChanges extends packing.PackedChanges {
  counts: Int32Array;
  lastBlocks: Int32Array;
}

/**
 * Collects the changes of a file's signals, by their index, in about four bytes each. Getting fresh memory from the
 * system is a large share of reading, so chunks are made only when they are looked at. Ticks never go backwards.
 */
export class ChangeStore {
  readonly #held: Float64Array;
  readonly #places: Int32Array;
  readonly #keepsRepeats: readonly boolean[];
  #blocks = new Float64Array(0);
  #blocksEnd = 0;
  readonly #lastBlocks: Int32Array;
  readonly #slabs: Int32Array<ArrayBuffer>[] = [];
  /** The slab that blocks are cut from, and its words that are taken. */
  #open = { slab: -1, used: 0, length: 0 };

  /** One entry a signal: whether `set` records every point, as for events and for `linear` signals. */
  constructor(keepsRepeats: readonly boolean[]) {
    this.#keepsRepeats = keepsRepeats;
    this.#held = new Float64Array(FIELDS * keepsRepeats.length).fill(NONE);
    this.#places = new Int32Array(FIELDS * keepsRepeats.length);
    this.#lastBlocks = new Int32Array(keepsRepeats.length).fill(-1);
  }

  /** Records the value from `tick` on. A repeated value is dropped; of two values at one tick, the later wins. */
  set(index: number, tick: number, value: number): void {
    const held = this.#held;
    const at = FIELDS * index;
    if (tick !== held[at + HELD_TICK] || this.#keepsRepeats[index]) this.#release(index);
    held[at + HELD_TICK] = tick;
    held[at + HELD_VALUE] = value;
  }

  /** Records a value that is known to be a change. A signal takes either this or `set`. */
  append(index: number, tick: number, value: number): void {
    const places = this.#places;
    const at = FIELDS * index;
    if (places[at + NEXT] >= places[at + LIMIT]) this.#addBlock(index, tick);
    const slab = this.#slabs[places[at + SLAB]];
    const step = tick - this.#held[at + STORED_TICK];
    this.#held[at + STORED_TICK] = tick;
    places[at + COUNT]++;
    if (step < MAX_STEP && Object.is(value & 3, value))
      slab[places[at + NEXT]++] = (step << TAG_BITS) | value;
    else places[at + NEXT] = packing.writeChange(slab, places[at + NEXT], step, value);
  }

  isEmpty(index: number): boolean {
    return this.#places[FIELDS * index + COUNT] === 0 && this.#held[FIELDS * index + HELD_VALUE] === NONE;
  }

  contents(): StoredChanges {
    const counts = this.#lastBlocks.map((_, index) => this.#finish(index));
    return {
      slabs: this.#slabs,
      blocks: this.#blocks.slice(0, this.#blocksEnd),
      counts,
      lastBlocks: this.#lastBlocks,
    };
  }

  /** Adds what another store collected from later in the file. Nothing may be added after it. */
  absorb(later: StoredChanges): void {
    const slabsBefore = this.#slabs.length;
    for (const slab of later.slabs) this.#slabs.push(slab);
    const blocksBefore = this.#reserve(later.blocks.length);
    this.#blocks.set(later.blocks, blocksBefore);
    const [ticks, values] = [new Float64Array(BLOCK_WORDS.min), new Float64Array(BLOCK_WORDS.min)];
    const packed = { slabs: later.slabs, blocks: later.blocks };
    later.counts.forEach((count, index) => {
      // The first change may repeat the last one here, so the first block goes through `set`.
      const chain = packing.chainOf(packed, later.lastBlocks[index]);
      const start = chain.firsts.at(1) ?? count;
      packing.unpack(packed, chain, 0, { ticks: ticks.subarray(0, start), values });
      for (let i = 0; i < start; i++) this.set(index, ticks[i], values[i]);
      const added = this.#finish(index) - start;
      for (let link = 1; link < chain.offsets.length; link++) {
        const block = blocksBefore + chain.offsets[link];
        this.#blocks[block + PREVIOUS] = this.#lastBlocks[index];
        this.#blocks[block + FIRST_INDEX] += added;
        this.#blocks[block + packing.SLAB] += slabsBefore;
        this.#lastBlocks[index] = block;
      }
      this.#places[FIELDS * index + COUNT] = added + count;
    });
  }

  signal(index: number, info: SignalInfo, labels: readonly string[] = []): Signal {
    const count = this.#finish(index);
    const packed = { slabs: this.#slabs, blocks: this.#blocks };
    const { chunk, peek } = packing.chunksOf(packed, this.#lastBlocks[index], count, info.kind === 'logic');
    return new Signal(info, count, { chunk, peek, labels: () => labels });
  }

  #release(index: number): void {
    const held = this.#held;
    const at = FIELDS * index;
    const value = held[at + HELD_VALUE];
    const stored = held[at + STORED_VALUE];
    const isRepeat = value === stored || (value !== value && stored !== stored);
    if (value === NONE || (isRepeat && !this.#keepsRepeats[index])) return;
    held[at + STORED_VALUE] = value;
    this.append(index, held[at + HELD_TICK], value);
  }

  /** Stores what is held back, and gives the signal's number of changes. */
  #finish(index: number): number {
    this.#release(index);
    this.#held[FIELDS * index + HELD_VALUE] = NONE;
    return this.#places[FIELDS * index + COUNT];
  }

  /** Makes room for so many fields of blocks, and gives their offset. */
  #reserve(fields: number): number {
    const offset = this.#blocksEnd;
    if ((this.#blocksEnd += fields) > this.#blocks.length) {
      const old = this.#blocks;
      (this.#blocks = new Float64Array(2 * this.#blocksEnd)).set(old);
    }
    return offset;
  }

  #addBlock(index: number, tick: number): void {
    const at = FIELDS * index;
    const count = this.#places[at + COUNT];
    const words = clamp(count >> 1, BLOCK_WORDS.min, BLOCK_WORDS.max);
    if (this.#open.used + words > this.#open.length) {
      const length = clamp(2 * this.#open.length, SLAB_WORDS.min, SLAB_WORDS.max);
      this.#open = { slab: this.#slabs.push(new Int32Array(length)) - 1, used: 0, length };
    }
    const { slab, used } = this.#open;
    const block = this.#reserve(BLOCK_FIELDS);
    this.#blocks.set([this.#lastBlocks[index], count, tick, slab, used], block);
    this.#lastBlocks[index] = block;
    this.#open.used += words;
    this.#places[at + NEXT] = used;
    this.#places[at + LIMIT] = used + words - MAX_WORDS_A_CHANGE + 1;
    this.#places[at + SLAB] = slab;
    this.#held[at + STORED_TICK] = tick;
  }
}
