import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { create, type Font } from 'fontkit';
import type { Face, TextStyle } from './drawing.ts';

const FILES: Record<Face, string> = {
  sans: 'DejaVuSansCondensed.ttf',
  bold: 'DejaVuSansCondensed-Bold.ttf',
  mono: 'DejaVuSansMono.ttf',
};

/** The fallbacks are no wider than the fonts that text is measured in, so nothing overlaps where those are missing. */
export const FAMILIES = {
  sans: "'DejaVu Sans Condensed',Arial,Helvetica,'Liberation Sans',sans-serif",
  mono: "'DejaVu Sans Mono',Menlo,Consolas,monospace",
};

const loaded: Partial<Record<Face, { bytes: Buffer; font: Font; widths: Map<string, number> }>> = {};

function load(face: Face): NonNullable<(typeof loaded)[Face]> {
  if (loaded[face]) return loaded[face];
  const bytes = readFileSync(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${FILES[face]}`));
  return (loaded[face] = { bytes, font: create(bytes) as Font, widths: new Map() });
}

export const fontBytes = (face: Face): Buffer => load(face).bytes;

export function hasGlyph(face: Face, character: string): boolean {
  return load(face).font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
}

export function textWidth(text: string, { size, face = 'sans' }: Pick<TextStyle, 'size' | 'face'>): number {
  const { font, widths } = load(face);
  let ems = 0;
  for (const character of text) {
    let width = widths.get(character);
    if (width === undefined) {
      // A viewer takes what the font lacks from another, and most such characters are square.
      width = hasGlyph(face, character)
        ? font.glyphForCodePoint(character.codePointAt(0) ?? 0).advanceWidth / font.unitsPerEm
        : 1;
      widths.set(character, width);
    }
    ems += width;
  }
  return ems * size;
}

/** The longest start of `characters` that fits, as a count. */
function fitting(characters: string[], width: number, style: TextStyle): number {
  let used = 0;
  const over = characters.findIndex((character) => (used += textWidth(character, style)) > width);
  return over < 0 ? characters.length : over;
}

/** Shortened in the middle where need be, since long signal names differ most at their ends. */
export function elide(text: string, width: number, style: TextStyle): string {
  if (textWidth(text, style) <= width) return text;
  const characters = [...text];
  const room = width - textWidth('…', style);
  const head = characters.slice(0, fitting(characters, room * 0.35, style)).join('');
  const tail = fitting(characters.toReversed(), room - textWidth(head, style), style);
  return `${head}…${characters.slice(characters.length - tail).join('')}`;
}

/** Breaks at spaces and newlines, but not before a unit, and inside a word only where it is longer than a line. */
export function wrap(text: string, width: number, style: TextStyle): string[] {
  const lines: string[] = [];
  for (const paragraph of text.replaceAll('\t', '    ').split(/\r\n?|\n/)) {
    let [current, used] = ['', 0];
    const add = (piece: string): void => {
      if (current !== '' && used + textWidth(piece.trimEnd(), style) > width + 0.01) {
        lines.push(current.trimEnd());
        [current, used] = ['', 0];
      }
      current += piece;
      used += textWidth(piece, style);
    };
    for (const word of paragraph.split(/(?<= )(?! |(?<=\d )[mµnk]?(?:V|s|Hz)\b)/)) {
      if (textWidth(word.trimEnd(), style) <= width + 0.01) add(word);
      else for (const character of word) add(character);
    }
    lines.push(current.trimEnd());
  }
  return lines;
}
