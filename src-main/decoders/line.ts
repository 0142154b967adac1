import type { Chunk } from '../trace/chunk.ts';
import { LOW, X } from '../trace/levels.ts';
import type { Progress } from '../trace/progress.ts';
import type { Signal } from '../trace/signal.ts';

/** Ticks in order. Four bytes each, where they fit, halve the memory that a long capture needs. */
export type Edges = Float64Array | Uint32Array;

/** A wire as a decoder sees it: only 0 and 1, so its edges alternate and need no values. */
export class Line {
  readonly initial: number;
  readonly edges: Edges;
  /** How many edges lie at or before the tick last asked for. */
  #passed = 0;

  constructor(initial: number, edges: Edges) {
    this.initial = initial;
    this.edges = edges;
  }

  levelAfter(edge: number): number {
    return this.initial ^ (~edge & 1);
  }

  /** The first edge that leads to `level`; so does every second edge from it. */
  firstEdgeTo(level: number): number {
    return level === this.initial ? 1 : 0;
  }

  /** Infinity after the last. */
  tickOf(edge: number): number {
    return edge < this.edges.length ? this.edges[edge] : Infinity;
  }

  /** The first edge after `tick`. Quick where each call is near the one before. */
  edgeAfter(tick: number): number {
    const { edges } = this;
    let passed = this.#passed;
    while (passed < edges.length && edges[passed] <= tick) passed++;
    while (passed > 0 && edges[passed - 1] > tick) passed--;
    return (this.#passed = passed);
  }

  at(tick: number): number {
    return this.initial ^ (this.edgeAfter(tick) & 1);
  }

  /** What a latch sees at `tick`: hold times are shorter than a sample, so data may change along with the strobe. */
  before(tick: number): number {
    return this.at(tick - 1);
  }

  inverted(): Line {
    return new Line(this.initial ^ 1, this.edges);
  }
}

export class LineBuilder {
  #edges = new Float64Array(1024);
  #count = 0;
  #initial = LOW;
  #level = X;

  /** The first level that is set holds from the start. */
  set(tick: number, level: number): void {
    if (level === this.#level) return;
    if (this.#level === X) this.#initial = level;
    else {
      if (this.#count === this.#edges.length) {
        const old = this.#edges;
        this.#edges = new Float64Array(old.length * 2);
        this.#edges.set(old);
      }
      this.#edges[this.#count++] = tick;
    }
    this.#level = level;
  }

  finish(): Line {
    return new Line(this.#initial, this.#edges.subarray(0, this.#count));
  }
}

/** Each layer of a stack reads the same lines. They are kept only while something else holds them. */
const linesMade = new WeakMap<Signal, { initial: number; edges: WeakRef<Edges> }>();

/** Z reads as 1, as with a pull-up. X keeps the level before it. */
export function logicLine(signal: Signal, progress: Progress): Line {
  const made = linesMade.get(signal);
  const edges = made?.edges.deref();
  if (made && edges) return new Line(made.initial, edges);
  const line = readLine(signal, progress);
  linesMade.set(signal, { initial: line.initial, edges: new WeakRef(line.edges) });
  return line;
}

function readLine(signal: Signal, progress: Progress): Line {
  const fits = signal.tickOf(0) >= 0 && signal.tickOf(signal.count - 1) < 2 ** 32;
  const changes = new (fits ? Uint32Array : Float64Array)(signal.count);
  const done = { count: 0, level: X };
  for (let index = 0; index < signal.chunkCount; index++) {
    progress(index / signal.chunkCount);
    copyChanges(signal.peek(index), changes, done);
  }
  const { count, level } = done;
  // The first change is the level at the start.
  return new Line(count > 0 ? level ^ (~count & 1) : LOW, changes.subarray(1, Math.max(1, count)));
}

function copyChanges({ ticks, values }: Chunk, changes: Edges, done: { count: number; level: number }): void {
  let { count, level } = done;
  for (let i = 0; ticks && i < values.length; i++) {
    // LOW is 0, HIGH 1 and Z 2.
    const next = (values[i] + 1) >> 1;
    if (values[i] === X || next === level) continue;
    changes[count++] = ticks[i];
    level = next;
  }
  done.count = count;
  done.level = level;
}

/** The number that lines spell at `tick`, with the first as bit 0. A missing line counts as 0. */
export function wordAt(lines: readonly (Line | undefined)[], tick: number): number {
  let word = 0;
  for (let bit = lines.length - 1; bit >= 0; bit--) word = word * 2 + (lines[bit]?.at(tick) ?? 0);
  return word;
}

/** The first tick after `tick` at which one of the lines changes, or Infinity. */
export function nextChange(lines: readonly (Line | undefined)[], tick: number): number {
  let next = Infinity;
  for (const line of lines) if (line) next = Math.min(next, line.tickOf(line.edgeAfter(tick)));
  return next;
}
