import type { Panel, Shape } from '../../panel/panel.ts';
import { coloursOf, DC_LEGEND, dcColour, inkOpacity } from '../../analysis/colours.ts';
import type { CheckResult, Picture } from '../../analysis/result.ts';
import { allSegments, segmentOutline, shapeOutline } from '../../panel/shapes.ts';
import { CONTENT_WIDTH, INK, label, type Drawing, type Mark, type Paint } from '../drawing.ts';
import { legend } from './legend.ts';
import { hasDcFigures } from '../sections/wording.ts';

const GAP = 14;
const UNKNOWN = { colour: '#8b939e', label: 'inconclusive' };

function shapeMark(shape: Shape, paint: Paint): Mark {
  if ('path' in shape) {
    const { path, x = 0, y = 0, scale = 1 } = shape;
    return { path, placed: { x, y, scale }, ...paint };
  }
  const outline = shapeOutline(shape);
  return 'text' in outline
    ? { ...outline, face: 'bold', anchor: 'middle', ...paint }
    : { ...outline, ...paint };
}

function drawGlass(panel: Panel, ground: string, paintOf: (id: string, index: number) => Paint): Drawing {
  const { width, height } = panel;
  const { bezel, ink, glass } = coloursOf(panel);
  const rim = Math.max(width, height) * 0.02;
  const outer = { width: width + 2 * rim, height: height + 2 * rim };
  const marks = [
    ...(panel.print ?? []).map((shape) =>
      shapeMark(shape, { fill: ground === glass ? ink : INK.muted, opacity: 0.8 }),
    ),
    ...allSegments(panel).flatMap((segment, index) => {
      const outline = segmentOutline(panel, segment);
      const shape = segment.shape ?? outline;
      return shape ? [shapeMark(shape, paintOf(segment.id, index))] : [];
    }),
  ];
  return {
    ...outer,
    marks: [
      shapeMark({ x: 0, y: 0, ...outer, radius: rim * 1.1 }, { fill: bezel }),
      shapeMark({ x: rim, y: rim, width, height, radius: rim * 0.45 }, { fill: ground }),
      { drawing: { width, height, marks }, x: rim, y: rim, scale: 1 },
    ],
  };
}

function drawDcMap(panel: Panel, { segments, limitMv }: CheckResult): Drawing {
  const results = new Map(segments.map((result) => [result.id, result]));
  return drawGlass(panel, '#eef0ec', (id) => {
    const result = results.get(id);
    if (!result) return { fill: '#000000', opacity: 0.06 };
    return { fill: result.verdict === 'inconclusive' ? UNKNOWN.colour : dcColour(result.dcMv, limitMv) };
  });
}

/** The picture on the glass and, where DC was measured, its map: side by side, or stacked where that makes them larger. */
export function glassFigure(panel: Panel, picture: Picture, title: string, check: CheckResult): Drawing {
  const { glass, ink } = coloursOf(panel);
  const views = [
    {
      title,
      drawing: drawGlass(panel, glass, (_, i) => ({ fill: ink, opacity: inkOpacity(picture.contrast[i]) })),
    },
  ];
  const mapped = hasDcFigures(check);
  if (mapped) views.push({ title: 'Worst DC of each segment', drawing: drawDcMap(panel, check) });

  const { width, height } = views[0].drawing;
  const besideScale = Math.min((CONTENT_WIDTH - GAP) / 2 / width, 170 / height);
  const stackedScale = Math.min(CONTENT_WIDTH / width, (mapped ? 105 : 170) / height);
  const stacked = !mapped || stackedScale > 1.3 * besideScale;
  const scale = stacked ? stackedScale : besideScale;
  const pitch = 18 + height * scale;
  const marks = views.flatMap((view, i): Mark[] => {
    const [x, y] = stacked ? [0, i * pitch] : [(i * (CONTENT_WIDTH + GAP)) / 2, 0];
    return [
      label(view.title, x, y + 8, { size: 8, face: 'bold', fill: INK.text }),
      { drawing: view.drawing, x, y: y + 12, scale },
    ];
  });
  const bottom = pitch * (stacked ? views.length : 1);
  if (!mapped) return { width: CONTENT_WIDTH, height: bottom - 4, marks };
  const doubted = check.segments.some(({ verdict }) => verdict === 'inconclusive');
  const keys = doubted ? [...DC_LEGEND, UNKNOWN] : DC_LEGEND;
  marks.push(...legend(keys, stacked ? 0 : (CONTENT_WIDTH + GAP) / 2 - (doubted ? 60 : 0), bottom + 4));
  return { width: CONTENT_WIDTH, height: bottom + 7, marks };
}
