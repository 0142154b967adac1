import type { Annotation, AnnotationRow } from './annotations.ts';
import { findDecoder } from './list.ts';
import { outputOf, type DecodedLayer } from './stack.ts';

/** A row of a decoded stack, with what it takes to label it. */
export interface LabelledRow {
  /** The decoder's id. */
  decoder: string;
  id: string;
  label: string;
  row: AnnotationRow;
  labels(annotation: Annotation): string[];
}

export function labelledRows(layers: readonly DecodedLayer[]): LabelledRow[] {
  return layers.flatMap((layer) => {
    const [decoder, output] = [findDecoder(layer.id), outputOf(layer)];
    const labels = (annotation: Annotation): string[] => decoder.labels(annotation, output);
    return decoder.rows.map(({ id, label }) => ({
      decoder: layer.id,
      id,
      label,
      row: layer.rows[id],
      labels,
    }));
  });
}

/** Calls `visit` with the place of every annotation, in the order of their starts. */
export function inTimeOrder(rows: readonly LabelledRow[], visit: (row: number, index: number) => void): void {
  const filled = [...rows.keys()].filter((row) => rows[row].row.kind.length > 0);
  const starts = filled.map((row) => rows[row].row.fromTick);
  const next = filled.map(() => 0);
  for (;;) {
    let [first, firstTick] = [-1, Infinity];
    for (let i = 0; i < starts.length; i++) {
      if (next[i] < starts[i].length && starts[i][next[i]] < firstTick)
        firstTick = starts[(first = i)][next[i]];
    }
    if (first < 0) return;
    visit(filled[first], next[first]++);
  }
}
