import { columnOf, font, ink, prepareCanvas, type Grid, type Palette } from './scene.ts';

export const OVERVIEW_HEIGHT = 21;

/** The whole trace: what the glass reads from each moment on, or how many changes each column holds. */
export function paintOverview(
  canvas: HTMLCanvasElement,
  grid: Grid,
  palette: Palette,
  readings: readonly { share: number; text: string }[],
  activity: Float32Array = new Float32Array(),
): void {
  const brush = prepareCanvas(canvas, grid, OVERVIEW_HEIGHT, palette);
  const { context } = brush;
  const height = Math.floor(OVERVIEW_HEIGHT * grid.perCssPixel);

  const busiest = activity.reduce((most, changes) => Math.max(most, changes), 0);
  ink(brush, palette['line-strong'], 0.7);
  activity.forEach((changes, column) => {
    const bar = changes > 0 ? Math.ceil(Math.sqrt(changes / busiest) * (height - 4)) : 0;
    context.fillRect(column, height - bar, 1, bar);
  });

  font(brush, 'mono', 'center');
  readings.forEach(({ share, text }, i) => {
    const [from, to] = [share, readings.at(i + 1)?.share ?? 1].map((one) => columnOf(grid, one));
    ink(brush, palette.line, 0.45);
    if (i % 2 === 1) context.fillRect(from, 0, to - from, height);
    const line = text.trim().replace(/\s+/g, ' ');
    if (to - from < 12 || context.measureText(line).width > to - from - 4) return;
    ink(brush, palette.muted);
    context.fillText(line, Math.round((from + to) / 2), Math.round(height / 2) - 1);
  });
}
