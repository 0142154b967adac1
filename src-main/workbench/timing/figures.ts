import { formatQuantity } from '../../trace/units.ts';
import type { RangeMeasurement } from './measuring.ts';
import type { Row } from './view.ts';

export const FIGURE_NAMES = [
  'high width',
  'low width',
  'period',
  'frequency',
  'duty',
  'edges',
  'min',
  'max',
  'mean',
  'RMS',
] as const;

export type FigureName = (typeof FIGURE_NAMES)[number];

/** `value` is NaN where the range has no such figure. */
export interface Figure {
  value: number;
  unit: string;
}

/** Rounding leaves a balanced mean some attovolts from zero. Less than this part of the RMS is taken for zero. */
const ZERO_SHARE = 1e-9;

/** The figures of a row over a range, in base units: one source for the readout, the list, its export and reports. */
export function figuresOf(
  { shape, unit }: Row,
  measured: RangeMeasurement,
  ticksPerSecond: number,
): Record<FigureName, Figure> {
  const time = (ticks: number): Figure => ({ value: ticks / ticksPerSecond, unit: 's' });
  const level = (value: number): Figure => ({
    value: Math.abs(value) < ZERO_SHARE * measured.rms ? 0 : value,
    unit: shape === 'analog' || shape === 'difference' ? unit : '',
  });
  return {
    'high width': time(measured.highTicks),
    'low width': time(measured.lowTicks),
    period: time(measured.periodTicks),
    frequency: { value: ticksPerSecond / measured.periodTicks, unit: 'Hz' },
    duty: { value: 100 * measured.duty, unit: '%' },
    edges: { value: measured.edges, unit: '' },
    min: level(measured.min),
    max: level(measured.max),
    mean: level(measured.mean),
    RMS: level(measured.rms),
  };
}

export function formatFigure({ value, unit }: Figure): string {
  if (Number.isNaN(value)) return '–';
  return unit === '' ? String(Number(value.toFixed(4))) : formatQuantity(value, unit);
}

/** The mean of a segment's voltage over any range is not the DC offset that the verdict judges. */
export const figureLabel = (name: FigureName, { shape }: Row): string =>
  name === 'mean' && shape === 'difference' ? 'range mean' : name;
