import type { EnvelopePixels } from '../../../src-main/trace/pure/pixels.ts';
import type { Row } from '../../../src-main/workbench/pure/timing-view.ts';
import { valueAxis } from '../scale.ts';
import { ink, type Brush, type Lane } from './scene.ts';

/** Three neighbouring columns that are each taller than this are a band, not a line. */
const BAND_HEIGHT = 5;

/** Fills each column from `top(column)` to just above `bottom(column)`, with one rectangle for a run of equal ones. */
function fillColumns(
  { context, grid }: Brush,
  top: (column: number) => number,
  bottom: (column: number) => number,
): void {
  for (let from = 0, to = 1; from < grid.columns; from = to++) {
    const [y0, y1] = [top(from), bottom(from)];
    if (!(y1 > y0)) continue;
    while (to < grid.columns && top(to) === y0 && bottom(to) === y1) to++;
    context.fillRect(from, y0, to - from, y1 - y0);
  }
}

/** An analog row. SEG−COM also has its area shaded, in one colour above zero and another below. */
export function paintEnvelope(brush: Brush, lane: Lane, row: Row, pixels: EnvelopePixels): void {
  const { context, palette, grid } = brush;
  const axis = valueAxis(pixels, row.height, row.unit);
  const lineAt = (y: number): number => lane.top + Math.round(y * grid.perCssPixel);
  const lineOf = (value: number): number =>
    Math.max(lane.top, Math.min(lane.top + lane.height, lineAt(axis.yOf(value))));
  const [tops, bottoms] = [pixels.high.map(lineOf), pixels.low.map(lineOf)];
  const tall = (column: number): boolean => bottoms[column] - tops[column] > BAND_HEIGHT;
  const band = Uint8Array.from(tops, (_, column) =>
    Number(tall(column) && tall(column - 1) && tall(column + 1)),
  );
  const difference = row.shape === 'difference';

  ink(brush, palette.line, 0.7);
  for (const { y } of axis.marks) context.fillRect(0, lineAt(y), grid.columns, 1);
  if (difference) {
    const zero = lineOf(0);
    ink(brush, lane.colour, 0.42);
    fillColumns(
      brush,
      (column) => tops[column],
      () => zero,
    );
    ink(brush, row.colour === 'blue' ? palette.orange : palette.blue, 0.42);
    fillColumns(
      brush,
      () => zero + 1,
      (column) => bottoms[column] + 1,
    );
    ink(brush, palette['line-strong']);
    context.fillRect(0, zero, grid.columns, 1);
  } else {
    ink(brush, lane.colour, 0.5);
    fillColumns(
      brush,
      (column) => (band[column] ? tops[column] : NaN),
      (column) => bottoms[column],
    );
  }
  ink(brush, difference ? palette.text : lane.colour);
  fillColumns(
    brush,
    (column) => tops[column],
    (column) => (band[column] ? tops : bottoms)[column] + 1,
  );
  fillColumns(
    brush,
    (column) => (band[column] ? bottoms[column] : NaN),
    (column) => bottoms[column] + 1,
  );
}
