import { shareOf, type RulerScale } from '../scale.ts';
import { paintAnnotations, paintSpans } from './boxes.ts';
import { paintEnvelope } from './envelope.ts';
import { paintLevels } from './levels.ts';
import {
  columnOf,
  font,
  ink,
  prepareCanvas,
  type Brush,
  type Lane,
  type Palette,
  type Scene,
  type SceneRow,
} from './scene.ts';

export const RULER_HEIGHT = 28;

export function paintRows(canvas: HTMLCanvasElement, scene: Scene, palette: Palette): void {
  const { grid, range } = scene;
  const brush = prepareCanvas(canvas, grid, scene.height, palette);
  const { context } = brush;
  const lineAt = (y: number): number => Math.round((y - scene.top) * grid.perCssPixel);
  const lanes = scene.rows.map(({ row, top, colour }): Lane => ({
    top: lineAt(top),
    height: lineAt(top + row.height) - lineAt(top),
    colour: palette[colour],
  }));

  ink(brush, palette.line, 0.6);
  for (const { share, label } of scene.scale.marks)
    if (label) context.fillRect(columnOf(grid, share), 0, 1, lineAt(scene.top + scene.height));
  for (const { top, height } of lanes) context.fillRect(0, top + height - 1, grid.columns, 1);

  const logic: Parameters<typeof paintLevels>[1][number][] = [];
  scene.rows.forEach((sceneRow, i) => {
    const { row, picked, picture, boxes } = sceneRow;
    const lane = lanes[i];
    ink(brush, palette.accent, 0.07);
    if (picked) context.fillRect(0, lane.top, grid.columns, lane.height - 1);
    shadePhases(brush, scene, lane, sceneRow);
    if (boxes) paintAnnotations(brush, lane, range, boxes);
    else if (picture?.kind === 'levels') logic.push({ ...lane, ...picture });
    else if (picture?.kind === 'spans') paintSpans(brush, lane, row, picture);
    else if (picture) paintEnvelope(brush, lane, row, picture);
    if (row.shape === 'difference') labelPhases(brush, scene, lane, sceneRow);
  });
  paintLevels(brush, logic);
}

function shadePhases(brush: Brush, { range, grid }: Scene, lane: Lane, { phases }: SceneRow): void {
  for (const { fromTick, toTick } of phases) {
    const [from, to] = [fromTick, toTick].map((tick) => columnOf(grid, shareOf(range, tick)));
    ink(brush, brush.palette.fail, 0.13);
    brush.context.fillRect(from, lane.top, Math.max(1, to - from), lane.height);
    ink(brush, brush.palette.fail, 0.5);
    for (const x of [from, to]) brush.context.fillRect(x, lane.top, 1, lane.height);
  }
}

/** Labels stand on the side of zero that the waveform leaves free, in as many lines as fit there. */
function labelPhases(brush: Brush, { range, grid }: Scene, lane: Lane, { phases }: SceneRow): void {
  const { context, palette } = brush;
  const height = Math.round(14 * grid.perCssPixel);
  const below = phases.reduce((sum, { volts }) => sum + volts, 0) >= 0;
  const taken = new Array<number>(Math.max(1, Math.floor(lane.height / 2 / (height + 1)))).fill(-Infinity);
  font(brush, 'sans', 'center', true);
  for (const { fromTick, toTick, label } of phases) {
    if (toTick < range.fromTick || fromTick > range.toTick) continue;
    const width = Math.ceil(context.measureText(label).width) + 6;
    const middle = (Math.max(fromTick, range.fromTick) + Math.min(toTick, range.toTick)) / 2;
    const centred = columnOf(grid, shareOf(range, middle)) - (width >> 1);
    const left = Math.max(0, Math.min(grid.columns - width, centred));
    const line = taken.findIndex((right) => right < left);
    if (line < 0) continue;
    taken[line] = left + width;
    const inset = 1 + line * (height + 1);
    const top = below ? lane.top + lane.height - height - inset - 1 : lane.top + inset;
    ink(brush, palette.fail);
    context.fillRect(left, top, width, height);
    ink(brush, palette.surface);
    context.fillText(label, left + width / 2, top + height / 2 + 0.5);
  }
}

export function paintRuler(canvas: HTMLCanvasElement, { scale, grid }: Scene, palette: Palette): void {
  const brush = prepareCanvas(canvas, grid, RULER_HEIGHT, palette);
  const { context } = brush;
  const height = Math.floor(RULER_HEIGHT * grid.perCssPixel);
  const y = Math.round(height / 3);
  ink(brush, palette['line-strong']);
  context.fillRect(0, height - 1, grid.columns, 1);
  for (const { share, label } of scale.marks) {
    const length = Math.round((label ? 9 : 4) * grid.perCssPixel);
    context.fillRect(columnOf(grid, share), height - length, 1, length);
  }
  const free = paintOrigin(brush, scale, y);
  ink(brush, palette.muted);
  font(brush, 'sans', 'center');
  for (const { share, label } of scale.marks) {
    if (!label) continue;
    const half = context.measureText(label).width / 2 + 2;
    const x = share === 0 ? half : columnOf(grid, share);
    if (x - half >= free && x + half <= grid.columns) context.fillText(label, x, y);
  }
}

/** Gives the first column that it leaves free. */
function paintOrigin(brush: Brush, { origin }: RulerScale, y: number): number {
  if (origin === undefined) return 0;
  ink(brush, brush.palette.text);
  font(brush, 'sans', 'left', true);
  brush.context.fillText(origin, 4, y);
  return brush.context.measureText(origin).width + 12;
}
