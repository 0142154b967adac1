import type { Panel } from '../panel.ts';
import { allSegments } from '../shapes.ts';

const COLUMNS = ['id', 'digit', 'stroke', 'com', 'seg', 'register', 'bit'] as const;

/** A spreadsheet takes it as it stands, and never for a formula. */
function cell(value: string | number = ''): string {
  const text = String(value).replace(/^(?=\s*[-+=@'])/, "'");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row for each segment and each dot of a matrix. */
export function mapCsv(panel: Panel): string {
  const rows = allSegments(panel).map((segment) => COLUMNS.map((column) => cell(segment[column])));
  return [COLUMNS, ...rows].map((row) => `${row.join(',')}\n`).join('');
}
