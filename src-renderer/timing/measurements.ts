import { textCell } from '../../src-main/formats/text/csv-cell.ts';
import { pairsOf } from '../../src-main/plot/markers.ts';
import type { Stretch } from '../../src-main/trace/edges.ts';
import type { CallOptions } from '../../src-main/workbench/api.ts';
import {
  FIGURE_NAMES,
  figuresOf,
  type Figure,
  type FigureName,
} from '../../src-main/workbench/timing/figures.ts';
import type { KeptMeasurement } from '../../src-main/workbench/timing/view.ts';
import { withProgress } from '../shell/activity.svelte.ts';
import { bench } from '../shell/bench.svelte.ts';
import { call } from '../shell/host.ts';
import { saveContent } from '../shell/opening.ts';
import type { Diagram } from './diagram.svelte.ts';
import { isTrack } from './rows.svelte.ts';

export const rangeOf = ({ from, to }: { from: number; to: number }): Stretch => ({
  fromTick: bench.ticks(from),
  toTick: bench.ticks(to),
});

/** Undefined where the session no longer has the row or the whole range, as after a shorter run. */
export async function measureKept(
  { rows, session }: Diagram,
  kept: Omit<KeptMeasurement, 'name'>,
  options: CallOptions,
): Promise<Record<FigureName, Figure> | undefined> {
  const [row, range] = [rows.find(kept.row), rangeOf(kept)];
  if (!row || !isTrack(row) || range.fromTick < session.startTick || range.toTick > session.endTick)
    return undefined;
  const measured = await call(
    'rangeStatistics',
    { session: session.id, source: row.source, ...range },
    options,
  );
  return measured ? figuresOf(row, measured, session.ticksPerSecond) : undefined;
}

const HEADINGS = ['kind', 'name', 'row', 'note', 'from (s)', 'to (s)', 'difference (s)'];
const UNITS: Partial<Record<FigureName, string>> = {
  'high width': 's',
  'low width': 's',
  period: 's',
  frequency: 'Hz',
  duty: '%',
};

/** Twelve digits drop what a subtraction of times leaves over, as in 0.30000000000000004. */
const cellOf = (value: string | number): string =>
  typeof value === 'string'
    ? textCell(value)
    : Number.isNaN(value)
      ? ''
      : String(Number(value.toPrecision(12)));

/** One line for each measurement, pair and marker. */
export async function exportMeasurements(diagram: Diagram): Promise<void> {
  const { measurements, markers, rows, session } = diagram;
  const headings = [
    ...HEADINGS,
    ...FIGURE_NAMES.map((name) => (UNITS[name] ? `${name} (${UNITS[name]})` : name)),
    'unit',
  ];
  const lines: (string | number)[][] = [headings];
  await withProgress('Measuring', async (options) => {
    for (const kept of measurements) {
      const { name, row, from, to } = kept;
      const figures = await measureKept(diagram, kept, options);
      const values = figures ? [...FIGURE_NAMES.map((one) => figures[one].value), figures.mean.unit] : [];
      lines.push(['measurement', name, rows.find(row)?.name ?? row, '', from, to, to - from, ...values]);
    }
  });
  for (const [first, second] of pairsOf(markers)) {
    const times = [first.tick, second.tick, second.tick - first.tick].map((ticks) => bench.seconds(ticks));
    lines.push(['pair', `${first.name} to ${second.name}`, '', '', ...times]);
  }
  for (const { name, note, tick } of markers) lines.push(['marker', name, '', note, bench.seconds(tick)]);
  const text = lines.map((line) => `${headings.map((_, i) => cellOf(line[i] ?? '')).join()}\r\n`).join('');
  // The byte-order mark tells a spreadsheet that the file is UTF-8.
  await saveContent(session.name, { name: 'CSV', extensions: ['csv'] }, `\ufeff${text}`, 'measurements');
}
