import { formatList } from '../../trace/units.ts';
import type { Drawing, TextMark } from '../drawing.ts';
import { hasGlyph } from '../fonts.ts';

const MISSING = '\ufffd';

function* textsOf(drawings: readonly Drawing[]): Generator<TextMark> {
  for (const mark of drawings.flatMap(({ marks }) => marks)) {
    if ('text' in mark) yield mark;
    else if ('drawing' in mark) yield* textsOf([mark.drawing]);
  }
}

/** Marks the place of each character that the embedded fonts lack, and gives a warning that names them. */
export function replaceMissingGlyphs(pages: readonly Drawing[]): string[] {
  const missing = new Set<string>();
  for (const mark of textsOf(pages)) {
    if (/^[ -~]*$/.test(mark.text)) continue;
    const has = (character: string): boolean => hasGlyph(mark.face ?? 'sans', character);
    // The plain face has the most characters.
    if ([...mark.text].some((character) => !has(character) && hasGlyph('sans', character)))
      mark.face = 'sans';
    mark.text = Array.from(mark.text, (character) =>
      has(character) ? character : (missing.add(character), MISSING),
    ).join('');
  }
  if (missing.size === 0) return [];
  const names = [...missing].map((character) => {
    const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
    return /\p{C}/u.test(character) ? code : `${character} (${code})`;
  });
  return [
    `the PDF's font lacks ${formatList(names)}, shown as ${MISSING}; HTML and SVG reports keep every character`,
  ];
}
