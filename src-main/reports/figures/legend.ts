import { box, CONTENT_WIDTH, label, SMALL, type Mark } from '../drawing.ts';
import { elide, textWidth } from '../fonts.ts';

export interface Key {
  colour: string;
  label: string;
}

/** One line of swatches from `x`, with its baseline at `y`. */
export function legend(keys: readonly Key[], x: number, y: number): Mark[] {
  const needed = keys.reduce((sum, key) => sum + 18 + textWidth(key.label, SMALL), 0);
  const room = needed <= CONTENT_WIDTH - x ? Infinity : (CONTENT_WIDTH - x) / keys.length - 18;
  return keys.flatMap((key) => {
    const [left, text] = [x, elide(key.label, room, SMALL)];
    x += 18 + textWidth(text, SMALL);
    return [box(left, y - 5.5, 6, 6, { fill: key.colour }), label(text, left + 9, y)];
  });
}
