import { fitted, grownLength, type ShareAt } from '../trace/growth.ts';

export interface Annotation {
  fromTick: number;
  toTick: number;
  kind: string;
  /** NaN where it has none. */
  value: number;
  detail: number;
}

/** One row in time order, as parallel arrays that can move between threads. */
export interface AnnotationRow {
  /** What the numbers in `kind` stand for. */
  kinds: readonly string[];
  fromTick: Float64Array;
  toTick: Float64Array;
  kind: Uint8Array;
  value: Float64Array;
  detail: Uint32Array;
}

export function annotationAt(row: AnnotationRow, index: number): Annotation {
  return {
    fromTick: row.fromTick[index],
    toTick: row.toTick[index],
    kind: row.kinds[row.kind[index]],
    value: row.value[index],
    detail: row.detail[index],
  };
}

export function* annotationsOf(row: AnnotationRow): Generator<Annotation> {
  for (let index = 0; index < row.kind.length; index++) yield annotationAt(row, index);
}

export class RowBuilder {
  #row: AnnotationRow;
  #count = 0;
  readonly #shareAt: ShareAt;

  constructor(kinds: readonly string[], shareAt: ShareAt = () => 1) {
    this.#shareAt = shareAt;
    this.#row = allocate(kinds, 64);
  }

  add(fromTick: number, toTick: number, kind: number, value: number, detail: number): void {
    const at = this.#count++;
    if (at === this.#row.kind.length) this.#resize(grownLength(at, this.#shareAt(toTick)));
    const row = this.#row;
    // The end of a word is often a guess from its clock. It yields to what follows, so that both ends stay sorted.
    if (at > 0 && row.toTick[at - 1] > fromTick) row.toTick[at - 1] = fromTick;
    row.fromTick[at] = fromTick;
    row.toTick[at] = toTick;
    row.kind[at] = kind;
    row.value[at] = value;
    row.detail[at] = detail;
  }

  finish(): AnnotationRow {
    const { kinds, fromTick, toTick, kind, value, detail } = this.#row;
    const count = this.#count;
    return {
      kinds,
      fromTick: fitted(fromTick, count),
      toTick: fitted(toTick, count),
      kind: fitted(kind, count),
      value: fitted(value, count),
      detail: fitted(detail, count),
    };
  }

  #resize(length: number): void {
    const old = this.#row;
    this.#row = allocate(old.kinds, length);
    for (const column of ['fromTick', 'toTick', 'kind', 'value', 'detail'] as const) {
      this.#row[column].set(old[column]);
    }
  }
}

function allocate(kinds: readonly string[], length: number): AnnotationRow {
  return {
    kinds,
    fromTick: new Float64Array(length),
    toTick: new Float64Array(length),
    kind: new Uint8Array(length),
    value: new Float64Array(length),
    detail: new Uint32Array(length),
  };
}
