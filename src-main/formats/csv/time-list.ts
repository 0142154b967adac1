import { CHUNK_SIZE } from '../../trace/chunk.ts';
import { clamp } from '../../trace/numbers.ts';
import { POWERS_OF_TEN } from '../text/number-scan.ts';

/** Time i of a piece is exactly `(first + i * step) / scale`, as where an instrument prints round steps in full. */
interface Steps {
  first: number;
  step: number;
  scale: number;
}

/** A double holds this many decimal digits with room to spare. */
const EXACT_DIGITS = 14;

function stepsOf(times: Float64Array): Steps | undefined {
  const largest = Math.max(Math.abs(times[0]), Math.abs(times[CHUNK_SIZE - 1]));
  const scale = POWERS_OF_TEN[clamp(EXACT_DIGITS - Math.ceil(Math.log10(largest)), 0, 22)];
  const first = Math.round(times[0] * scale);
  const step = Math.round(times[1] * scale) - first;
  for (let i = 0; i < CHUNK_SIZE; i++) if ((first + i * step) / scale !== times[i]) return undefined;
  return { first, step, scale };
}

function fill(times: Float64Array, { first, step, scale }: Steps): Float64Array {
  for (let i = 0; i < CHUNK_SIZE; i++) times[i] = (first + i * step) / scale;
  return times;
}

/** The times of a column. Those in even steps take no memory, where they would take twice that of a channel. */
export class TimeList {
  readonly #pieces: (Float64Array | Steps)[] = [];
  #open = new Float64Array(CHUNK_SIZE);
  #length = 0;

  push(time: number): void {
    this.#open[this.#length++] = time;
    if (this.#length === CHUNK_SIZE) this.#close();
  }

  pushAll(times: Float64Array): void {
    for (let done = 0; done < times.length;) {
      const part = times.subarray(done, done + CHUNK_SIZE - this.#length);
      this.#open.set(part, this.#length);
      done += part.length;
      if ((this.#length += part.length) === CHUNK_SIZE) this.#close();
    }
  }

  at(row: number): number {
    const piece = this.#pieces.at(Math.floor(row / CHUNK_SIZE)) ?? this.#open;
    const i = row % CHUNK_SIZE;
    return piece instanceof Float64Array ? piece[i] : (piece.first + i * piece.step) / piece.scale;
  }

  /** `times` holds only during its call. */
  forEachPiece(visit: (times: Float64Array, firstRow: number) => void): void {
    const scratch = new Float64Array(CHUNK_SIZE);
    for (const [index, piece] of [...this.#pieces, this.#open.subarray(0, this.#length)].entries())
      visit(piece instanceof Float64Array ? piece : fill(scratch, piece), index * CHUNK_SIZE);
  }

  #close(): void {
    const steps = stepsOf(this.#open);
    this.#pieces.push(steps ?? this.#open);
    if (!steps) this.#open = new Float64Array(CHUNK_SIZE);
    this.#length = 0;
  }
}
