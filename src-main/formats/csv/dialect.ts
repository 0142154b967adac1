import type { CaptureOptions } from '../capture-options.ts';
import {
  isValue,
  parseQuantityCell,
  readMarks,
  SEPARATORS,
  splitCells,
  type Mark,
  type Separator,
} from './cells.ts';

export interface Dialect {
  separator: Separator;
  decimal: Mark;
  /** What the other mark means in a number such as `1,234`. */
  otherMark: 'decimal' | 'grouping' | 'unknown';
  /** A cell that reads either way, where no cell settles it. */
  unsureCell?: string;
}

/** The bytes by which rows of plain numbers are read. */
export function bytesOf({ separator, decimal }: Dialect): { separator: number; mark: number } {
  // Between commas, a decimal comma stands in quotes, and such cells go the slow way.
  const mark = separator === 'comma' ? '.' : decimal;
  return { separator: SEPARATORS[separator].charCodeAt(0), mark: mark.charCodeAt(0) };
}

/** The separator that leaves the largest share of cells as values. Of equals, the first that splits anything wins. */
export function findSeparator(lines: readonly string[]): Separator {
  let best = { separator: 'comma' as Separator, score: 0 };
  for (const separator of Object.keys(SEPARATORS) as Separator[]) {
    let score = 0;
    for (const line of lines) {
      const cells = splitCells(line, separator).slice(0, 64);
      const filled = cells.filter(Boolean);
      const share = filled.filter(isValue).length / (filled.length || 1);
      score += share ** 2 * (cells.length > 1 ? 1 : 0.9);
    }
    // A separator must do clearly better than an earlier one, which a preamble alone never makes it.
    if (score > best.score * 1.05) best = { separator, score };
  }
  return best.separator;
}

export function findDialect(
  cells: readonly string[],
  separator: Separator,
  given: CaptureOptions['decimal'],
): Dialect {
  if (given) return { separator, decimal: given === 'comma' ? ',' : '.', otherMark: 'grouping' };
  const [decimals, groupings, unsure] = [new Set<Mark>(), new Set<Mark>(), new Map<Mark, string>()];
  for (const cell of cells) {
    const quantity = parseQuantityCell(cell);
    const marks = quantity && readMarks(quantity.digits);
    if (marks?.decimal) decimals.add(marks.decimal);
    if (marks?.grouping) groupings.add(marks.grouping);
    if (marks?.unsure && /\d[eE]/.test(cell)) decimals.add(marks.unsure);
    else if (marks?.unsure) unsure.set(marks.unsure, cell);
  }
  if (groupings.size === 1)
    return { separator, decimal: groupings.has('.') ? ',' : '.', otherMark: 'grouping' };
  if (decimals.size === 1) return { separator, decimal: [...decimals][0], otherMark: 'unknown' };
  const usual = separator === 'semicolon' ? ',' : '.';
  if (decimals.size === 2)
    return { separator, decimal: separator === 'comma' ? '.' : ',', otherMark: 'decimal' };
  const decimal = unsure.size === 1 ? [...unsure.keys()][0] : usual;
  if (unsure.size === 0)
    return { separator, decimal, otherMark: separator === 'comma' ? 'unknown' : 'decimal' };
  const expected = decimal === usual && unsure.size === 1;
  return { separator, decimal, otherMark: 'unknown', unsureCell: expected ? undefined : unsure.get(decimal) };
}

/** A cell's number in a unit of which `perBase` make the base unit. NaN where it has two readings. */
export function readNumber(cell: string, dialect: Dialect, perBase = 1): number | undefined {
  const quantity = parseQuantityCell(cell);
  const marks = quantity && readMarks(quantity.digits);
  if (!quantity || !marks) return undefined;
  let { grouping } = marks;
  if (marks.unsure && marks.unsure !== dialect.decimal && quantity.exponent === 0) {
    if (dialect.otherMark === 'unknown') return NaN;
    if (dialect.otherMark === 'grouping') grouping = marks.unsure;
  }
  const digits = (grouping ? quantity.digits.replaceAll(grouping, '') : quantity.digits).replace(',', '.');
  const scale = quantity.unit === undefined ? 1 / quantity.perBase : perBase / quantity.perBase;
  // Scaling in the text keeps 4.86053 ms on its decimal grid.
  const decades = Math.round(Math.log10(scale));
  const rest = scale / 10 ** decades;
  return Number(`${digits}e${quantity.exponent + decades}`) * (Math.abs(rest - 1) < 1e-9 ? 1 : rest);
}
