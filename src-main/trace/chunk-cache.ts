import type { Chunk } from './chunk.ts';

/** Keeps the chunks used lately. When the young generation fills, the old one is dropped whole. */
export class ChunkCache {
  readonly #generationSize: number;
  #young = new Map<number, Chunk>();
  #old = new Map<number, Chunk>();

  constructor(generationSize: number) {
    this.#generationSize = generationSize;
  }

  get(key: number, load: () => Chunk): Chunk {
    let chunk = this.#young.get(key);
    if (chunk) return chunk;
    chunk = this.#old.get(key) ?? load();
    if (this.#young.size === this.#generationSize)
      [this.#old, this.#young] = [this.#young, new Map<number, Chunk>()];
    this.#young.set(key, chunk);
    return chunk;
  }
}
