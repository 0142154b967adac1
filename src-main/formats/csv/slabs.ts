import { CHUNK_SIZE } from '../../trace/chunk.ts';

const SLAB_BITS = 16;
const SLAB_SIZE = 1 << SLAB_BITS;

/** A growing list of samples that takes a batch in one copy. Few large allocations keep the collector quiet. */
export class Slabs {
  count = 0;
  readonly #slabs: Float32Array[] = [];

  push(value: number): void {
    this.#lastSlab()[this.count++ % SLAB_SIZE] = value;
  }

  pushAll(values: Float64Array): void {
    for (let done = 0; done < values.length;) {
      const offset = this.count % SLAB_SIZE;
      const part = values.subarray(done, done + SLAB_SIZE - offset);
      this.#lastSlab().set(part, offset);
      this.count += part.length;
      done += part.length;
    }
  }

  /** The numbers in a signal's chunks, without a copy. */
  chunks(): Float32Array[] {
    return Array.from({ length: Math.ceil(this.count / CHUNK_SIZE) }, (_, index) => {
      const first = index * CHUNK_SIZE;
      const offset = first % SLAB_SIZE;
      return this.#slabs[first >> SLAB_BITS].subarray(
        offset,
        offset + Math.min(CHUNK_SIZE, this.count - first),
      );
    });
  }

  #lastSlab(): Float32Array {
    return (this.#slabs[this.count >> SLAB_BITS] ??= new Float32Array(SLAB_SIZE));
  }
}
