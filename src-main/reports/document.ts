import type { Drawing, Tone } from './drawing.ts';

/** `tone` colours the text, and with `filled` the whole cell. */
export type Cell = string | { text: string; tone: Tone; filled?: boolean };

export interface Column {
  title: string;
  align?: 'right' | 'center';
  mono?: boolean;
}

export interface Table {
  type: 'table';
  /** A table whose titles are all empty has no head, and its first column names the rows. */
  columns: Column[];
  rows: Cell[][];
}

export interface Tile {
  label: string;
  value: string;
  detail: string;
  tone?: Tone;
}

export type Block =
  | { type: 'banner'; word: string; tone: Tone; text: string }
  | { type: 'tiles'; tiles: Tile[] }
  | { type: 'heading'; text: string; badge?: { word: string; tone: Tone } }
  | { type: 'paragraph'; text: string; muted?: boolean }
  | { type: 'list'; items: string[] }
  | { type: 'figure'; drawing: Drawing; caption: string }
  | Table;

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
}

/** A report as every format sees it. */
export interface ReportDocument {
  title: string;
  subtitle: string;
  /** Page one. */
  summary: Block[];
  sections: Section[];
}

export const textOf = (cell: Cell): string => (typeof cell === 'string' ? cell : cell.text);

export const hasHead = ({ columns }: Table): boolean => columns.some(({ title }) => title !== '');

export const paragraph = (text: string): Block => ({ type: 'paragraph', text });

export const aside = (text: string): Block => ({ type: 'paragraph', text, muted: true });

export const heading = (text: string): Block => ({ type: 'heading', text });

/** Leaves out each column that is empty in every row, and gives nothing where there are no rows. */
export function table(columns: (string | Column)[], rows: Cell[][]): Block[] {
  const used = (_: unknown, i: number): boolean => rows.some((row) => textOf(row[i]) !== '');
  const kept = columns.map(used);
  const keep = <T>(cells: T[]): T[] => cells.filter((_, i) => kept[i]);
  const described = columns.map((column) => (typeof column === 'string' ? { title: column } : column));
  return rows.length === 0 ? [] : [{ type: 'table', columns: keep(described), rows: rows.map(keep) }];
}

export const right = (title: string): Column => ({ title, align: 'right' });

/** Names and values; one without a value is left out. */
export function facts(pairs: [string, string | undefined][]): Block[] {
  return table(
    ['', ''],
    pairs.flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
}

/** With a heading, unless there is nothing to put under it. */
export const titled = (title: string, blocks: Block[]): Block[] =>
  blocks.length > 0 ? [heading(title), ...blocks] : [];

export const list = (items: readonly string[]): Block[] =>
  items.length > 0 ? [{ type: 'list', items: [...items] }] : [];
