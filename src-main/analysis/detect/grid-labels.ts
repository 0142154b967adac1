import type { Shape } from '../../panel/panel.ts';
import { clamp } from '../../trace/numbers.ts';
import { bareName } from '../../trace/trace.ts';

export const [PITCH, CELL, MARGIN] = [44, 38, 12];
const GAP = PITCH - CELL;
const TEXT_SIZES = { min: 11, max: CELL };
/** A large grid is drawn small. Text of these shares of its size can still be read in the smallest window. */
const TEXT_SHARES = { width: 1 / 38, height: 1 / 16 };
const MAX_LABEL_LENGTH = 10;
/** Of a bold capital, as a share of the text's size. */
const LETTER_WIDTH = 0.78;

const widthOf = (texts: readonly string[]): number =>
  Math.max(...texts.map(({ length }) => length)) * LETTER_WIDTH;

/** `SEG` and `12`, or `shot2` and `CH3`. */
function halves(label: string): [string, string] {
  const [, stem = '', rest = label] = /^(.+)\.(.+)$/.exec(label) ?? /^(.*\D)(\d+)$/.exec(label) ?? [];
  return [stem, rest];
}

/**
 * The names of a grid's rows and columns, and the room that they take. Where the columns' names do not fit, what a run
 * of them shares stands once above it, and if need be only every second or fourth column is numbered.
 */
export function gridLabels(
  commons: readonly string[],
  segmentPins: readonly string[],
): { left: number; top: number; print: Shape[] } {
  const bare = Map.groupBy([...commons, ...segmentPins], bareName);
  // A scope or a file's name in front stays where it alone tells two channels apart.
  const label = (name: string): string =>
    (bare.get(bareName(name))?.length === 1 ? bareName(name) : name).slice(-MAX_LABEL_LENGTH) || name;
  const [rows, columns] = [commons.map(label), segmentPins.map(label)];
  const wanted = PITCH * Math.max(TEXT_SHARES.width * columns.length, TEXT_SHARES.height * rows.length);
  const size = clamp(wanted, TEXT_SIZES.min, TEXT_SIZES.max);
  const fits = widthOf(columns) * size <= PITCH;
  const parts = columns.map((text) => (fits ? ['', text] : halves(text)));
  const left = MARGIN + (widthOf(rows) + 1 / 2) * size;
  const top = MARGIN + (parts.some(([stem]) => stem) ? 2 : 1) * (size + GAP);
  const xOf = (column: number): number => left + column * PITCH + CELL / 2;

  const print: Shape[] = rows.map((text, row) => ({
    text,
    x: (MARGIN + left - GAP) / 2,
    y: top + row * PITCH + (CELL + size * 0.7) / 2,
    size,
  }));
  const width = widthOf(parts.map(([, rest]) => rest));
  const numbered = parts.every(([, rest]) => /^\d+$/.test(rest));
  const step = numbered ? 2 ** Math.max(0, Math.ceil(Math.log2((width * size) / PITCH))) : 1;
  let first = 0;
  for (const [column, [stem, text]] of parts.entries()) {
    if ((column - first) % step === 0)
      print.push({ text, x: xOf(column), y: top - GAP, size: Math.min(size, (step * PITCH) / width) });
    if (parts[column + 1]?.[0] === stem) continue;
    const room = (column + 1 - first) * PITCH - GAP;
    if (stem)
      print.push({
        text: stem,
        x: xOf((first + column) / 2),
        y: MARGIN + size,
        size: Math.min(size, room / widthOf([stem])),
      });
    first = column + 1;
  }
  return { left, top, print };
}
